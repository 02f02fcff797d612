"""Print the tables of docs/performance.md. Run it on an idle machine: make benchmark"""

import argparse
import platform
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import mean

from tabulate import tabulate

from benchmarks import baselines
from benchmarks.builds import Build, build, restyle

DATA_SETS = len(baselines.DESIGNS) * baselines.CONFIG.replications
METHODS: dict[str, Callable[[], float | None]] = {
    "R's `oneway.test` in a loop (F and W, normal data)": baselines.r_loop,
    "SciPy's `f_oneway` on batches (F and W)": baselines.scipy_batches,
    "Plain NumPy (the baseline)": baselines.plain_numpy,
    "Our engine, `draws: independent`": baselines.engine_independent,
    "Our engine, `draws: shared`": baselines.engine_shared,
    "The floor: our shared draws alone": baselines.floor,
}


def show(rows: Sequence[Sequence[object]], *headers: str) -> None:
    print(tabulate(rows, headers, tablefmt="github", disable_numparse=True), end="\n\n", flush=True)


def on_every_core(method: Callable[[], float | None], cores: int) -> float | None:
    """With all cores busy, as they are in our build."""
    with ProcessPoolExecutor(cores) as pool:
        results = [future.result() for future in [pool.submit(method) for _ in range(cores)]]
    return None if None in results else mean(filter(None, results))


def compare_methods(cold: Build, cores: int) -> None:
    seconds = {method: on_every_core(method, cores) for method in METHODS.values()}
    baseline = seconds[baselines.plain_numpy] or 0

    def row(name: str, each: float | None, how: str = "extrapolated") -> list[str]:
        if each is None:
            return [name, "not installed", "", ""]
        study = f"{each * DATA_SETS / cores:,.0f} s ({how})"
        ratio = baseline / each
        return [
            name,
            f"{each * 1e9:,.1f}",
            study,
            f"{ratio:.0f}×" if ratio > 99 else f"{ratio:.2g}×",
        ]

    rows = [row(name, seconds[method]) for name, method in METHODS.items()]
    rows.append(row("**The whole cold build**", cold.seconds * cores / DATA_SETS, "measured"))
    show(
        rows, "Method", "Core-ns a data set", f"The study on {cores} cores", "Against the baseline"
    )


def show_builds(builds: dict[str, Build]) -> None:
    rows = [
        [
            name,
            f"{run.seconds:.1f}",
            sum(stage.jobs for stage in run.stages.values()),
            max((stage.peak_megabytes for stage in run.stages.values()), default="–"),
        ]
        for name, run in builds.items()
    ]
    show(rows, "Build", "Seconds", "Jobs", "Largest job, MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--scale", action="store_true", help="also build at ten times the size")
    options = parser.parse_args()
    cores, config = options.cores, baselines.CONFIG
    print(f"{platform.platform()}, Python {platform.python_version()}, {cores} cores\n")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        cold = build(folder / "default", cores)
        compare_methods(cold, cores)
        stages = [
            [rule, s.jobs, f"{s.cpu_seconds:.1f}", s.peak_megabytes]
            for rule, s in cold.stages.items()
        ]
        show(stages, "Rule of the cold build", "Jobs", "CPU seconds", "Peak MB")
        builds = {
            "Cold": cold,
            "Nothing to do": build(folder / "default", cores),
            "Restyle": restyle(folder / "default", cores),
        }
        if options.scale:
            more = 10 * config.replications
            sizes = [n + 2 * step for n in (10, 30, 50, 70, 90) for step in range(10)]
            builds["Cold, 10 × the replications"] = build(folder / "long", cores, replications=more)
            builds["Cold, 10 × the scenarios"] = build(
                folder / "wide", cores, grid={"sizes": sizes}
            )
        show_builds(builds)


if __name__ == "__main__":
    main()

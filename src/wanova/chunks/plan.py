"""Compare the chunks on disk with the config: what is reused, and what must be simulated."""

from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from wanova.chunks.coverage import Coverage, coverage
from wanova.chunks.format import Chunk, DamagedChunk, Source, describe
from wanova.chunks.jobs import seconds, split
from wanova.config.model import Config
from wanova.design.groups import Design
from wanova.engine.fingerprint import fingerprint
from wanova.errors import InputError
from wanova.scenarios.grid import all_designs

MOST_JOBS = 20_000

# Tests, levels, start, stop.
Gap = tuple[tuple[str, ...], tuple[float, ...], int, int]


@dataclass
class Tally:
    scenarios: int = 0
    data_sets: int = 0

    def add(self, scenarios: int, replications: int) -> None:
        self.scenarios += scenarios if replications else 0
        self.data_sets += scenarios * replications

    def __str__(self) -> str:
        return f"{self.scenarios:,} scenarios ({self.data_sets:,} data sets)"


@dataclass
class Plan:
    reused: set[str] = field(default_factory=set)
    pending: dict[str, Chunk] = field(default_factory=dict)
    damaged: dict[str, str] = field(default_factory=dict)
    to_simulate: Tally = field(default_factory=Tally)
    to_reuse: Tally = field(default_factory=Tally)

    @property
    def needed(self) -> list[str]:
        return sorted({*self.reused, *self.pending})

    def summary(self) -> str:
        lines = [f"Warning: {why} It is not counted." for why in self.damaged.values()]
        return "\n".join([*lines, f"To simulate: {self.to_simulate}. Reused: {self.to_reuse}."])


def source_of(config: Config) -> Source:
    return Source(config.seed, config.draws, fingerprint())


def _gaps(covered: Coverage) -> list[Gap]:
    """The missing pieces, gathered so that tests and levels share a simulation where they can."""
    levels: dict[tuple[str, int, int], list[float]] = defaultdict(list)
    for (test, alpha), pieces in covered.pieces.items():
        for start, stop, chunk in pieces:
            if chunk is None:
                levels[test, start, stop].append(alpha)
    tests: dict[tuple[tuple[float, ...], int, int], list[str]] = defaultdict(list)
    for (test, start, stop), alphas in levels.items():
        tests[tuple(alphas), start, stop].append(test)
    return [(tuple(names), *rest) for rest, names in tests.items()]


def _replications_in(gaps: list[Gap]) -> int:
    total = reached = 0
    for start, stop in sorted(gap[2:] for gap in gaps):
        total += max(0, stop - max(start, reached))
        reached = max(reached, stop)
    return total


def make_plan(config: Config, folder: Path) -> Plan:
    plan, source, intact = Plan(), source_of(config), []
    for path in sorted(folder.glob(f"{source.prefix}-*.npz")):
        try:
            intact.append(describe(path.name, path.read_bytes()))
        except DamagedChunk as error:
            plan.damaged[path.name] = str(error)
    missing: dict[Gap, list[Design]] = defaultdict(list)
    for covered in coverage(config, all_designs(config), intact):
        plan.reused |= {p.chunk.name for ps in covered.pieces.values() for p in ps if p.chunk}
        gaps = _gaps(covered)
        for gap in gaps:
            missing[gap] += covered.designs
        absent = _replications_in(gaps)
        plan.to_simulate.add(len(covered.designs), absent)
        plan.to_reuse.add(len(covered.designs), config.replications - absent)
    if config.chunk_size and config.replications > MOST_JOBS * config.chunk_size:
        raise InputError(
            f"config: chunk_size = {config.chunk_size}: this makes over {MOST_JOBS:,} jobs. "
            "Raise it, or leave it out."
        )
    for gap, designs in missing.items():
        chunks = split(Chunk(source, tuple(designs), *gap), config.chunk_size)
        plan.pending |= {chunk.name: chunk for chunk in chunks}
    return plan


def runtime_minutes(chunk: Chunk) -> int:
    """A generous limit for a scheduler: slow nodes and SciPy's samplers take many times longer."""
    return 10 + round(20 * seconds(chunk) / 60)


def prune(folder: Path, needed: list[str]) -> str:
    keep = set(needed)
    unused = [path for path in folder.glob("*.npz") if path.name not in keep]
    size = sum(path.stat().st_size for path in unused)
    for path in unused:
        path.unlink()
    return f"Removed {len(unused)} chunks ({size / 1e6:.1f} MB) that this config does not use."

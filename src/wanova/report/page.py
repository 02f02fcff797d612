"""Gather what the report shows from the tables and figures, and render it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from wanova.audit.trimmed_null import designs_with_other_null, trimmed_null_table
from wanova.audit.worked_examples import EXAMPLES
from wanova.config.model import Config
from wanova.design import paper
from wanova.engine.batches import BLOCK, batch_edges
from wanova.published import source
from wanova.published.comparison import AGREEMENT_Z, summarise
from wanova.report import gallery
from wanova.report.claims import claims_context
from wanova.report.provenance import Provenance
from wanova.report.rendering import render
from wanova.scenarios.grid import Scenario
from wanova.stats.anova import TRIM
from wanova.stats.montecarlo import DECISIVE_Z, FEWEST_BATCHES
from wanova.tables.csv import read_table

# These keep the page under 8 MB; the CSV files hold the rest.
MOST_SCENARIOS = 15_000
MOST_DISAGREEMENTS = 2_000
MOST_DESIGN_ROWS = 1_000


def _flat(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    def text(value: Any) -> str:
        if isinstance(value, list):
            return ", ".join(map(text, value)) or "none"
        if isinstance(value, dict):
            return str(value["name"])
        return f"{value:.15g}" if isinstance(value, float) else str(value)

    for key, value in settings.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{key}.")
        else:
            yield prefix + key, text(value)


def departures(config: Config) -> list[tuple[str, str, str]]:
    """Each key that differs from the default: its name, this run's value and the default."""
    ours, defaults = (
        dict(_flat(c.study() | {"figures": c.figures.model_dump()})) for c in (config, Config())
    )
    return [(key, value, defaults[key]) for key, value in ours.items() if value != defaults[key]]


def _comparison(results: Path, figures: Path, checksums: Mapping[str, str]) -> dict[str, Any]:
    table = read_table(results / "published-comparison.csv").astype({"agrees": bool, "z": float})
    plotted = table[table["distribution"].isin(paper.PLOTTED)]
    wrong = table[~table["agrees"]]
    return {
        "rates": len(table),
        "plotted": len(plotted),
        "plotted_agree": plotted["agrees"].sum(),
        "plotted_rms": (plotted["z"] ** 2).mean() ** 0.5,
        "plotted_largest": plotted["z"].abs().max(),
        "by_distribution": summarise(table).to_dict("records") if len(table) else [],
        "disagree": len(wrong),
        "disagreeing": list(wrong["distribution"].unique()),
        "disagreements": wrong.head(MOST_DISAGREEMENTS).to_dict("records"),
        "altered": [name for name, sha in source.CHECKSUMS.items() if checksums[name] != sha],
        "scatter": gallery.embed(figures / "published-rates.png"),
        "spread": gallery.embed(figures / "published-z.png"),
    }


def _scenario_rows(rates: pd.DataFrame, config: Config) -> list[list[Any]]:
    """A scenario's keys, with its distribution as an index, then each test's rejections."""
    shown = rates.head(MOST_SCENARIOS * len(config.tests))
    numbers = {name: number for number, name in enumerate(config.named_distributions())}
    keys = shown.iloc[:: len(config.tests)][list(Scenario._fields)]
    keys = keys.assign(distribution=keys["distribution"].map(numbers))
    counts = shown["rejections"].to_numpy().reshape(-1, len(config.tests)).tolist()
    return [[*key, *row] for key, row in zip(keys.itertuples(index=False), counts, strict=True)]


def _band_counts(rates: pd.DataFrame, config: Config) -> list[dict[str, Any]]:
    null = rates[(rates["shift"] == 0) & rates["distribution"].isin(config.plotted())]
    bands = {"strict": paper.STRICT_BAND, "liberal": paper.LIBERAL_BAND}
    return [
        {"test": test, "scenarios": len(rate), "lowest": rate.min(), "highest": rate.max()}
        | {
            name: rate.between(*(round(f * config.figures.alpha, 15) for f in band)).sum()
            for name, band in bands.items()
        }
        for test, rate in null.groupby("test", sort=False)["rate"]
    ]


def render_report(
    config: Config,
    results: Path,
    figures: Path,
    provenance: Provenance,
    workbook_checksums: Mapping[str, str] | None,
) -> str:
    """`workbook_checksums` is None where there is no comparison with the authors' results."""
    scenarios, cells = read_table(results / "scenarios.csv"), read_table(results / "cells.csv")
    rates, designs = (
        read_table(results / name, alpha=config.figures.alpha)
        for name in ("rates.csv", "designs.csv")
    )
    steps = read_table(results / "worked-examples.csv", text=True).astype({"computed": float})
    first = scenarios.iloc[0]
    one_grid = scenarios.groupby(["distribution", "k", "shift"]).get_group(
        (first["distribution"], first["k"], first["shift"])
    )
    exhibits = gallery.exhibits(config.figures.groups, cells, config, figures)
    return render(
        "report/index.html.j2",
        config=config,
        departures=departures(config),
        provenance=provenance,
        null_scenarios=(scenarios["shift"] == 0).sum(),
        scenarios=len(scenarios),
        cell_sizes=Counter(one_grid["cell"]),
        examples=EXAMPLES,
        steps=steps.to_dict("records"),
        claims=claims_context(results),
        comparison=workbook_checksums and _comparison(results, figures, workbook_checksums),
        exhibits=exhibits,
        supplement=gallery.supplement(cells, config, figures, exhibits),
        densities=gallery.embed(figures / "densities.png"),
        heat_map=gallery.embed(figures / "heat-map.png"),
        band_counts=_band_counts(rates, config),
        designs=designs.head(MOST_DESIGN_ROWS).to_dict("records"),
        designs_figure=config.designs and gallery.embed(figures / "designs.png"),
        trimmed=trimmed_null_table(config, rates).to_dict("records"),
        designs_with_other_null=designs_with_other_null(config),
        scenario_rows=_scenario_rows(rates, config),
        batches=len(batch_edges(0, config.replications)) - 1,
        constants={
            "agreement_z": AGREEMENT_Z,
            "decisive_z": DECISIVE_Z,
            "block": BLOCK,
            "fewest_batches": FEWEST_BATCHES,
            "trim": TRIM,
            "workbook_commit": source.COMMIT,
        },
    )

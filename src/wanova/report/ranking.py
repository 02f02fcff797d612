"""What the report shows of the ranking."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from wanova.catalogue.built_in import label
from wanova.config.model import Config
from wanova.design.paper import BANDS, band_in_words
from wanova.figures.labels import footnote
from wanova.prose import in_words
from wanova.report import gallery
from wanova.stats.montecarlo import DECISIVE_Z
from wanova.tables.choices import can_be_judged
from wanova.tables.csv import read_table
from wanova.tables.ranking import BREAKDOWNS
from wanova.tables.scorecard import fairest_power

Row = dict[str, Any]


def records(table: pd.DataFrame) -> list[Row]:
    """Give a table's rows, with None for an empty cell."""
    rows: list[Row] = table.astype(object).where(table.notna(), None).to_dict("records")
    return rows


def _span(values: Collection[float], dash: str) -> str:
    """Write the lowest and the highest value, or only one if they are the same."""
    return dash.join(dict.fromkeys(f"{value:,.10g}" for value in (min(values), max(values))))


def _error_bound(table: pd.DataFrame, column: str) -> str:
    """Say how large a column's standard errors are at most, or that a short run has none."""
    errors = table.loc[table[column].notna(), f"{column}_mcse"]
    if errors.isna().any():
        return "too few replications for standard errors"
    return f"standard errors at most {errors.max():.2g}"


def _caution(ranking: pd.DataFrame) -> str:
    unsure = ranking[~can_be_judged(ranking)]
    if unsure.empty:
        return ""
    who = "every test" if len(unsure) == len(ranking) else in_words(map(label, unsure["test"]))
    return (
        f"For {who}, half the rates or more are too near an edge of the liberal band to call, at "
        f"{_span(unsure['replications'], '–')} replications. Chance then decides much of the order."
    )


def _nested(table: pd.DataFrame, by: str, tests: Sequence[str]) -> dict[Any, list[Row]]:
    """Gather the rows of each level of `by`, in the order of the tests."""
    return {
        int(level) if by in ("k", "n") else level: sorted(
            records(rows), key=lambda row: tests.index(row["test"])
        )
        for level, rows in table.groupby(by, sort=False)
    }


def _undefined(sources: pd.DataFrame, tests: Sequence[str]) -> list[Row]:
    """Give for each test that has undefined results the row with their largest share."""
    worst = sources.dropna(subset="most_undefined").sort_values("most_undefined", kind="stable")
    rows = {row["test"]: row for row in records(worst)}
    return [rows[test] for test in tests if test in rows]


def _sizes(results: Path, alpha: float, tests: Sequence[str]) -> dict[str, Any]:
    table = read_table(results / "enough-sizes.csv", alpha=alpha)
    sizes: dict[str, dict[str, list[Any]]] = {test: {} for test in tests}
    for row in records(table[table["band"] == "liberal"]):
        sizes[row["test"]].setdefault(row["distribution"], []).append(row)
    return sizes


def ranking_context(config: Config, results: Path, figures: Path) -> dict[str, Any]:
    alpha, every_level = config.figures.alpha, read_table(results / "ranking.csv")
    ranking = every_level[every_level["alpha"] == alpha]
    breakdown = read_table(results / "ranking-breakdown.csv", alpha=alpha)
    tests, power = list(ranking["test"]), fairest_power(ranking)
    parts = {by: breakdown[breakdown["by"] == by] for by in BREAKDOWNS}
    return {
        "tests": tests,
        "footnote": footnote(tests),
        "bands": {band: band_in_words(band, alpha) for band in BANDS},
        "power": power,
        "adjusted": ranking["adjusted_scenarios"].any(),
        "power_error": _error_bound(ranking[ranking["compares"] == "means"], power),
        "caution": _caution(ranking),
        "by_alpha": {
            level: {
                "means": records(rows[rows["compares"] == "means"]),
                "others": records(rows[rows["compares"] != "means"]),
            }
            for level in config.alphas
            for rows in [every_level[every_level["alpha"] == level]]
        },
        "breakdowns": {by: _nested(part, by, tests) for by, part in parts.items()},
        "undefined": _undefined(parts["source"], tests),
        "sizes": _sizes(results, alpha, tests),
        "last_group": f"{_span(config.grid.size_ratios, ' to ')} × n",
        "figure": gallery.embed(figures / "ranking.svg"),
        "decisive_z": DECISIVE_Z,
    }

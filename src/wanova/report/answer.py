"""The answer that opens a report: which test when, at what cost, and where every test fails.

Every name and number in it comes from the tables. The page and the terminal share the sentences.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from wanova.catalogue.built_in import label
from wanova.config.model import Config
from wanova.design import paper
from wanova.prose import in_words
from wanova.report.phrases import Row, error_bound, listing, percent, place, records
from wanova.report.situations import advice, advised_tests, headline, situations
from wanova.stats.montecarlo import DECISIVE_Z
from wanova.tables.bands import band_places, inside_range, less_favourable
from wanova.tables.choices import NEGLIGIBLE_POWER, advisable, can_be_judged, measures
from wanova.tables.csv import read_table
from wanova.tables.scorecard import fairest_power

MOST_NAMED = 4


def _leader(ranking: pd.DataFrame) -> str:
    """From the rows of the advisable tests at one α, best first."""
    fewest, most = inside_range(ranking, "liberal")
    first, total = ranking.iloc[0], ranking["null_scenarios"].iloc[0]
    level = ranking[most >= fewest.iloc[0]]
    if not can_be_judged(ranking).any():
        return "More replications would show which test keeps its error rate best."
    count = f"{first.liberal_inside:,} of {total:,} null scenarios"
    if len(level) == 1:
        return f"{label(first.test)} keeps its error rate most often, in {count}."
    if (level["liberal_too_near"] == 0).all():
        return f"{listing(level['test'])} keep their error rates most often, each in {count}."
    others = level.iloc[1:]
    rivals = in_words(f"{label(row.test)} ({row.liberal_inside:,})" for row in others.itertuples())
    if len(others) >= MOST_NAMED:
        rivals = f"{len(others)} other tests"
    return (
        f"{label(first.test)} keeps its error rate most often, in {count}. If every close call "
        f"went against it, {rivals} could match that."
    )


def _unjudged(ranking: pd.DataFrame) -> str:
    tests = ranking.loc[~can_be_judged(ranking), "test"]
    return f" This is provisional: too few replications of {listing(tests)}." if len(tests) else ""


def _clear_loss(row: Row) -> bool:
    """The largest of thousands of differences is seldom 0, even between equals."""
    error = row["largest_loss_mcse"]
    return error is not None and row["largest_loss"] > DECISIVE_Z * error


def _costs(
    ranking: pd.DataFrame, sources: pd.DataFrame, designs: pd.DataFrame, advised: list[str]
) -> Iterator[Row]:
    null = less_favourable(designs[designs["outcome"] == "type1"])
    outside = null[~band_places(null)["liberal_inside"]]
    named = {row["test"]: row for row in records(sources[sources["source"] == "designs"])}
    for row in records(ranking.set_index("test", drop=False).loc[advised]):
        parts = [part for part in (row, named.get(row["test"])) if part]
        worst = max(parts, key=lambda part: part["largest_loss"] or 0)
        yield row | {
            "loss": worst["largest_loss"] if _clear_loss(worst) else None,
            "losses": [part for part in parts if _clear_loss(part)],
            "outside": records(outside[outside["test"] == row["test"]]),
        }


def _cost(ranking: pd.DataFrame, first: Row) -> str:
    """Of the test that is advised most often."""
    name = label(first["test"])
    if first["adjusted_power"] is None:
        return f"No size-adjusted power could be had for {name}, so its cost is not known."
    gap = ranking["adjusted_power"].max() - first["adjusted_power"]
    mean = f"within {NEGLIGIBLE_POWER:g} of" if gap <= NEGLIGIBLE_POWER else f"{gap:.2f} below"
    worst = f"; at worst it trails by {first['loss']:.2f}" if first["loss"] else ""
    return f"At equal false-positive rates, {name}'s mean power is {mean} the best{worst}."


def _failing_places(clear: pd.DataFrame) -> Iterator[str]:
    """The distribution that fails most, then the others, then the named designs."""
    grid = clear[clear["source"] != "designs"]
    names = list(grid["distribution"].value_counts().index)
    for own in filter(None, (names[:1], names[1:])):
        sizes = grid.loc[grid["distribution"].isin(own), "n"]
        what = f"{len(own)} other distributions" if own[1:] else paper.distribution_label(own[0])
        yield f"{what} ({len(sizes):,}, up to n = {sizes.max():,.0f})"
    designs = [f"“{name}”" for name in clear.loc[clear["source"] == "designs", "design"]]
    yield from designs if len(designs) < MOST_NAMED else [f"{len(designs):,} named designs"]


def _failure(failures: pd.DataFrame) -> str:
    clear = failures[failures["clear"].astype(bool)]
    doubtful = len(failures) - len(clear)
    doubt = f" In {doubtful:,}{' more' * bool(len(clear))} it is too near to call." * bool(doubtful)
    if clear.empty:
        return f"In no scenario or named design is every test shown to fail.{doubt}"
    cases = f"{len(clear):,} null scenario{'s' * (len(clear) > 1)}"
    return f"Every test of means fails in {cases}: {in_words(_failing_places(clear))}.{doubt}"


def _undefined(sources: pd.DataFrame, advised: list[str]) -> str:
    rows = sources[sources["test"].isin(advised)].dropna(subset="most_undefined")
    if rows.empty:
        return ""
    where = rows.loc[rows["most_undefined"].idxmax(), "most_undefined_where"]
    shares = in_words(
        f"{percent(row.most_undefined)} for {label(row.test)}"
        for row in rows[rows["most_undefined_where"] == where].itertuples()
    )
    return f"In {place(where)}, the share of data sets with no result is {shares}."


def answer_context(
    config: Config, results: Path, every_level: pd.DataFrame, sources: pd.DataFrame
) -> dict[str, Any]:
    """`every_level` is `ranking.csv`, and `sources` its breakdown by source at the α shown."""
    alpha = config.figures.alpha
    choices, failures, designs = (
        read_table(results / f"{name}.csv", alpha=alpha)
        for name in ("choices", "failures", "designs")
    )
    means = every_level[every_level["compares"] == "means"]
    ranking, found = means[means["alpha"] == alpha], situations(choices, config.grid.sizes)
    rivals = means[means["test"].map(advisable)]
    leaders = {level: _leader(rivals[rivals["alpha"] == level]) for level in config.alphas}
    advised = advised_tests(found)
    # The most reliable test may be advised nowhere, and its cost then says why.
    named = list(dict.fromkeys([*advised, rivals.loc[rivals["alpha"] == alpha, "test"].iloc[0]]))
    costs = list(_costs(ranking, sources, designs, named)) if advised else []
    miss = (failures["rate"] - alpha).abs().sort_values(ascending=False, kind="stable")
    answer = {
        "headline": headline(found) + _unjudged(rivals[rivals["alpha"] == alpha]) * bool(advised),
        "leader": leaders.pop(alpha),
        "other_levels": leaders,
        "advice": advice(found),
        "situations": found,
        "measures": measures(config),
        "cost": _cost(ranking, costs[0]) if costs else "",
        "power_error": error_bound(ranking, fairest_power(ranking)),
        "costs": costs,
        "failure": _failure(failures),
        "failures": records(failures.loc[miss.index]),
        "no_result": _undefined(sources, named),
        "pretests": records(ranking[~ranking["test"].map(advisable) & can_be_judged(ranking)]),
        "negligible": NEGLIGIBLE_POWER,
    }
    which = f"Which test, for groups of n, at α = {alpha:g}? {answer['headline']}"
    lines = [which, answer["cost"] or answer["leader"], answer["failure"]]
    return {"answer": answer, "lines": lines}

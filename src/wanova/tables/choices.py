"""Which test to use in each situation, by one rule that knows no test's reputation.

A situation is what a researcher knows before the data are in: the kind of measure, the number of
groups and their size. SDs are no part of it, because a test chosen by looking at them is another
test, with an error rate of its own.
"""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from wanova.config.model import Config
from wanova.design.scales import has_scale
from wanova.scenarios.grid import named_designs
from wanova.stats.skewness import absolute_skewness
from wanova.tables.scorecard import tally

# Each holds all shapes up to its skewness: who knows less of the measure needs more of the test.
MEASURES = {"symmetric": 0, "skewness up to 1": 1, "skewness up to 2": 2, "any shape": math.inf}
SCALES, OTHER_DESIGNS = "rating scales", "other named designs"
# The largest k of each class but the last.
GROUP_CLASSES = (2, 5)
# Tests this close in mean power count as equal, and the better known one is chosen.
NEGLIGIBLE_POWER = 0.01
# It is ranked, as a warning, but never advised.
CHOOSES_FROM_DATA = "levene_then_choose"
HOLDS, TOO_NEAR, FAILS = STANDINGS = "holds", "too near to call", "fails"
SITUATION = ["measure", "k_from", "k_to", "n_from", "n_to"]


def can_be_judged(table: pd.DataFrame) -> pd.Series:
    """Whether a test has the replications to call most of its null scenarios."""
    return 2 * table["liberal_too_near"] < table["null_scenarios"]


def standings(table: pd.DataFrame) -> pd.Series:
    fails = table["liberal_clearly_above"] + table["liberal_clearly_below"] > 0
    holds = (table["liberal_inside"] == table["null_scenarios"]) & can_be_judged(table)
    return pd.Series(np.select([holds, fails], [HOLDS, FAILS], TOO_NEAR), table.index)


def _chosen(table: pd.DataFrame, situation: list[str]) -> pd.DataFrame:
    """A row for each situation: its best standing, and the test to take there, if there is one."""
    table = table[table["test"] != CHOOSES_FROM_DATA]
    groups = [table[key] for key in situation]

    def best(values: pd.Series) -> pd.Series:
        return values.groupby(groups, observed=True).transform("max")

    standing = -standings(table).map(STANDINGS.index)
    in_the_running = (standing == best(standing)) & can_be_judged(table)
    inside = table["liberal_inside"].where(in_the_running)
    adjusted = best(table["adjusted_scenarios"]) > 0
    power = table["adjusted_power"].where(adjusted, table["power"]).fillna(0)
    power = power.where(inside == best(inside))
    chosen = table["test"].where(power >= best(power) - NEGLIGIBLE_POWER)
    columns = {"best_standing": best(standing), "choice": chosen}
    return pd.DataFrame(columns).groupby(groups, observed=True).first().reset_index()


def _situations(rows: pd.DataFrame) -> pd.DataFrame:
    """Choose at each `k_class` and n, and join the neighbouring sizes that agree."""
    keys = ["alpha", "k_class"]
    steps = _chosen(tally(rows, ["k_class", "n"]), [*keys, "n"])
    signature = steps[[*keys, "best_standing"]].assign(choice=steps["choice"].cat.codes)
    steps["step"] = (signature != signature.shift()).any(axis=1).cumsum()
    rows = rows.merge(steps[[*keys, "n", "step"]])
    spans = (
        rows[rows["null"]]
        .groupby("step")
        .agg(k_from=("k", "min"), k_to=("k", "max"), n_from=("n", "min"), n_to=("n", "max"))
    )
    spans["choice"] = steps.groupby("step")["choice"].first()
    return tally(rows, ["step"]).merge(spans.reset_index()).drop(columns="step")


def _by_measure(config: Config, rows: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
    distributions, seen = config.named_distributions(), 0
    skewness = {
        name: max(map(absolute_skewness, (distributions[name].first, distributions[name].last)))
        for name in config.plotted()
    }
    k_class = np.searchsorted(GROUP_CLASSES, rows["k"].to_numpy(int))
    for measure, limit in MEASURES.items():
        names = [name for name, value in skewness.items() if value <= limit]
        if len(names) > seen:
            yield measure, rows.assign(k_class=k_class)[rows["distribution"].isin(names)]
        seen = len(names)
    scales = rows["design"].isin(n for n, own in named_designs(config).items() if has_scale(own))
    for measure, own in (SCALES, scales), (OTHER_DESIGNS, rows["design"].notna() & ~scales):
        if (own & rows["null"]).any():
            yield measure, rows[own].assign(k_class=0, n=0)


def choices(config: Config, rows: pd.DataFrame) -> pd.DataFrame:
    """From a scorecard: a row for each situation and test of means, one of them `chosen`."""
    rows = rows[rows["of_means"]]
    parts = [_situations(own).assign(measure=name) for name, own in _by_measure(config, rows)]
    table = pd.concat(parts, ignore_index=True)
    sizes = table[["n_from", "n_to"]].astype("Int64")
    table[["n_from", "n_to"]] = sizes.mask(sizes == 0)
    table["standing"] = standings(table)
    table["chosen"] = table.pop("choice") == table["test"]
    first = ["test", "alpha", *SITUATION, "standing", "chosen"]
    table = table[[*first, *table.columns.drop(first)]]
    return table.sort_values("alpha", kind="stable", ignore_index=True)

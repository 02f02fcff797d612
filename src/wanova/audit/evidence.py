"""A run's results in the paper's own scenarios and at its α, as the claims consult them."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wanova.audit.places import GRID, Place, cell_mean, scenarios_by_mean
from wanova.audit.readings import Reading, constant
from wanova.catalogue import built_in
from wanova.design import paper
from wanova.stats.anova import Floats
from wanova.stats.montecarlo import binomial_mcse

ALPHA = constant("α", paper.ALPHA)
# With fewer, the error of the error is too large for a fixed number of standard errors.
FEWEST_PAIRED_BATCHES = 50
MEASURES = ("rate", "consistency")


@cache
def _rows() -> dict[Place, int]:
    """The means come first, so that their rows also index the residuals."""
    means = scenarios_by_mean()
    places = [*means, *(scenario for members in means.values() for scenario in members)]
    return {place: row for row, place in enumerate(places)}


@cache
def _mean_of_each_scenario() -> NDArray[np.intp]:
    sizes = [len(members) for members in scenarios_by_mean().values()]
    return np.repeat(np.arange(len(sizes)), sizes)


def _rows_of(rates: pd.DataFrame) -> list[int]:
    """−1 for a scenario that is not the paper's. The unit of the scores makes no difference."""
    outcomes = {0: "type1", GRID.shift / GRID.sd: "power"}
    effect, sd_ratio = ((rates[name] / rates["sd"]).round(12) for name in ("shift", "sd_last"))
    keys = (effect.map(outcomes), rates["distribution"], rates["k"], rates["n"])
    columns = (key.tolist() for key in (*keys, rates["n_last"] / rates["n"], sd_ratio))
    return [_rows().get(Place._make(key), -1) for key in zip(*columns, strict=True)]


class _Results(NamedTuple):
    """One test's, by row."""

    replications: int
    values: dict[str, Floats]
    bounds: dict[str, Floats]
    # By row of a mean, measure and batch.
    residuals: Floats | None = None


def _with_means(rows: pd.Series, values: pd.Series | float) -> Floats:
    """Each cell's mean is taken here, as cells.csv may average scenarios that the paper lacks."""
    means, members = len(scenarios_by_mean()), _mean_of_each_scenario()
    found = np.full(len(_rows()), np.nan)
    found[rows] = values
    present = ~np.isnan(found[means:])
    totals = np.bincount(members[present], found[means:][present], means)
    counts = np.bincount(members[present], minlength=means)
    np.divide(totals, counts, out=found[:means], where=counts > 0)
    return found


def _results(rates: pd.DataFrame) -> _Results:
    replications, expected = int(rates["replications"].min()), rates["expected_power"]
    # Two rejections more, and two less: a short run's rate of 0 must not look certain.
    mcse = binomial_mcse((rates["rate"] * replications + 2) / (replications + 4), replications)
    columns = {
        "rate": (rates["rate"], mcse),
        "consistency": (rates["rate"] / expected - 1, mcse / expected),
        "expected": (expected, 0.0),
    }
    values, bounds = (
        {name: _with_means(rates["row"], pair[side]) for name, pair in columns.items()}
        for side in (0, 1)
    )
    return _Results(replications, values, bounds)


def _residuals(cells: pd.DataFrame, stored: Mapping[int, Floats]) -> Floats | None:
    """From one test's rows of cells.csv. They cover the paper's own scenarios, as our means do."""
    keys = cells.loc[cells.index.isin(stored), ["outcome", "distribution", "k", "cells"]]
    found = {_rows()[cell_mean(*key)]: stored[index] for index, *key in keys.itertuples()}
    batches = max((residuals.shape[1] for residuals in found.values()), default=0)
    if batches < FEWEST_PAIRED_BATCHES:
        return None
    table = np.full((len(scenarios_by_mean()), len(MEASURES), batches), np.nan)
    table[list(found)] = list(found.values())
    return table


class Evidence:
    def __init__(
        self,
        rates: pd.DataFrame,
        cells: pd.DataFrame | None = None,
        residuals: Mapping[int, Floats] | None = None,
    ) -> None:
        rates = rates[rates["alpha"] == paper.ALPHA]
        rates = rates.assign(row=_rows_of(rates))
        self.by_test: dict[str, _Results] = {}
        for test, own in rates[rates["row"] >= 0].groupby("test", sort=False, observed=True):
            results = _results(own)
            if cells is not None and residuals:
                found = _residuals(cells[cells["test"] == test], residuals)
                results = results._replace(residuals=found)
            self.by_test[str(test)] = results


class View:
    """The evidence at some places, which are all means or all scenarios."""

    def __init__(self, evidence: Evidence, places: Sequence[Place], note: str = "") -> None:
        self.evidence, self.places, self._note = evidence, places, note
        self._rows = np.array([_rows()[place] for place in places], dtype=int)

    def but(self, note: str, **changes: Any) -> "View":
        """The places to compare with. A change is a new value, or a mapping from old to new."""

        def moved(place: Place) -> Place:
            for name, new in changes.items():
                value = new[getattr(place, name)] if isinstance(new, dict) else new
                place = place._replace(**{name: value})
            return place

        return View(self.evidence, [*map(moved, self.places)], f"{self._note} {note}")

    def for_normal_data(self) -> "View":
        return self.but("for normal data", distribution="normal")

    def with_equal_sds(self) -> "View":
        return self.but("with equal SDs", sd_ratio=1)

    def _read(self, label: str, test: str, measure: str) -> Reading:
        label, results = label + self._note, self.evidence.by_test.get(test)
        if results is None:
            absent = np.full(len(self._rows), np.nan)
            return Reading(label, absent, absent)
        residuals = None
        if results.residuals is not None and measure in MEASURES and not self.places[0].n:
            residuals = results.residuals[self._rows, MEASURES.index(measure)]
        value, bound = (table[measure][self._rows] for table in (results.values, results.bounds))
        return Reading(label, value, bound, residuals, results.replications)

    def rate(self, test: str) -> Reading:
        return self._read(built_in.label(test), test, "rate")

    def expected(self, test: str) -> Reading:
        return self._read("expected power", test, "expected")

    def consistency(self, test: str) -> Reading:
        return self._read(f"consistency of {built_in.label(test)}", test, "consistency")

    def inconsistency(self, test: str) -> Reading:
        return abs(self.consistency(test))

    def error(self, test: str) -> Reading:
        """How far the Type I error is from α."""
        return abs(self.rate(test) - ALPHA)

    def gap(self, first: str, second: str) -> Reading:
        return abs(self.rate(first) - self.rate(second))

    def effect_of_shape(self, test: str) -> Reading:
        return self.rate(test) - self.for_normal_data().rate(test)

    def effect_of_sds(self, test: str) -> Reading:
        return self.rate(test) - self.with_equal_sds().rate(test)

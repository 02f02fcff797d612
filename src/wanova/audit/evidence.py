"""The results at the paper's α, as the claims consult them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import pandas as pd

from wanova.catalogue import built_in
from wanova.design import paper
from wanova.scenarios.grid import Scenario
from wanova.stats.anova import Floats
from wanova.stats.montecarlo import Estimate, binomial_mcse

# What this grid lacks. A comparison that touches it is NaN too, and is left out.
ABSENT = Estimate(math.nan, math.nan)


class Reading(NamedTuple):
    label: str
    estimate: Estimate

    def __str__(self) -> str:
        return f"{self.label} = {self.estimate.value:.4f}"


def distance(label: str, first: Reading, second: Reading) -> Reading:
    return Reading(label, abs(first.estimate - second.estimate))


def constant(label: str, value: float) -> Reading:
    return Reading(label, Estimate(value, 0.0))


@dataclass
class Place:
    """A cell mean or a single scenario, with each test's result."""

    name: str
    scenarios: int = 1
    rates: dict[str, Estimate] = field(default_factory=dict)
    consistencies: dict[str, Estimate] = field(default_factory=dict)

    def rate(self, test: str, note: str = "") -> Reading:
        return Reading(f"{built_in.label(test)} {note}".strip(), self.rates.get(test, ABSENT))

    def error(self, test: str) -> Reading:
        """How far the Type I error is from α."""
        gap = abs(self.rate(test).estimate - paper.ALPHA)
        return Reading(f"|{built_in.label(test)} − α|", gap)

    def consistency(self, test: str) -> Reading:
        label = f"consistency of {built_in.label(test)}"
        return Reading(label, self.consistencies.get(test, ABSENT))

    def inconsistency(self, test: str, note: str = "") -> Reading:
        label, estimate = self.consistency(test)
        return Reading(f"|{label}| {note}".strip(), abs(estimate))


def _at_paper_settings(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table["alpha"] == paper.ALPHA) & table["distribution"].isin(paper.DISTRIBUTIONS)]


def _cell_name(distribution: str, k: int, cells: str) -> str:
    return f"{paper.distribution_label(distribution)}, k = {k}, cell {' + '.join(cells)}"


class Evidence:
    def __init__(
        self, rates: pd.DataFrame, cells: pd.DataFrame, residuals: Mapping[int, Floats]
    ) -> None:
        replications = int(max(rates["replications"], default=1))
        # The paper's pairings of means with SDs presume that the last group's mean is the highest.
        if (rates["shift"] < 0).any():
            rates, cells = rates[rates["shift"] == 0], cells[cells["outcome"] == "type1"]
        self._means: dict[tuple[str, str, int, str], Place] = {}
        for row in _at_paper_settings(cells).itertuples():
            key = (row.outcome, row.distribution, row.k, row.cells)
            place = self._means.setdefault(key, Place(_cell_name(*key[1:]), row.scenarios))
            of_rate, of_consistency = residuals.get(row.Index, (None, None))
            # One rejection more or less: it keeps a short run's rate of 0 from looking certain.
            step = 1 / replications
            place.rates[row.test] = Estimate(row.rate, row.mcse + step, of_rate)
            place.consistencies[row.test] = Estimate(
                row.consistency, row.consistency_mcse + step / row.expected_power, of_consistency
            )
        found: dict[Scenario, dict[str, Estimate]] = defaultdict(dict)
        columns = [*Scenario._fields, "test", "rejections"]
        for *keys, test, count in _at_paper_settings(rates)[columns].itertuples(index=False):
            mcse = binomial_mcse((count + 2) / (replications + 4), replications)  # likewise
            found[Scenario(*keys)][test] = Estimate(count / replications, mcse)
        self._scenarios = {
            s: Place(
                f"{paper.distribution_label(s.distribution)}, k = {s.k}, "
                f"n = {s.n} and {s.n_last}, SD = {s.sd:g} and {s.sd_last:g}",
                rates=by_test,
            )
            for s, by_test in found.items()
        }
        self.group_counts = sorted({scenario.k for scenario in self._scenarios})

    def mean(
        self, outcome: str, distribution: str, cells: str, k: int = paper.GROUPS_SHOWN
    ) -> Place:
        absent = Place(_cell_name(distribution, k, cells), 0)
        return self._means.get((outcome, distribution, k, cells), absent)

    def means(
        self,
        outcome: str,
        distributions: Iterable[str],
        cells: Iterable[str],
        k: int = paper.GROUPS_SHOWN,
    ) -> list[Place]:
        return [self.mean(outcome, *key, k) for key in product(distributions, cells)]

    def scenarios(
        self, outcome: str, distributions: Iterable[str], cells: Iterable[str] = paper.CELLS
    ) -> Iterator[tuple[Scenario, Place]]:
        wanted = set(product([outcome], distributions, cells))
        for scenario, place in self._scenarios.items():
            if (scenario.outcome, scenario.distribution, scenario.cell) in wanted:
                yield scenario, place

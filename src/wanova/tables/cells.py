"""Means over the scenarios in each cell of Table 1, with errors from batch means."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from wanova.chunks.format import Counts
from wanova.config.model import Config
from wanova.design import paper
from wanova.engine.batches import batch_edges
from wanova.files import atomic
from wanova.scenarios.grid import Scenario
from wanova.stats.anova import Floats, Values
from wanova.stats.montecarlo import Estimate, batch_residuals, binomial_mcse

AVERAGED = {"type1": tuple(dict.fromkeys([*paper.CELLS, *paper.CONDITIONS])), "power": paper.CELLS}


class CellMean(NamedTuple):
    outcome: str
    distribution: str
    k: int
    cells: str
    test: str
    alpha: float
    scenarios: int
    rate: Estimate
    expected_power: float
    consistency: Estimate


@dataclass
class _Sum:
    """A sum of rates, by test and α: of the values, of their errors, and in each batch."""

    value: Values = 0.0
    bound: Values = 0.0
    batches: Values = 0.0

    def add(self, counts: Counts, sizes: Floats, weight: Floats) -> None:
        rate = counts.sum(-1) / sizes.sum()
        self.value += rate * weight
        self.bound += binomial_mcse(rate, sizes.sum()) * weight
        self.batches += counts / sizes * weight[..., None]

    def estimate(self, index: tuple[int, int], sizes: Floats) -> Estimate:
        residuals = batch_residuals(self.batches[index], sizes)
        return Estimate(self.value[index], self.bound[index], residuals)


@dataclass
class _Cell:
    scenarios: int = 0
    expected: Values = 0.0
    rate: _Sum = field(default_factory=_Sum)
    relative_rate: _Sum = field(default_factory=_Sum)


def cell_means(
    config: Config, members: Iterable[tuple[Scenario, Counts, Floats]]
) -> Iterator[CellMean]:
    """From the scenarios of one outcome, distribution and k, with counts and expected power."""
    sizes = np.diff(batch_edges(0, config.replications)).astype(float)
    sums: dict[str, _Cell] = defaultdict(_Cell)
    for scenario, counts, expected in members:
        for cells in AVERAGED[scenario.outcome]:
            if scenario.cell in cells:
                total = sums[cells]
                total.scenarios += 1
                total.expected += expected
                total.rate.add(counts, sizes, np.ones_like(expected))
                total.relative_rate.add(counts, sizes, 1 / expected)
    for cells in (cells for cells in AVERAGED[scenario.outcome] if cells in sums):
        total = sums[cells]
        share = 1 / total.scenarios
        for index in np.ndindex(len(config.tests), len(config.alphas)):
            test, level = index
            yield CellMean(
                scenario.outcome,
                scenario.distribution,
                scenario.k,
                cells,
                config.tests[test],
                config.alphas[level],
                total.scenarios,
                rate=total.rate.estimate((test, level), sizes) * share,
                expected_power=total.expected[index] * share,
                consistency=total.relative_rate.estimate((test, level), sizes) * share - 1,
            )


class CellTable:
    """The rows of `cells.csv`, and the batch residuals of those that the audit compares."""

    def __init__(self) -> None:
        self._rows: list[dict[str, object]] = []
        self._residuals: dict[int, tuple[Floats, Floats]] = {}

    def add(self, mean: CellMean) -> None:
        rate, consistency = mean.rate, mean.consistency
        audited = mean.alpha == paper.ALPHA and mean.distribution in paper.DISTRIBUTIONS
        if audited and rate.residuals is not None and consistency.residuals is not None:
            self._residuals[len(self._rows)] = rate.residuals, consistency.residuals
        self._rows.append(
            dict(zip(CellMean._fields[:7], mean, strict=False))
            | {
                "rate": rate.value,
                "mcse": rate.mcse,
                "expected_power": mean.expected_power,
                "consistency": consistency.value,
                "consistency_mcse": consistency.mcse,
            }
        )

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(self._rows)

    def write_residuals(self, path: Path | str) -> None:
        rows = np.array(list(self._residuals), dtype=np.int64)
        residuals = np.array(list(self._residuals.values()), dtype=np.float32)
        with atomic(path) as partial, partial.open("wb") as file:
            np.savez(file, rows=rows, residuals=residuals)


def read_residuals(path: Path | str) -> dict[int, Floats]:
    """By row of `cells.csv`: the residuals of its rate and of its consistency."""
    with np.load(path) as stored:
        return dict(zip(stored["rows"].tolist(), stored["residuals"].astype(float), strict=True))

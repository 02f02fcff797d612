"""Means over the scenarios in each cell of Table 1, with errors from batch means."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, groupby
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wanova.config.model import Config
from wanova.design import paper
from wanova.files import atomic
from wanova.scenarios.grid import Scenario
from wanova.stats.anova import Floats, Values
from wanova.stats.montecarlo import batch_mcse, batch_residuals, binomial_mcse
from wanova.tables.rates import Batches

AVERAGED = {"type1": tuple(dict.fromkeys([*paper.CELLS, *paper.CONDITIONS])), "power": paper.CELLS}

# For the audit, by row of cells.csv: the batches' residuals of the rate and of the consistency,
# over the paper's own scenarios in the cell.
Residuals = dict[int, Floats]


def _addends(own: Batches, expected: Floats, in_paper: bool) -> dict[str, Values]:
    """Give what a scenario adds to the sums of its cells, by test and α."""
    mcse = binomial_mcse(own.rate, own.sizes.sum())
    batches = np.stack([own.rates, own.rates / expected[..., None], own.adjusted_power])
    values = np.stack([own.rate, own.rate / expected - 1, expected, mcse, mcse / expected])
    found = {"scenarios": 1, "values": values, "batches": batches, "undefined": own.undefined}
    return found | {"in_paper": 1, "papers_batches": batches[:2]} if in_paper else found


def _means(sums: Mapping[str, Values], own: Batches, config: Config) -> Iterator[dict[str, Any]]:
    """Turn one cell's sums into a row for each test and α."""
    count, sizes = sums["scenarios"], own.sizes
    batches = sums["batches"] / count
    rate, consistency, expected, *bounds = sums["values"] / count
    adjusted, errors = (batches[2] @ sizes / sizes.sum()).clip(0, 1), batch_mcse(batches, sizes)
    # With too few batches, the mean of the scenarios' errors serves as an upper bound.
    errors[:2] = np.where(np.isnan(errors[:2]), bounds, errors[:2])
    for at in np.ndindex(rate.shape):
        alpha, residuals = config.alphas[at[1]], None
        if sums["in_paper"] and alpha == paper.ALPHA:
            residuals = batch_residuals(sums["papers_batches"][:, *at] / sums["in_paper"], sizes)
        yield {
            "test": config.tests[own.tests[at[0]]],
            "alpha": alpha,
            "scenarios": count,
            "rate": rate[at],
            "mcse": errors[0][at],
            "expected_power": expected[at],
            "consistency": consistency[at],
            "consistency_mcse": errors[1][at],
            "undefined": sums["undefined"][at[0]],
            "adjusted_power": adjusted[at],
            "adjusted_power_mcse": errors[2][at],
            "residuals": residuals,
        }


def cell_means(
    config: Config, scenarios: Sequence[Scenario], expected: Floats, batches: Iterable[Batches]
) -> tuple[pd.DataFrame, Residuals]:
    """Average by cell. Only the sums of one outcome, distribution and k are held at a time."""

    def panel_of(own: Batches) -> tuple[str, str, int, list[int]]:
        scenario = scenarios[own.design]
        return scenario.outcome, scenario.distribution, scenario.k, own.tests

    rows: dict[tuple[object, ...], list[dict[str, Any]]] = defaultdict(list)
    for (outcome, distribution, k, tests), members in groupby(batches, panel_of):
        sums: dict[str, Counter[str]] = {cells: Counter() for cells in AVERAGED[outcome]}
        for own in members:
            scenario = scenarios[own.design]
            addends = _addends(own, expected[own.design, tests], scenario.is_in_paper)
            for cells in (cells for cells in sums if scenario.cell in cells):
                sums[cells].update(addends)
        for cells in filter(sums.get, sums):
            keys = {"outcome": outcome, "distribution": distribution, "k": k, "cells": cells}
            rows[*keys.values()] += (keys | row for row in _means(sums[cells], own, config))
    for of_cell in rows.values():
        of_cell.sort(key=lambda row: config.tests.index(row["test"]))
    table = pd.DataFrame(chain.from_iterable(rows.values()))
    return table, table.pop("residuals").dropna().to_dict()


def write_residuals(residuals: Residuals, path: Path | str) -> None:
    """Store the residuals end to end, since tests may have different numbers of batches."""
    with atomic(path) as partial, partial.open("wb") as file:
        np.savez(
            file,
            rows=np.array(list(residuals), np.int64),
            ends=np.cumsum([each.shape[1] for each in residuals.values()], dtype=np.int64),
            residuals=np.hstack([np.empty((2, 0)), *residuals.values()], dtype=np.float32),
        )


def read_residuals(path: Path | str) -> Residuals:
    with np.load(path) as stored:
        parts = np.split(stored["residuals"].astype(float), stored["ends"], axis=1)
        return dict(zip(stored["rows"].tolist(), parts[:-1], strict=True))

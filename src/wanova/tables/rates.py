"""A row for each scenario or design, test and α."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from wanova.catalogue.built_in import BUILT_IN
from wanova.config.model import Config
from wanova.scenarios.grid import Scenario
from wanova.stats.anova import Floats, Summary
from wanova.stats.montecarlo import binomial_mcse

# Each group's size, mean and nominal SD.
Population = Sequence[tuple[int, float, float]]


def scenario_table(scenarios: Sequence[Scenario]) -> pd.DataFrame:
    return pd.DataFrame(scenarios, columns=Scenario._fields)


def design_table(config: Config) -> pd.DataFrame:
    rows = []
    for design in config.designs:
        _, sizes, means, sds = zip(*(own.group() for own in design.groups), strict=True)
        rows.append(
            (
                design.name,
                "power" if len(set(means)) > 1 else "type1",
                len(sizes),
                *("; ".join(f"{x:.15g}" for x in column) for column in (sizes, means, sds)),
                "; ".join(own.shape_label for own in design.groups),
            )
        )
    return pd.DataFrame(rows, columns=["design", "outcome", "k", "sizes", "means", "sds", "shapes"])


def expected_powers(config: Config, populations: Sequence[Population]) -> Floats:
    """By population, test and α. NaN for equal means, and for tests that have no formula."""
    expected = np.full((len(populations), len(config.tests), len(config.alphas)), np.nan)
    by_k: dict[int, list[int]] = {}
    for row, groups in enumerate(populations):
        if len({mean for _, mean, _ in groups}) > 1:
            by_k.setdefault(len(groups), []).append(row)
    for rows in by_k.values():
        n, mean, sd = np.array([populations[row] for row in rows]).transpose(2, 0, 1)
        population = Summary(n, (mean - mean[:, :1]) / sd[:, :1], (sd / sd[:, :1]) ** 2)
        for column, test in enumerate(config.tests):
            if formula := BUILT_IN[test].expected_power:
                for level, alpha in enumerate(config.alphas):
                    expected[rows, column, level] = formula(population, alpha)
    return expected


def rate_table(
    config: Config, keys: pd.DataFrame, rejections: NDArray[np.int64], expected: Floats
) -> pd.DataFrame:
    """`keys` has a row for each first index of the two arrays."""
    row, test, level = np.indices(expected.shape).reshape(3, -1)
    rate, power = rejections.ravel() / config.replications, expected.ravel()
    mcse = binomial_mcse(rate, config.replications)
    return (
        keys.iloc[row]
        .reset_index(drop=True)
        .assign(
            test=pd.Categorical.from_codes(test, config.tests),
            alpha=np.array(config.alphas)[level],
            replications=config.replications,
            rejections=rejections.ravel(),
            rate=rate,
            mcse=mcse,
            expected_power=power,
            consistency=(rate - power) / power,
            consistency_mcse=mcse / power,
        )
    )

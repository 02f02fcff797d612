"""From the chunks to a row for each design, test and α."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from wanova.chunks.inventory import Columns
from wanova.chunks.reading import Reader
from wanova.design.groups import Design
from wanova.engine.batches import batch_edges
from wanova.scenarios.grid import null_twin
from wanova.stats.adjusted_power import LADDER, adjusted_power
from wanova.stats.anova import Floats
from wanova.stats.montecarlo import batch_mcse, binomial_mcse


class Batches(NamedTuple):
    """A design's results come together for tests with the same replications, and so batches."""

    design: int
    tests: list[int]
    sizes: Floats  # by batch
    undefined: Floats  # by test
    rate: Floats  # by test and α
    rates: Floats  # by test, α and batch
    adjusted_power: Floats  # likewise; NaN where there is none


class Rates:
    """The rates of some designs are filled in as their counts are read."""

    def __init__(
        self, designs: Sequence[Design], replications: Mapping[str, int], alphas: tuple[float, ...]
    ) -> None:
        self._designs, self._replications, self._alphas = designs, replications, alphas
        shape = len(designs), len(replications), len(alphas)
        self._rejections = np.zeros(shape, np.int64)
        self._undefined, self._adjusted, self._adjusted_mcse = np.full((3, *shape), np.nan)

    def read(self, chunk_files: Mapping[Path, Columns], *, adjusted: bool) -> Iterator[Batches]:
        """Go through the designs once for each number of replications, and so of batches."""
        twins = [null_twin(design) if adjusted else None for design in self._designs]
        pairs = [
            d for twin, own in zip(twins, self._designs, strict=True) if twin for d in (twin, own)
        ]
        for count in dict.fromkeys(self._replications.values()):
            names = [test for test, own in self._replications.items() if own == count]
            tests = list(map(list(self._replications).index, names))
            reader, sizes = (
                Reader(chunk_files, names, count),
                np.diff(batch_edges(0, count)).astype(float),
            )
            ladders = reader.read(pairs, LADDER)
            for row, (rejections, undefined) in enumerate(reader.read(self._designs, self._alphas)):
                self._rejections[row, tests] = total = rejections.sum(-1)
                self._undefined[row, tests] = undefined[:, None]
                power = np.full(rejections.shape, np.nan)
                if twins[row]:
                    null, effect = next(ladders).rejections, next(ladders).rejections
                    power = adjusted_power(null, effect, sizes, self._alphas)
                    self._adjusted[row, tests] = (power @ sizes / count).clip(0, 1)
                    self._adjusted_mcse[row, tests] = batch_mcse(power, sizes)
                yield Batches(
                    row, tests, sizes, undefined, total / count, rejections / sizes, power
                )

    def table(self) -> pd.DataFrame:
        """Lay out what was read, with each design's place in the list as its rows' index."""
        design, test, level = np.indices(self._rejections.shape).reshape(3, -1)
        replications = np.array(list(self._replications.values()))[test]
        rate = self._rejections.ravel() / replications
        columns = {
            "test": pd.Categorical.from_codes(test, list(self._replications)),
            "alpha": np.array(self._alphas)[level],
            "replications": replications,
            "rejections": self._rejections.ravel(),
            "rate": rate,
            "mcse": binomial_mcse(rate, replications),
            "undefined": self._undefined.ravel(),
            "adjusted_power": self._adjusted.ravel(),
            "adjusted_power_mcse": self._adjusted_mcse.ravel(),
        }
        return pd.DataFrame(columns, design)

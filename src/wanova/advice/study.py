"""A planned study with its sizes left open: its power by formula, and by simulation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wanova.advice.level import DOUBTFUL_Z
from wanova.catalogue.built_in import BUILT_IN
from wanova.design import paper
from wanova.engine.batches import BLOCK
from wanova.stats.anova import Floats, Summary, Values
from wanova.stats.montecarlo import DECISIVE_Z, binomial_mcse

REPLICATIONS = 100_000
# Large designs get fewer replications by default, so that the answer comes in seconds.
MOST_DRAWS = 1_000_000_000
NOTABLE_GAP = 0.01

# Group sizes along the last axis: one design, or many.
Sizes = NDArray[np.int64]


@dataclass(frozen=True)
class Study:
    means: Floats
    sds: Floats
    shape: str
    test: str
    alpha: float
    seed: int
    replications: int | None

    def replications_at(self, sizes: Sizes) -> int:
        affordable = max(BLOCK, int(MOST_DRAWS / sizes.sum()) // BLOCK * BLOCK)
        return self.replications or min(REPLICATIONS, affordable)

    def expected(self, sizes: Sizes | Floats, test: str | None = None) -> Values:
        formula, unit = BUILT_IN[test or self.test].expected_power, self.sds[0]
        assert formula
        population = Summary.of(sizes, (self.means - self.means[0]) / unit, (self.sds / unit) ** 2)
        return formula(population, self.alpha)

    def simulated(self, sizes: Sizes, replications: range, tests: Sequence[str] = ()) -> Floats:
        """The powers, and the Type I errors, each by row of `sizes` and by test.

        All rows share their draws, so that many cost little more than the largest alone.
        """
        from wanova.engine.simulate import count_rejections  # slow, so only once the input is good

        shape = paper.SHAPES.get(self.shape)
        shapes = paper.Distribution("", shape, shape) if shape else paper.DISTRIBUTIONS[self.shape]
        designs = [
            shapes.design(list(zip(row, means.tolist(), self.sds.tolist(), strict=True)))
            for means in (self.means, np.zeros_like(self.means))
            for row in sizes.tolist()
        ]
        tests = tests or [self.test]
        counts = count_rejections(designs, tests, [self.alpha], replications, self.seed)
        return np.asarray(counts.sum((2, 3)) / len(replications)).reshape(2, len(sizes), -1)


def disagrees(simulated: float, expected: float, replications: int) -> bool:
    error = binomial_mcse(expected, replications) + 1 / replications
    return bool(abs(simulated - expected) > max(DECISIVE_Z * error, NOTABLE_GAP))


def falls_short(simulated: float, target: float, replications: int) -> bool:
    doubt = DOUBTFUL_Z * binomial_mcse(target, replications) + 1 / replications
    return bool(simulated < target - doubt)

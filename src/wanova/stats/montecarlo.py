"""Monte Carlo estimates that carry their standard errors through arithmetic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wanova.stats.anova import Floats, Values

FEWEST_BATCHES = 10


def binomial_mcse(rate: Values, replications: Values) -> Values:
    return np.sqrt(rate * (1 - rate) / replications)


def batch_residuals(means: Floats, sizes: Floats) -> Floats | None:
    """Scaled so that their length is the batch-means standard error; None if they are too few."""
    if len(sizes) < FEWEST_BATCHES:
        return None
    deviations = means - (means * sizes).sum(-1, keepdims=True) / sizes.sum()
    return np.asarray(deviations * np.sqrt(sizes / sizes.sum() / (len(sizes) - 1)))


@dataclass(frozen=True)
class Estimate:
    """A simulated value.

    Scenarios share draws and tests share data sets, so variances must not be added. The
    residuals of the batches combine like the values themselves, and so carry every correlation.
    Without them the error is `bound`, the sum of the errors, which no correlation can exceed.
    """

    value: float
    bound: float
    residuals: Floats | None = None

    @property
    def mcse(self) -> float:
        return self.bound if self.residuals is None else math.sqrt((self.residuals**2).sum())

    def __add__(self, other: "Estimate | float") -> "Estimate":
        if not isinstance(other, Estimate):
            return Estimate(self.value + other, self.bound, self.residuals)
        residuals = None
        if self.residuals is not None and other.residuals is not None:
            residuals = self.residuals + other.residuals
        return Estimate(self.value + other.value, self.bound + other.bound, residuals)

    def __mul__(self, factor: float) -> "Estimate":
        residuals = None if self.residuals is None else self.residuals * factor
        return Estimate(self.value * factor, self.bound * abs(factor), residuals)

    def __sub__(self, other: "Estimate | float") -> "Estimate":
        return self + other * -1

    def __abs__(self) -> "Estimate":
        return self * math.copysign(1, self.value)


def weighted_average(estimates: Sequence[Estimate], weights: Sequence[float]) -> Estimate:
    first, *rest = (e * (w / sum(weights)) for e, w in zip(estimates, weights, strict=True))
    return sum(rest, first)

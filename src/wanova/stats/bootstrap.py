"""W with a p-value from resampling, which assumes no shape.

A group's resamples follow from its key alone. The compiled path can thus draw the same ones, and
draw them once for all designs that share the group.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.stats.anova import TIE, Floats, Summary, Values, centred, welch
from wanova.stats.data_sets import DataSets, group_variance

RESAMPLES = 199
# The variance of a constant resample, as a share of its group's. W* is then at its limit for a
# variance of 0: finite with one constant group, and beyond any W with two that differ.
VANISHING = 1e-18
# Scores that are resampled at once, unless one resample is more.
SLAB = 2**16

U64 = np.uint64
# Of a congruential generator modulo 2⁶⁴, whose high bits are used (Steele and Vigna, 2022).
MULTIPLIER = U64(0xF1357AEA2E62A9C5)


def first_state(key: Values, resample: Values) -> Values:
    """Where a resample's generator starts: that term of the key's SplitMix64 sequence, made odd."""
    z = key + (resample + U64(1)) * U64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> U64(30))) * U64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> U64(27))) * U64(0x94D049BB133111EB)
    return (z ^ (z >> U64(31))) | U64(1)


def pick(state: Values, n: Values) -> Values:
    """One of n places."""
    return ((state >> U64(32)) * n) >> U64(32)


def resample(scores: Floats, keys: NDArray[np.uint64], which: range) -> Floats:
    """From (R, n) scores and their R keys, (R, resamples, n) scores."""
    rows, n = scores.shape
    first = first_state(keys[:, None], np.array(which, dtype=U64))
    powers = np.cumprod(np.append(U64(1), np.full(n - 1, MULTIPLIER)))
    places = pick(first[..., None] * powers, U64(n)).view(np.int64)
    return np.asarray(scores.take(places + n * np.arange(rows)[:, None, None]))


def least_tie(w: Values) -> Values:
    """The smallest W* that counts as reaching W. On a rating scale they are often equal, or 0."""
    return w * (1 - TIE) - TIE**2


class Resampled(NamedTuple):
    statistic: Values
    reached: Values  # the number of W* ≥ W
    resamples: int

    @property
    def p(self) -> Values:
        # A quotient is rounded as a typed decimal is, so that 10/200 equals 0.05.
        p = (1 + self.reached) / (1 + self.resamples)
        return np.where(np.isfinite(self.statistic), p, np.nan)

    def rejects(self, alpha: Values) -> Values:
        return self.p <= alpha


def _resampled_welch(groups: DataSets, residuals: list[Floats], which: range) -> Values:
    """W*, by data set and resample."""
    mean, variance = np.empty((2, len(residuals), len(groups.keys), len(which)))
    for j, group in enumerate(residuals):
        scores = resample(group, groups.keys[:, j], which)
        mean[j], variance[j] = scores.mean(-1), group_variance(scores)
    variance = np.maximum(variance, VANISHING * groups.variance.T[..., None])
    summary = Summary.of(groups.n, np.moveaxis(mean, 0, -1), np.moveaxis(variance, 0, -1))
    return welch(summary).statistic


def bootstrap_welch(groups: DataSets, resamples: int = RESAMPLES) -> Resampled:
    """Centre each group on its mean, resample within groups, and see how often W is reached."""
    w = welch(groups.summary).statistic
    residuals = [centred(group) for group in groups.scores]
    step = max(1, SLAB // sum(group.size for group in residuals))
    reached = np.zeros(len(w), np.int64)
    for first in range(0, resamples, step):
        w_star = _resampled_welch(groups, residuals, range(first, min(first + step, resamples)))
        reached += (w_star >= least_tie(w)[:, None]).sum(-1)
    return Resampled(w, reached, resamples)

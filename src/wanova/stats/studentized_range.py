"""The range of k normal scores over an independent estimate of their SD.

SciPy has it, but takes a second to import it and invert it a few times. Both integrands are smooth
and vanish at the ends, so the trapezoid rule gives ten digits on a coarse grid.
"""

import math

import numpy as np
from scipy import special

from wanova.stats.anova import Floats

LARGEST_SCORES = np.arange(-8, 14, 0.25)
# Integrands are followed until they have fallen by e to this power.
DEPTH = 30
HALVINGS = 40


def _range_tail(width: Floats, k: int) -> Floats:
    """Given the largest score z, not all of the others lie within `width` below it."""
    z = LARGEST_SCORES
    below = special.ndtr(z)
    with np.errstate(divide="ignore"):
        log_all_within = (k - 1) * np.log1p(-special.ndtr(z - width[:, None]) / below)
    density = np.exp(-(z**2) / 2) * below ** (k - 1)
    return np.asarray(-np.expm1(log_all_within) @ density / density.sum())


def upper_tail(q: float, k: int, df: float) -> float:
    """The range's tail, averaged over x, the log of the estimated SD."""
    spread = 1 / math.sqrt(2 * df)
    reach = math.sqrt(2 * DEPTH + 2 * k) * spread
    grid = np.arange(-reach - DEPTH / df, min(reach, 3.5), min(0.08, spread / 2))
    # A large q is reached where the estimate is small.
    shifted = grid - math.log(math.hypot(1, q * spread))

    def density(x: Floats) -> Floats:
        return np.exp(df * (x - np.expm1(2 * x) / 2))

    tail = density(shifted) @ _range_tail(q * np.exp(shifted), k) / density(grid).sum()
    return min(1.0, float(tail))


def critical_range(alpha: float, k: int, df: float) -> float:
    """It lies between the value for one pair and Bonferroni's for all pairs."""
    low, high = (-math.sqrt(2) * special.stdtrit(df, alpha / m) for m in (2, k * (k - 1)))
    for _ in range(HALVINGS):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if upper_tail(middle, k, df) > alpha else (low, middle)
    return float(low)

"""Bounds on the critical value, so that a p-value is needed only for a close call.

W and F* have another df2 in every data set. The reciprocal of the critical value is a smooth,
bounded function of x = 1/df2, and a parabola follows it closely. A statistic that clears the
parabola by more than the parabola's worst error has the decision of p < α for certain.
"""

from functools import cache

import numpy as np
from numpy.polynomial import polynomial

from wanova.stats.anova import f_critical

NODES = 129
# Sixteen single-precision roundings; the kernel's comparison makes at most ten.
ROUNDING = 2.0**-20


@cache
def bracket(k: int, total: int, smallest: int, alpha: float) -> tuple[float, ...]:
    """The two intercepts, slope and curvature of parabolas below and above the reciprocal."""
    # For all three tests, df2 lies between the smallest group's n − 1 and N − k.
    x = np.linspace(1 / (total - k), 1 / (smallest - 1), NODES)
    reciprocal = 1 / f_critical(k - 1, 1 / x, alpha)
    coefficients = np.linalg.lstsq(polynomial.polyvander(x, 2), reciprocal)[0]
    error = reciprocal - polynomial.polyval(x, coefficients)
    # Between two nodes the error can exceed theirs by about an eighth of its second difference.
    between = np.abs(np.diff(error, 2)).max()
    rounding = ROUNDING * polynomial.polyval(x[-1], np.abs(coefficients))
    margin = np.abs(error).max() + between + rounding
    intercept, slope, curvature = coefficients
    return intercept - margin, intercept + margin, slope, curvature

"""How skewed a shape is, for advice that depends on it."""

import math
from functools import cache

import numpy as np

from wanova.design.groups import Shape
from wanova.stats.shapes import scipy_distribution, skew_normal_moments


@cache
def absolute_skewness(shape: Shape) -> float:
    """0 for a symmetric shape, and infinite for any other that has no third moment."""
    match shape.family:
        case "normal" | "laplace" | "mixed_normal":
            return 0.0
        case "exponential":
            return 2.0
        case "skew_normal":
            xi = dict(shape.parameters)["xi"]
            mean, sd = skew_normal_moments(xi)
            third = 2 * math.sqrt(2 / math.pi) * (xi**4 - xi**-4) / (xi + 1 / xi)
            return round(abs((third - mean**3) / sd**3 - 3 * mean / sd), 9)
    frozen, mean, sd = scipy_distribution(shape)
    tails = np.array([0.001, 0.1, 0.3])
    if np.allclose((frozen.ppf(tails) + frozen.isf(tails) - 2 * mean) / sd, 0, atol=1e-6):
        return 0.0
    skewness = abs(float(frozen.stats("s")))
    return math.inf if math.isnan(skewness) else round(skewness, 9)

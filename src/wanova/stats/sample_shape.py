"""A sample's skewness and kurtosis, bias-corrected as in SPSS, and a test of the skewness."""

import numpy as np
from scipy import special

from wanova.stats.anova import Floats, Values


def skewness(z: Floats) -> Values:
    """From scores less their mean, over their SD, along the last axis."""
    n = z.shape[-1]
    return (z**3).sum(-1) * n / ((n - 1) * (n - 2))


def excess_kurtosis(z: Floats) -> Values:
    n = z.shape[-1]
    return ((z**4).sum(-1) * n * (n + 1) / (n - 1) - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3))


def skewness_se(n: Values) -> Values:
    """The exact standard error of the bias-corrected skewness of n normal scores."""
    return np.sqrt(6 * n * (n - 1) / ((n - 2) * (n + 1) * (n + 3)))


def skewness_p(observed: Floats, n: Floats) -> Values:
    """For all groups along the last axis together. Skew in opposite directions adds up too."""
    return special.chdtrc(n.shape[-1], ((observed / skewness_se(n)) ** 2).sum(-1))

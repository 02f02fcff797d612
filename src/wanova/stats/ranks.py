"""Kruskal and Wallis's test, which asks whether one group tends to outrank the others."""

from collections.abc import Sequence

import numpy as np

from wanova.stats.anova import ChiSquare, Floats, weighted_squares


def kruskal_wallis(scores: Sequence[Floats]) -> ChiSquare:
    """H is the ranks' squares between groups over their variance, which corrects for ties."""
    from scipy.stats import rankdata  # a second to import

    n = np.array([group.shape[-1] for group in scores])
    ranks = rankdata(np.concatenate(scores, -1), axis=-1)
    mean_ranks = np.add.reduceat(ranks, n.cumsum() - n, -1) / n
    between = weighted_squares(n.astype(float), mean_ranks)
    return ChiSquare(between / ranks.var(-1, ddof=1), len(n) - 1)

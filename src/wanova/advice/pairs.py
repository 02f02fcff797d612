"""Games and Howell's comparisons of each pair of groups."""

import math
import warnings
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import interpolate, stats

from wanova.advice.descriptives import Groups
from wanova.stats.anova import Floats, Summary, welch

# Each p-value is a numerical double integral.
MOST_GROUPS_PAIRED = 30
QUANTILE_NODES = 16


@dataclass(frozen=True)
class Pair:
    """Group `a` minus group `b`. `d` is the difference over the root of the mean variance."""

    a: str
    b: str
    diff: float
    se: float | None = None
    t: float | None = None
    df: float | None = None
    p: float | None = None
    ci_low: float | None = None
    ci_high: float | None = None
    d: float | None = None
    undefined: str | None = None


def _range_quantiles(level: float, k: int, dfs: Floats) -> Floats:
    """SciPy's studentized range is slow to invert, so many quantiles are interpolated in 1/df."""
    distinct, which = np.unique(dfs, return_inverse=True)
    if len(distinct) <= QUANTILE_NODES or distinct[-1] - distinct[0] < 1e-6:
        return np.asarray(stats.studentized_range.ppf(level, k, distinct)[which])
    low, high = 1 / distinct[-1], 1 / distinct[0]
    nodes = low + (high - low) * (1 + np.polynomial.chebyshev.chebpts2(QUANTILE_NODES)) / 2
    logs = np.log(stats.studentized_range.ppf(level, k, 1 / nodes))
    return np.asarray(np.exp(interpolate.BarycentricInterpolator(nodes, logs, rng=0)(1 / dfs)))


def _fault(groups: Groups, pair: list[int]) -> str | None:
    for j in pair:
        if groups.summary.n[j] < 2:
            return f"group {groups.labels[j]!r} has only one score"
    return None if groups.summary.variance[pair].any() else "neither group has any variance"


def _welch_df(pair: Summary) -> float:
    if pair.variance.all():
        return float(welch(pair).df2)
    return float(pair.n[pair.variance.argmax()] - 1)


def games_howell(groups: Groups, alpha: float) -> list[Pair]:
    (n, mean, variance), k, unit = groups.summary, len(groups.labels), groups.unit
    faults = {pair: _fault(groups, list(pair)) for pair in combinations(range(k), 2)}
    dfs = {
        pair: _welch_df(Summary(*(column[list(pair)] for column in groups.summary)))
        for pair, fault in faults.items()
        if not fault
    }
    pairs = []
    with warnings.catch_warnings(action="ignore"):
        found = _range_quantiles(1 - alpha, k, np.array(list(dfs.values())))
        quantiles = dict(zip(dfs, found, strict=True))
        for (i, j), fault in faults.items():
            a, b, diff = groups.labels[i], groups.labels[j], float(mean[i] - mean[j])
            if fault:
                pairs.append(Pair(a, b, diff * unit, undefined=fault))
                continue
            se, df = math.sqrt(variance[i] / n[i] + variance[j] / n[j]), dfs[i, j]
            p = float(stats.studentized_range.sf(abs(diff) / se * math.sqrt(2), k, df))
            reach = float(quantiles[i, j]) * se / math.sqrt(2)
            interval = (diff - reach) * unit, (diff + reach) * unit
            d = diff / math.sqrt((variance[i] + variance[j]) / 2)
            pairs.append(Pair(a, b, diff * unit, se * unit, diff / se, df, p, *interval, d))
    return pairs

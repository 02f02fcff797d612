"""The data sets that the kernel leaves open: the statistic in double precision, and a p-value."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from wanova.engine.f_ratios import Sums, add_group, no_groups
from wanova.engine.lanes import LANES
from wanova.engine.layout import Groups
from wanova.engine.work import Integers
from wanova.stats.anova import Floats

# Bounds the memory where every call is close, as in designs that singles cannot hold.
AT_ONCE = 2_000

# The designs, tests and replications of some close calls.
Calls = tuple[Integers, Integers, Integers]


def one_by_one(close_calls: Integers) -> Iterator[Calls]:
    """Unpack the kernel's list, which has a bit for each lane, into single data sets."""
    for start in range(0, len(close_calls), AT_ONCE):
        design, test, low, bits = close_calls[start : start + AT_ONCE].T
        call, lane = np.nonzero(bits[:, None] & 1 << np.arange(LANES))
        yield design[call], test[call], low[call] + lane


@np.errstate(all="ignore")
def p_values(groups: Groups, edges: Integers, standardised: Floats, calls: Calls) -> Floats:
    """Compute each close call's p-value, which is NaN where the test is undefined.

    Where rounding makes scores equal, p can fall exactly on α. The order of these operations then
    decides, so it is part of what keeps a seed's counts the same.
    """
    (design, test, replication), sizes = calls, groups["n"].astype(float)
    first, last = edges[design], edges[design + 1] - 1
    k, n = last - first + 1, sizes[last]
    total = np.add.reduceat(sizes, edges[:-1])[design]
    leading, per_df = total - n, 1 / (n - 1)

    def moments(g: Integers) -> tuple[Floats, Floats]:
        (z_mean, z_variance), sd = standardised[:, groups["row"][g], replication], groups["sd"][g]
        return groups["mean"][g] + sd * z_mean, sd * sd * z_variance

    before = leading_per_df = np.zeros(len(design))
    s = no_groups(before)
    for position in range(k.max() - 1):
        g = np.minimum(first + position, last)
        s = Sums(*np.where(g < last, add_group(s, sizes[g], *moments(g), before, leading), s))
        before = before + sizes[g]
        leading_per_df = leading_per_df + (g < last) / (sizes[g] - 1)

    m, v = moments(last)
    b = s.b + leading * n / total * (m - s.grand_mean) ** 2
    f = (total - k) / (k - 1) * b / (s.within + (n - 1) * v), 1 / (total - k)

    common = 1 / (s.w * v + n)
    per_w, h = v * common, n * common  # 1/Σw, and the last group's share of Σw
    q = s.q + s.w * h * (m - s.welch_mean) ** 2
    t = leading_per_df - per_w * (2 * s.w_nu - per_w * s.ww_nu) + per_df * (1 - h) ** 2
    welch = q / (k - 1 + 2 * (k - 2) / (k + 1) * t), 3 / (k * k - 1) * t

    per_nd = 1 / (s.rv + n * s.v + leading * v)
    squares = s.rrvv_nu + 2 * n * s.rvv_nu + n * n * s.vv_nu + leading**2 * per_df * v**2
    brown_forsythe = total * b * per_nd, squares * per_nd**2

    statistic, x = np.array([f, welch, brown_forsythe])[test, :, np.arange(len(test))].T
    return np.asarray(special.fdtrc(k - 1, 1 / x, statistic))

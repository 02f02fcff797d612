"""The hot loop: F, W and F* for every design and replication. `stats.anova` is its plain twin.

The loops over `i` run across replications and have no branches, so they compile to vector
instructions. The sums over all groups but the last are kept from one design to the next.
"""

import numpy as np
from numpy.typing import NDArray

from wanova.engine.compiler import compiled, helper
from wanova.engine.layout import Layout
from wanova.stats.anova import Floats

TESTS = ("f", "welch", "brown_forsythe")
F, WELCH, BROWN_FORSYTHE = range(3)

# Replications at a time: the working arrays then fit in the fastest cache.
TILE = 192

# Where each running sum starts in the flat working array. Fixed offsets show the compiler
# that the sums do not overlap. With ν = n − 1, w = n/v, and r the size of the other leading
# groups together, so that F*'s d is (r + last n) v/N:
(
    GRAND_MEAN,  # the mean of the means, weighted by n
    B,  # the squares about it
    WELCH_MEAN,  # the mean of the means, weighted by w
    Q,  # the squares about it
    W,  # Σw
    W_NU,  # Σw/ν
    WW_NU,  # Σw²/ν
    WITHIN,  # Σνv
    V,  # Σv
    RV,  # Σrv
    VV_NU,  # Σv²/ν
    RVV_NU,  # Σrv²/ν
    RRVV_NU,  # Σr²v²/ν
    STATISTIC,
) = range(0, 14 * TILE, TILE)
INVERSE_DF2 = STATISTIC + len(TESTS) * TILE
WORK_SIZE = INVERSE_DF2 + len(TESTS) * TILE

# Screening runs in single precision, at twice the speed; the brackets allow for its rounding.
Single = np.float32
Bracket = tuple[Single, Single, Single, Single]
# Design, test, index of α, statistic, 1/df2.
CloseCall = tuple[int, int, int, float, float]


@helper
def _add_leading_group(
    work: Floats,
    z: Floats,
    z_variance: Floats,
    group: tuple[float, float, float],
    before: float,
    leading: float,
) -> None:
    """`before` is the size of the groups already added, `leading` that of all but the last."""
    n, mu, sd = group
    share, per_df, r = n / (before + n), 1 / (n - 1), leading - n
    for i in range(z.size):
        m, v = mu + sd * z[i], sd * sd * z_variance[i]
        w = n / v
        step = m - work[GRAND_MEAN + i]
        work[GRAND_MEAN + i] += share * step
        work[B + i] += before * share * step * step
        h = w / (work[W + i] + w)
        step = m - work[WELCH_MEAN + i]
        work[WELCH_MEAN + i] += h * step
        work[Q + i] += work[W + i] * h * step * step
        work[W + i] += w
        work[W_NU + i] += w * per_df
        work[WW_NU + i] += w * w * per_df
        work[WITHIN + i] += (n - 1) * v
        work[V + i] += v
        work[RV + i] += r * v
        work[VV_NU + i] += v * v * per_df
        work[RVV_NU + i] += v * v * (r * per_df)
        work[RRVV_NU + i] += v * v * (r * r * per_df)


@helper
def _finish_with_last_group(
    work: Floats,
    z: Floats,
    z_variance: Floats,
    group: tuple[float, float, float],
    k: int,
    leading: float,
    leading_per_df: float,
) -> None:
    """Write the statistics and their 1/df2. `leading_per_df` is Σ1/ν over the other groups."""
    n, mu, sd = group
    total, per_df = leading + n, 1 / (n - 1)
    for i in range(z.size):
        m, v = mu + sd * z[i], sd * sd * z_variance[i]
        b = work[B + i] + leading * n / total * (m - work[GRAND_MEAN + i]) ** 2
        within = work[WITHIN + i] + (n - 1) * v
        work[STATISTIC + F * TILE + i] = (total - k) / (k - 1) * b / within
        work[INVERSE_DF2 + F * TILE + i] = 1 / (total - k)

        per_nd = 1 / (work[RV + i] + n * work[V + i] + leading * v)  # 1/(N D)
        squares = work[RRVV_NU + i] + 2 * n * work[RVV_NU + i] + n * n * work[VV_NU + i]
        squares += leading**2 * per_df * v**2
        work[STATISTIC + BROWN_FORSYTHE * TILE + i] = total * b * per_nd
        work[INVERSE_DF2 + BROWN_FORSYTHE * TILE + i] = squares * per_nd**2

        common = 1 / (work[W + i] * v + n)
        per_w, h = v * common, n * common  # 1/Σw, and the last group's share of Σw
        q = work[Q + i] + work[W + i] * h * (m - work[WELCH_MEAN + i]) ** 2
        t = leading_per_df - per_w * (2 * work[W_NU + i] - per_w * work[WW_NU + i])
        t += per_df * (1 - h) ** 2
        work[STATISTIC + WELCH * TILE + i] = q / (k - 1 + 2 * (k - 2) / (k + 1) * t)
        work[INVERSE_DF2 + WELCH * TILE + i] = 3 / (k * k - 1) * t


@helper
def _versus_critical(statistic: Single, x: Single, bracket: Bracket) -> tuple[bool, bool]:
    """Whether the statistic is surely, and whether it is possibly, beyond the critical value."""
    low, high, linear, square = bracket
    curve, one = x * (linear + x * square), Single(1)
    return bool(statistic * (low + curve) > one), bool(statistic * (high + curve) > one)


@compiled
def count_f_ratios(
    layout: Layout,
    z_mean: Floats,
    z_variance: Floats,
    start: int,
    stop: int,
    brackets: NDArray[Single],
    counts: NDArray[np.int64],
) -> list[CloseCall]:
    """Add sure rejections to `counts[design, test, α]`, and return the close calls."""
    close_calls = []
    work, screen = np.empty(WORK_SIZE), np.empty(2 * TILE, Single)
    for low in range(start, stop, TILE):
        high = min(low + TILE, stop)
        width = high - low
        leading = leading_per_df = 0.0
        for design in range(len(counts)):
            first, last = layout.first[design], layout.first[design + 1] - 1
            if not layout.leads_as_before[design]:
                before = leading = leading_per_df = 0.0
                for g in range(first, last):
                    leading += layout.n[g]
                    leading_per_df += 1 / (layout.n[g] - 1)
                for i in range(STATISTIC):
                    work[i] = 0.0
                for g in range(first, last):
                    row, group = layout.row[g], (layout.n[g], layout.mean[g], layout.sd[g])
                    z, variance = z_mean[row][low:high], z_variance[row][low:high]
                    _add_leading_group(work, z, variance, group, before, leading)
                    before += layout.n[g]
            row, group = layout.row[last], (layout.n[last], layout.mean[last], layout.sd[last])
            z, variance = z_mean[row][low:high], z_variance[row][low:high]
            k = last - first + 1
            _finish_with_last_group(work, z, variance, group, k, leading, leading_per_df)

            for test in range(len(TESTS)):
                at, x_at = STATISTIC + test * TILE, INVERSE_DF2 + test * TILE
                for i in range(TILE):
                    screen[i] = work[at + i] if i < width else 0.0
                    screen[TILE + i] = work[x_at + i]
                for level in range(counts.shape[2]):
                    values = brackets[design, level]
                    bracket = (values[0], values[1], values[2], values[3])
                    sure = possible = np.int32(0)
                    for i in range(TILE):
                        surely, possibly = _versus_critical(screen[i], screen[TILE + i], bracket)
                        sure, possible = np.int32(sure + surely), np.int32(possible + possibly)
                    counts[design, test, level] += sure
                    for i in range(width if possible > sure else 0):
                        surely, possibly = _versus_critical(screen[i], screen[TILE + i], bracket)
                        if possibly and not surely:
                            close_calls.append((design, test, level, work[at + i], work[x_at + i]))
    return close_calls

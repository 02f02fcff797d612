"""The loop for James's and Alexander and Govern's tests; `stats.second_order` is its twin."""

import numpy as np
from numpy.typing import NDArray

from wanova.engine.compiler import compiled, helper
from wanova.engine.layout import Layout
from wanova.stats import second_order
from wanova.stats.anova import Floats

TESTS = ("james", "alexander_govern")
JAMES, ALEXANDER_GOVERN = range(2)

TILE = 256
# Where each sum starts in the flat working array; see `kernel`.
W, WELCH_MEAN, T_SQUARED, Q, A, R11, R12, R21, R22, R23, WORK_SIZE = range(0, 11 * TILE, TILE)

james_series = helper(second_order.james_series)
squared_normal_score = helper(second_order.squared_normal_score)


@compiled
def count_second_order(
    layout: Layout,
    z_mean: Floats,
    z_variance: Floats,
    start: int,
    stop: int,
    chi_square_critical: Floats,
    counts: NDArray[np.int64],
) -> None:
    """Add rejections to `counts[design, test, α]`."""
    for low in range(start, stop, TILE):
        high = min(low + TILE, stop)
        width = min(high - low, TILE)
        for design in range(len(counts)):
            first, end = layout.first[design], layout.first[design + 1]
            work = np.zeros(WORK_SIZE)
            for g in range(first, end):
                n, mu, sd = layout.n[g], layout.mean[g], layout.sd[g]
                z, variance = z_mean[layout.row[g]][low:high], z_variance[layout.row[g]][low:high]
                for i in range(width):
                    w = n / (sd * sd * variance[i])
                    work[W + i] += w
                    work[WELCH_MEAN + i] += w * (mu + sd * z[i])
            r10 = r20 = 0.0
            for g in range(first, end):
                n, mu, sd = layout.n[g], layout.mean[g], layout.sd[g]
                z, variance = z_mean[layout.row[g]][low:high], z_variance[layout.row[g]][low:high]
                per_df = 1 / (n - 1)
                r10, r20 = r10 + per_df, r20 + per_df**2
                for i in range(width):
                    w = n / (sd * sd * variance[i])
                    h = w / work[W + i]
                    t_squared = w * (mu + sd * z[i] - work[WELCH_MEAN + i] / work[W + i]) ** 2
                    work[Q + i] += t_squared
                    work[T_SQUARED + i] = t_squared
                    work[R11 + i] += h * per_df
                    work[R12 + i] += h**2 * per_df
                    work[R21 + i] += h * per_df**2
                    work[R22 + i] += h**2 * per_df**2
                    work[R23 + i] += h**3 * per_df**2
                # Apart, because the logarithm would keep the loop above from being vectorised.
                for i in range(width):
                    work[A + i] += squared_normal_score(work[T_SQUARED + i], n - 1)
            for level in range(counts.shape[2]):
                c = chi_square_critical[design, level]
                by_james = by_alexander_govern = 0
                for i in range(width):
                    r1 = (r10, work[R11 + i], work[R12 + i])
                    r2 = (r20, work[R21 + i], work[R22 + i], work[R23 + i])
                    by_james += work[Q + i] > james_series(c, end - first, r1, r2)
                    by_alexander_govern += work[A + i] > c
                counts[design, JAMES, level] += by_james
                counts[design, ALEXANDER_GOVERN, level] += by_alexander_govern

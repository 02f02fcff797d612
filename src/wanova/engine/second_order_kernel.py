"""The loop for James's and Alexander and Govern's tests; `stats.second_order` is its twin.

Their critical values need no p-value, so all is in double precision and no call is close.
"""

from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled, helper, keep_loops_rolled
from wanova.engine.kernel import lanes_from
from wanova.engine.lanes import LANES, count_bits, filled, load, store
from wanova.engine.layout import Layout
from wanova.engine.work import Integers
from wanova.stats import second_order
from wanova.stats.anova import Floats

TESTS = ("james", "alexander_govern")

james_series = helper(second_order.james_series)
squared_normal_score = helper(second_order.squared_normal_score)


@compiled
def count_second_order(
    layout: Layout,
    runs: Integers,
    chi_square_critical: Floats,
    z_mean: Floats,
    z_variance: Floats,
    cuts: Integers,
    columns: Integers,
    counts: Integers,
    weights: Floats,
    group_means: Floats,
) -> None:
    """As `kernel.screen_f_ratios`. The last two are room for the lanes of each group."""
    keep_loops_rolled()
    first, _, rows, sizes, means, sds = layout
    james, alexander_govern, zero = columns[0], columns[1], filled(0.0)
    levels = chi_square_critical.shape[1]
    for run in range(len(runs) - 1):
        k = first[runs[run] + 1] - first[runs[run]]
        for piece in range(len(cuts) - 1):
            for start in range(cuts[piece], cuts[piece + 1], LANES):
                low, live = lanes_from(start, cuts[piece + 1])
                for design in range(runs[run], runs[run + 1]):
                    for j in range(0 if design == runs[run] else k - 1, k):
                        g = first[design] + j
                        at, sd = rows[g] * BLOCK + low, sds[g]
                        store(weights, j * LANES, sizes[g] / (sd * sd * load(z_variance, at)))
                        store(group_means, j * LANES, means[g] + sd * load(z_mean, at))
                    total = weighted = zero
                    for j in range(k):
                        w = load(weights, j * LANES)
                        total, weighted = total + w, weighted + w * load(group_means, j * LANES)
                    centre = weighted / total

                    if james >= 0:
                        q = r11 = r12 = r21 = r22 = r23 = zero
                        r10, r20, per_total = 0.0, 0.0, 1 / total
                        for j in range(k):
                            w, per_df = load(weights, j * LANES), 1 / (sizes[first[design] + j] - 1)
                            q = q + w * (load(group_means, j * LANES) - centre) ** 2
                            h = w * per_total
                            u = h * per_df
                            r10, r11, r12 = r10 + per_df, r11 + u, r12 + u * h
                            r20, r21 = r20 + per_df**2, r21 + u * per_df
                            r22, r23 = r22 + u * u, r23 + u * u * h
                        for level in range(levels):
                            c = chi_square_critical[design, level]
                            critical = james_series(c, k, (r10, r11, r12), (r20, r21, r22, r23))
                            counts[piece, design, james, level] += count_bits(live & (q > critical))
                        counts[piece, design, james, levels] += count_bits(live & ~(q == q))

                    if alexander_govern >= 0:
                        a = zero
                        for j in range(k):
                            step = load(group_means, j * LANES) - centre
                            t_squared = load(weights, j * LANES) * step**2
                            a = a + squared_normal_score(t_squared, sizes[first[design] + j] - 1)
                        for level in range(levels):
                            found = count_bits(live & (a > chi_square_critical[design, level]))
                            counts[piece, design, alexander_govern, level] += found
                        undefined = count_bits(live & ~(a == a))
                        counts[piece, design, alexander_govern, levels] += undefined

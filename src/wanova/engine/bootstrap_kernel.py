"""The bootstrap of W. Each row is resampled once, for all the designs that share it."""

import numpy as np
from numpy.typing import NDArray

from wanova.engine.compiler import compiled, helper
from wanova.engine.ratio_kernels import welch, welch_sums, welch_terms
from wanova.engine.samples import Groups, Outcomes, Sample
from wanova.engine.work import Integers
from wanova.stats import bootstrap
from wanova.stats.anova import Floats
from wanova.stats.bootstrap import MULTIPLIER, RESAMPLES, U64, VANISHING

# Rows times replications whose resampled moments are held at once: 13 MB.
TILE = 4096
# A few more resamples are drawn than are used, so that they fill whole vector registers.
LANES = RESAMPLES + -RESAMPLES % 16

_first_state, _pick = helper(bootstrap.first_state), helper(bootstrap.pick)


@compiled
def _resample(
    residuals: Floats, variance: Floats, keys: NDArray[np.uint64], row: int, moments: Floats
) -> None:
    """Fill `moments[replication, :, row]` with each resample's mean and precision."""
    size, n = residuals.shape
    state, place = np.empty(LANES, U64), np.empty(LANES, np.uint32)
    first, drawn, total, squares = (
        np.empty(LANES),
        np.empty(LANES),
        np.empty(LANES),
        np.empty(LANES),
    )
    for i in range(size):
        # Sums run from the first score, so that a constant resample has a variance of exactly 0.
        for b in range(LANES):
            state[b] = _first_state(keys[i], U64(b))
            first[b], total[b], squares[b] = residuals[i, _pick(state[b], U64(n))], 0, 0
        # Three loops, because looking scores up would keep the others from being vectorised.
        for _ in range(n - 1):
            for b in range(LANES):
                state[b] *= MULTIPLIER
                place[b] = _pick(state[b], U64(np.uint32(n)))
            for b in range(LANES):
                drawn[b] = residuals[i, place[b]]
            for b in range(LANES):
                total[b] += drawn[b] - first[b]
                squares[b] += (drawn[b] - first[b]) ** 2
        least = (n - 1) * VANISHING * variance[i]
        for b in range(LANES):
            moments[i, 0, row, b] = first[b] + total[b] / n
            moments[i, 1, row, b] = (n - 1) / max(squares[b] - total[b] ** 2 / n, least)


@compiled
def _observed(groups: Groups, edges: Integers, mean: Floats, precision: Floats) -> Floats:
    """W, by design and replication."""
    w = np.empty((len(edges) - 1, mean.shape[1]))
    for design in range(len(w)):
        for i, value in enumerate(
            welch(groups[edges[design] : edges[design + 1]], mean, precision)[0]
        ):
            w[design, i] = value
    return w


@compiled
def _count_reaching(
    groups: Groups, edges: Integers, leads: Integers, moments: Floats, least: Floats, out: Outcomes
) -> None:
    """For each design and replication, the number of W* that reach `least`."""
    for i in range(len(moments)):
        mean, precision = moments[i, 0], moments[i, 1]
        for lead in range(len(leads) - 1):
            own = groups[edges[leads[lead]] : edges[leads[lead] + 1]]
            sums, k = welch_sums(own, mean, precision), len(own)
            for design in range(leads[lead], leads[lead + 1]):
                g, bar, reached = groups[edges[design + 1] - 1], least[design, i], 0
                row, weight, sd, per_df = g.row, g.n / g.sd**2, g.sd, 1 / (g.n - 1)
                for b in range(LANES):
                    last = sd * mean[row, b], weight * precision[row, b], per_df
                    q, divisor, _ = welch_terms(sums, b, k, last)
                    reached += (q >= bar * divisor) & (b < RESAMPLES)
                out[design, i] = reached


def bootstrap_welch(sample: Sample, levels: Floats) -> Outcomes:
    shared, outcomes, (mean, variance) = sample.shared, sample.blank_outcomes(), sample.moments
    about_zero = shared.groups.copy()
    about_zero["mean"] = 0
    by_reached = bootstrap.Resampled(0.0, np.arange(RESAMPLES + 1), RESAMPLES)
    outcome_of = by_reached.rejects(levels[:, None]).sum(0)
    step = max(1, TILE // len(shared.rows))
    room = np.empty((step, 2, len(shared.rows), LANES))
    for low in range(0, sample.size, step):
        tile, moments = slice(low, low + step), room[: sample.size - low]
        for row, (scores, keys) in enumerate(zip(sample.scores, sample.keys, strict=True)):
            residuals = np.subtract(scores[:, tile].T, mean[row, tile, None], order="C")
            _resample(residuals, variance[row, tile], keys[tile], row, moments)
        w = _observed(shared.groups, shared.edges, mean[:, tile].copy(), 1 / variance[:, tile])
        least = bootstrap.least_tie(w)
        reached = np.empty(least.shape, np.int16)
        _count_reaching(about_zero, shared.edges, shared.leads, moments, least, reached)
        outcomes[:, tile] = outcome_of[reached]
    return outcomes

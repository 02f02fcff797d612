"""Kernels for Mehrotra's test, and for F or W as Levene's test chooses.

Moments come standardised, by row and data set. The loops over `i` run across data sets and have
no branches, so they compile to vector instructions.
"""

import numpy as np

from wanova.engine.compiler import compiled, helper
from wanova.engine.f_table import FTable
from wanova.engine.samples import Groups, Outcomes, Sample
from wanova.stats import levene
from wanova.stats.anova import Floats, FRatio, f_critical

# With w = n/v and ν = n − 1: Σw, the mean that w weights, Q about it, Σw/ν, Σw²/ν and Σ1/ν.
WelchSums = tuple[Floats, Floats, Floats, Floats, Floats, float]

_alike = helper(levene.alike)


@compiled
def _squares(
    groups: Groups, mean: Floats, variance: Floats, shift: float
) -> tuple[Floats, Floats, Floats]:
    """The grand mean, and the sums of squares between and within groups.

    `shift` is 1 for scores, and 0 for deviations, which do not follow their group's mean.
    """
    size, before = mean.shape[1], 0
    grand, between, within = np.zeros(size), np.zeros(size), np.zeros(size)
    for g in groups:
        row, n, mu, sd = g.row, g.n, shift * g.mean, g.sd
        share = n / (before + n)
        for i in range(size):
            step = mu + sd * mean[row, i] - grand[i]
            grand[i] += share * step
            between[i] += before * share * step * step
            within[i] += (n - 1) * sd * sd * variance[row, i]
        before += n
    return grand, between, within


@compiled
def welch_sums(groups: Groups, mean: Floats, precision: Floats) -> WelchSums:
    """Of all groups but the last, which `welch_terms` adds."""
    size, per_dfs = mean.shape[1], 0.0
    total, centre, q = np.zeros(size), np.zeros(size), np.zeros(size)
    w_nu, ww_nu = np.zeros(size), np.zeros(size)
    for g in groups[:-1]:
        row, weight, mu, sd, per_df = g.row, g.n / g.sd**2, g.mean, g.sd, 1 / (g.n - 1)
        for i in range(size):
            w, step = weight * precision[row, i], mu + sd * mean[row, i] - centre[i]
            share = w / (total[i] + w)
            centre[i] += share * step
            q[i] += total[i] * share * step * step
            total[i] += w
            w_nu[i] += w * per_df
            ww_nu[i] += w * w * per_df
        per_dfs += per_df
    return total, centre, q, w_nu, ww_nu, per_dfs


@helper
def welch_terms(
    sums: WelchSums, i: int, k: int, last: tuple[float, float, float]
) -> tuple[float, float, float]:
    """Q, what divides it to give W, and T. `last` is that group's mean, w and 1/ν."""
    (total, centre, q, w_nu, ww_nu, per_dfs), (m, w, per_df) = sums, last
    per_w = 1 / (total[i] + w)
    others = total[i] * per_w
    t = per_dfs - per_w * (2 * w_nu[i] - per_w * ww_nu[i]) + per_df * others * others
    return q[i] + w * others * (m - centre[i]) ** 2, k - 1 + 2 * (k - 2) / (k + 1) * t, t


@compiled
def welch(groups: Groups, mean: Floats, precision: Floats) -> tuple[Floats, Floats]:
    """W and its df2."""
    sums, k, g = welch_sums(groups, mean, precision), len(groups), groups[-1]
    row, weight, mu, sd, per_df = g.row, g.n / g.sd**2, g.mean, g.sd, 1 / (g.n - 1)
    statistic, df2 = np.empty(mean.shape[1]), np.empty(mean.shape[1])
    for i in range(len(df2)):
        last = mu + sd * mean[row, i], weight * precision[row, i], per_df
        q, divisor, t = welch_terms(sums, i, k, last)
        statistic[i], df2[i] = q / divisor, (k * k - 1) / 3 / t
    return statistic, df2


@compiled
def _mehrotra(groups: Groups, total: int, variance: Floats) -> tuple[Floats, Floats, Floats]:
    """D, df1 and df2."""
    size = variance.shape[1]
    d, before, df1, df2 = np.zeros(size), np.zeros(size), np.zeros(size), np.zeros(size)
    for g in groups:
        row, share, scale, per_df = g.row, g.n / total, g.sd**2, 1 / (g.n - 1)
        for i in range(size):
            v = scale * variance[row, i]
            term = (1 - share) * v
            d[i] += term
            df1[i] += term * term + 2 * share * v * before[i]
            df2[i] += term * term * per_df
            before[i] += share * v
    for i in range(size):
        df1[i], df2[i] = d[i] ** 2 / df1[i], d[i] ** 2 / df2[i]
    return d, df1, df2


def mehrotra(sample: Sample, levels: Floats) -> Outcomes:
    outcomes, table, (mean, variance) = sample.blank_outcomes(), FTable(levels), sample.moments
    for groups, own in zip(sample.shared.designs, outcomes, strict=True):
        _, between, _ = _squares(groups, mean, variance, 1.0)
        d, df1, df2 = _mehrotra(groups, groups["n"].sum(), variance)
        table.decide(FRatio(between / d, df1, df2), own)
    return outcomes


@compiled
def _deviation_moments(scores: Floats, centre: Floats, mean: Floats, variance: Floats) -> None:
    """Fill the zeros of `mean` and `variance` with those of the absolute deviations."""
    n, size = scores.shape
    for j in range(n):
        weight = 1 / (j + 1)
        for i in range(size):
            step = abs(scores[j, i] - centre[i]) - mean[i]
            mean[i] += step * weight
            variance[i] += step * step * ((1 - weight) / (n - 1))


@compiled
def _choose(
    groups: Groups, moments: Floats, precision: Floats, deviations: Floats, critical: float
) -> tuple[Floats, Floats]:
    """The chosen test's statistic and df2. `critical` is Levene's."""
    total = 0
    for g in groups:
        total += g.n
    df1, df2 = len(groups) - 1, total - len(groups)
    spread, across, inside = _squares(groups, deviations[0], deviations[1], 0.0)
    _, between, within = _squares(groups, moments[0], moments[1], 1.0)
    statistic, chosen_df2 = welch(groups, moments[0], precision)
    for i in range(len(statistic)):
        unequal = across[i] > inside[i] * (df1 / df2 * critical)
        unequal &= not _alike(across[i], spread[i], total)
        f, w, w_df2 = df2 / df1 * between[i] / within[i], statistic[i], chosen_df2[i]
        statistic[i], chosen_df2[i] = w if unequal else f, w_df2 if unequal else df2
    return statistic, chosen_df2


def levene_then_choose(sample: Sample, levels: Floats) -> Outcomes:
    shared, outcomes, table = sample.shared, sample.blank_outcomes(), FTable(levels)
    deviations = np.zeros_like(sample.moments)
    for row, scores in enumerate(sample.scores):
        _deviation_moments(scores, sample.moments[0, row], *deviations[:, row])
    k, total = np.diff(shared.edges), np.add.reduceat(shared.groups["n"], shared.edges[:-1])
    critical = f_critical(k - 1, total - k, levene.LEVEL)
    for groups, own, bar in zip(shared.designs, outcomes, critical, strict=True):
        statistic, df2 = _choose(groups, sample.moments, sample.precision, deviations, bar)
        table.decide(FRatio(statistic, np.full_like(df2, len(groups) - 1), df2), own)
    return outcomes

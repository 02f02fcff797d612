"""The three tests that resample, against other programs and exact arithmetic."""

import tracemalloc
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from scipy import integrate, stats

from wanova.catalogue.built_in import BUILT_IN
from wanova.design.groups import Group, Shape
from wanova.engine.simulate import count_outcomes
from wanova.engine.work import Work
from wanova.stats import bootstrap
from wanova.stats.data_sets import DataSets
from wanova.stats.parametric_bootstrap import normal_moments, parametric_bootstrap
from wanova.stats.permutation import permutation_welch, shuffled

RESAMPLING = [test.id for test in BUILT_IN.values() if test.with_resamples]
TIED = [
    [[1, 2, 3], [1, 3], [2, 1, 3, 2]],  # W = 0
    [[1, 1, 2], [1, 2, 2]],  # W* = W in many resamples
    [[1, 1, 2], [1, 3, 1], [4, 1, 1]],  # most have a constant group
    [[1, 2], [5, 7]],
]
UNITS_AND_ORIGINS = list(product([1, 0.1, 1 / 3, 7e-9], [0, 1, 1000]))


def skewed(sizes, seed):
    rng = np.random.default_rng(seed)
    return [rng.normal() / 3 + rng.uniform(0.3, 3) * rng.exponential(size=n) for n in sizes]


def scipy_welch(*groups, axis=-1):
    return stats.f_oneway(*groups, equal_var=False, axis=axis).statistic


def assert_same_share(ours, theirs, resamples):
    assert 0.01 < theirs / resamples < 0.99
    assert stats.fisher_exact([[n, resamples - n] for n in (ours, theirs)]).pvalue > 1e-3


def exact_welch(groups, floors):
    """W in fractions, with no variance below its floor."""
    k, n = len(groups), [len(group) for group in groups]
    m = [Fraction(sum(group), len(group)) for group in groups]
    v = [sum((x - m[j]) ** 2 for x in groups[j]) / (n[j] - 1) for j in range(k)]
    w = [n[j] / max(v[j], floors[j]) for j in range(k)]
    centre = sum(w[j] * m[j] for j in range(k)) / sum(w)
    q = sum(w[j] * (m[j] - centre) ** 2 for j in range(k))
    t = sum((1 - w[j] / sum(w)) ** 2 / (n[j] - 1) for j in range(k))
    return q / (k - 1) / (1 + 2 * (k - 2) * t / (k**2 - 1)), v


def exactly_reaching(scores, resamples):
    w, variances = exact_welch(scores, [0] * len(scores))
    floors, least = [v / 10**60 for v in variances], w * (1 - Fraction(1, 10**40))
    return [exact_welch(groups, floors)[0] >= least for groups in resamples]


@pytest.mark.parametrize("scores", TIED)
def test_the_bootstrap_counts_ties_as_exact_arithmetic_does(scores):
    keys = DataSets(scores).keys
    residuals = [np.array([group]) - Fraction(sum(group), len(group)) for group in scores]
    drawn = [bootstrap.resample(r, keys[:, j], range(199))[0] for j, r in enumerate(residuals)]
    reached = sum(exactly_reaching(scores, zip(*drawn, strict=True)))
    for unit, origin in UNITS_AND_ORIGINS:
        groups = DataSets([unit * (origin + np.array(group)) for group in scores])
        assert bootstrap.bootstrap_welch(groups).p == (1 + reached) / 200


def test_the_bootstraps_p_is_that_of_scipys_resampling():
    scores, resamples = skewed([11, 14, 9], 5), 40_000
    residuals = [group - group.mean() for group in scores]
    theirs = stats.bootstrap(
        residuals, scipy_welch, n_resamples=resamples, method="percentile", rng=1
    ).bootstrap_distribution
    ours = bootstrap.bootstrap_welch(DataSets(scores), resamples).reached[0]
    assert_same_share(ours, (theirs >= scipy_welch(*scores)).sum(), resamples)


def test_resamples_are_uniform_and_independent():
    n, keys = 5, np.random.SFC64(0).random_raw(600)
    places = bootstrap.resample(np.tile(np.arange(n), (600, 1)), keys, range(200))
    whole = places @ n ** np.arange(n)
    # Within a resample, between successive ones, and between keys.
    tables = [whole, n * places[:, ::2] + places[:, 1::2], n * places[::2] + places[1::2]]
    for codes, kinds in zip(tables, [n**n, n * n, n * n], strict=True):
        assert stats.chisquare(np.bincount(codes.ravel(), minlength=kinds)).pvalue > 1e-3


def all_deals(pooled, sizes):
    if not sizes:
        yield []
        return
    for chosen in combinations(range(len(pooled)), sizes[0]):
        rest = [x for i, x in enumerate(pooled) if i not in chosen]
        yield from ([[pooled[i] for i in chosen], *deal] for deal in all_deals(rest, sizes[1:]))


@pytest.mark.parametrize(
    "scores", [*TIED, [[3, 14, 15, 9], [26, 5, 35], [8, 97]], [[1, 2, 4], [10**9, 10**9 + 3]]]
)
def test_the_permutation_p_is_that_of_all_permutations_in_exact_arithmetic(scores):
    pooled, resamples = [x for group in scores for x in group], 20_000
    exact = np.mean(exactly_reaching(scores, all_deals(pooled, list(map(len, scores)))))
    found = set()
    for unit, origin in UNITS_AND_ORIGINS if max(pooled) < 100 else [(1, 0)]:
        groups = DataSets([unit * (origin + np.array(group)) for group in scores])
        found.add(permutation_welch(groups, resamples).reached.item())
    assert len(found) == 1
    assert stats.binomtest(found.pop(), resamples, exact).pvalue > 1e-3


def test_the_permutation_p_is_scipys():
    scores, resamples = skewed([11, 14, 9], 5), 20_000
    theirs = stats.permutation_test(scores, scipy_welch, n_resamples=resamples, rng=1)
    ours = permutation_welch(DataSets(scores), resamples).reached[0]
    assert_same_share(ours, (theirs.null_distribution >= theirs.statistic).sum(), resamples)


def test_every_shuffle_is_as_likely():
    orders = shuffled(np.tile(np.arange(4), (12_000, 1)), np.random.SFC64(0).random_raw(12_000))
    _, counts = np.unique(orders, axis=0, return_counts=True)
    assert len(counts) == 24
    assert stats.chisquare(counts).pvalue > 1e-3


def test_the_permutation_test_is_exact_for_identical_skewed_groups():
    design = tuple(Group(Shape.of("exponential"), n, 0.0, 1.0) for n in (4, 7, 12))
    work = Work([design], [BUILT_IN["permutation_welch"]], [0.05], range(20_000), 1, "shared")
    counts = count_outcomes(work)[:, :, 0]
    assert stats.binomtest(int(counts.sum()), 20_000, 0.05).pvalue > 1e-3


def test_the_parametric_bootstraps_p_for_two_groups_is_an_integral():
    scores, resamples = skewed([4, 9], 2), 200_000
    df, share = np.array([3, 8]), np.array([g.var(ddof=1) / len(g) for g in scores])
    share, q = share / share.sum(), stats.ttest_ind(*scores, equal_var=False).statistic ** 2

    # The first χ² over the sum of both has a beta law, and given it Q* is a multiple of an F.
    def tail(b):
        scale = df.sum() * (share * [b, 1 - b] / df).sum()
        return stats.beta.pdf(b, *df / 2) * stats.f.sf(q * scale, 1, df.sum())

    ours, exact = parametric_bootstrap(DataSets(scores), resamples), integrate.quad(tail, 0, 1)[0]
    assert ours.statistic == pytest.approx(q)
    assert stats.binomtest(ours.reached.item(), resamples, exact).pvalue > 1e-3


def test_the_parametric_bootstraps_p_is_that_of_simulated_normal_scores():
    scores, resamples, rng = skewed([5, 5, 9, 3], 5), 40_000, np.random.default_rng(1)

    def q(groups):
        weights = np.array([g.shape[-1] / g.var(-1, ddof=1) for g in groups])
        means = np.array([g.mean(-1) for g in groups])
        return (weights * (means - np.average(means, 0, weights)) ** 2).sum(0)

    normal = [rng.normal(0, g.std(ddof=1), (resamples, len(g))) for g in scores]
    ours = parametric_bootstrap(DataSets(scores), resamples).reached[0]
    assert_same_share(ours, (q(normal) >= q(scores)).sum(), resamples)


def test_a_data_set_has_normal_draws_of_its_own_whatever_its_company():
    whole, some = normal_moments(1, 0, 5, np.arange(160), 7), np.array([3, 49, 50, 151])
    np.testing.assert_array_equal(normal_moments(1, 0, 5, some, 7), whole[:, some])
    assert len(np.unique(whole)) == whole.size


@pytest.mark.parametrize("test", RESAMPLING)
def test_stopping_early_changes_no_decision(test):
    rng, alphas = np.random.default_rng(0), np.array([[0.005], [0.05], [0.1]])
    groups = DataSets([rng.exponential(size=(600, n)) + n / 9 for n in (5, 8, 11)])
    whole = BUILT_IN[test].apply(groups)
    groups.largest_alpha = 0.1
    early = BUILT_IN[test].apply(groups)
    np.testing.assert_array_equal(early.rejects(alphas), whole.rejects(alphas))
    assert early.reached.sum() < whole.reached.sum()


@pytest.mark.parametrize("test", RESAMPLING)
def test_a_constant_group_leaves_the_test_undefined(test):
    with np.errstate(all="ignore"):
        result = BUILT_IN[test].apply(DataSets([[0.1] * 3, [0.1, 0.2, 0.3]]))
    assert np.isnan(result.p)
    assert not result.rejects(0.99)


@pytest.mark.parametrize("resamples", [199, 999, 9999])
def test_a_p_that_equals_alpha_rejects(resamples):
    result = bootstrap.Resampled(1.0, np.arange(resamples + 1), resamples)
    for thousandths in range(1, 1000):
        assert result.rejects(float(f"{thousandths}e-3")).sum() == (
            thousandths * (resamples + 1) // 1000
        )


@pytest.mark.parametrize("test", [bootstrap.bootstrap_welch, permutation_welch])
@pytest.mark.slow
def test_memory_does_not_grow_with_the_resamples(test):
    groups = DataSets(skewed([20_000, 30_000], 1))
    tracemalloc.start()
    test(groups, 50)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 * 8 * 50_000

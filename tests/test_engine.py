"""The kernels decide as the plain formulas do, and counts depend on nothing they should not."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

from wanova.design.groups import Group, Shape
from wanova.design.paper import SHAPES, TESTS
from wanova.engine import layout
from wanova.engine.batches import BLOCK, batch_edges
from wanova.engine.brackets import bracket
from wanova.engine.simulate import count_rejections
from wanova.engine.streams import observations, streams_of
from wanova.stats import anova, second_order

NORMAL = SHAPES["normal"]
ALL_TESTS = [*TESTS, "james", "alexander_govern", "trimmed_welch"]
shapes = st.sampled_from([*SHAPES.values(), Shape.of("scipy.stats.uniform")])
groups = st.builds(
    Group, shapes, st.integers(2, 30), st.sampled_from([0.0, 0.0, 1.0, -3.0]), st.floats(0.01, 100)
)
designs = st.lists(groups, min_size=2, max_size=10).map(tuple)
levels = st.lists(st.floats(1e-4, 0.99), min_size=1, max_size=3, unique=True)


def scores_of(design, seed, block, draws="shared"):
    return [
        group.mean + group.sd * observations(stream, seed, block, group.n)
        for stream, group in zip(streams_of(design, draws), design, strict=True)
    ]


def plain_decisions(scores, alpha):
    """By test and replication."""
    summary = anova.Summary.of(
        [s.shape[1] for s in scores],
        np.stack([s.mean(1) for s in scores], 1),
        np.stack([s.var(1, ddof=1) for s in scores], 1),
    )
    kept, means, variances = zip(*map(anova.trim, scores), strict=True)
    trimmed = anova.Summary.of(kept, np.stack(means, 1), np.stack(variances, 1))
    return [
        *(anova.F_RATIOS[test](summary).p < alpha for test in TESTS),
        anova.welch_q(summary) > second_order.james_critical(summary, alpha),
        second_order.alexander_govern(summary).p < alpha,
        anova.welch(trimmed).p < alpha,
    ]


@given(designs, groups, levels, st.integers(1, BLOCK), st.sampled_from(["shared", "independent"]))
@example((Group(NORMAL, 2, 0.0, 1.0),) * 2, Group(NORMAL, 2, 0.0, 1e6), [0.01, 0.4], 4999, "shared")
@example((Group(NORMAL, 2, 0.0, 1.0),) * 10, Group(NORMAL, 2, 1e6, 1.0), [1e-10], 777, "shared")
@example((Group(NORMAL, 900, 0.0, 1.0),) * 2, Group(NORMAL, 2, 0.0, 1e-6), [0.05], 5000, "shared")
def test_kernel_decides_as_p_below_alpha(design, other_last, alphas, replications, draws):
    both = [design, (*design[:-1], other_last)]  # the second reuses the first's leading sums
    counts = count_rejections(both, ALL_TESTS, alphas, range(replications), 7, draws)
    starts = batch_edges(0, replications)[:-1]
    for row, each in enumerate(both):
        scores = [s[:replications] for s in scores_of(each, 7, 0, draws)]
        for level, alpha in enumerate(alphas):
            decisions = np.array(plain_decisions(scores, alpha), dtype=int)
            np.testing.assert_array_equal(
                counts[row, :, level], np.add.reduceat(decisions, starts, 1)
            )


def test_an_alpha_a_hair_from_a_p_value_decides_that_data_set():
    design = (Group(NORMAL, 8, 0.0, 1.0), Group(NORMAL, 5, 0.0, 3.0), Group(NORMAL, 6, 1.0, 2.0))
    scores = scores_of(design, 1, 0)
    for replication in range(30):
        p = stats.f_oneway(*(s[replication] for s in scores), equal_var=False).pvalue
        alphas, one = [p * (1 - 1e-10), p * (1 + 1e-10)], range(replication, replication + 1)
        assert count_rejections([design], ["welch"], alphas, one, 1).ravel().tolist() == [0, 1]


@given(st.integers(2, 100), st.integers(2, 10**5), st.integers(0, 10**5), st.floats(-10, -1e-6))
@example(2, 2, 10**5, -10)
@example(30, 2, 5, -0.4)
def test_brackets_hold_the_critical_value(k, smallest, extra, log_alpha):
    total, alpha = k * smallest + extra, 10**log_alpha
    low, high, slope, curvature = np.float32(bracket(k, total, smallest, alpha))
    x = np.linspace(1 / (total - k), 1 / (smallest - 1), 2001)
    curve = np.float32(x) * (slope + np.float32(x) * curvature)
    assert (stats.f.sf(1 / np.float64(high + curve), k - 1, 1 / x) >= alpha).all()
    sure = low + curve > 0
    assert (stats.f.sf(1 / np.float64(low + curve)[sure], k - 1, 1 / x[sure]) < alpha).all()


@given(st.lists(designs, min_size=2, max_size=4), st.integers(1, BLOCK + 1999))
def test_counts_depend_neither_on_company_nor_on_the_cut(company, cut):
    def totals(chosen, start, stop):
        return count_rejections(chosen, TESTS, [0.2], range(start, stop), 3).sum(-1)

    stop = BLOCK + 2000
    alone = totals(company[:1], 0, cut) + totals(company[:1], cut, stop)
    np.testing.assert_array_equal(totals(company[::-1], 0, stop)[-1:], alone)


def test_counts_survive_being_split_into_passes(monkeypatch):
    company = [
        (Group(NORMAL, n, 0.0, 1.0), Group(NORMAL, m, 0.0, 2.0)) for n in (4, 9) for m in (3, 7)
    ]
    whole = count_rejections(company, ALL_TESTS, [0.1], range(900), 1)
    monkeypatch.setattr(layout, "MOST_ROWS", 2)
    np.testing.assert_array_equal(count_rejections(company, ALL_TESTS, [0.1], range(900), 1), whole)


@pytest.mark.parametrize("draws", ["shared", "independent"])
@pytest.mark.parametrize("k", [2, 10])
def test_f_keeps_its_exact_level_in_groups_of_two(draws, k):
    design, replications = (Group(NORMAL, 2, 0.0, 1.0),) * k, 203_001
    rejections = count_rejections([design], ["f"], [0.05], range(replications), 1, draws).sum()
    assert stats.binomtest(int(rejections), replications, 0.05).pvalue > 1e-3


def test_streams_are_shared_between_designs_only_when_asked():
    first, second = (
        (Group(NORMAL, 5, 0.0, 1.0),) * 2 + (Group(NORMAL, n, 0.0, 1.0),) for n in (5, 6)
    )
    assert len({*streams_of(first, "shared"), *streams_of(second, "shared")}) == 3
    assert len({*streams_of(first, "independent"), *streams_of(second, "independent")}) == 6
    stream = streams_of(first, "shared")[0]
    firsts = {observations(stream, seed, block, 2)[0, 0] for seed in (1, 2) for block in (0, 1)}
    assert len(firsts) == 4


def test_simulated_kruskal_wallis_decides_as_scipy():
    design = (
        Group(NORMAL, 7, 0.0, 1.0),
        Group(SHAPES["chi2"], 12, 0.0, 3.0),
        Group(NORMAL, 4, 0.0, 2.0),
    )
    p = np.concatenate([stats.kruskal(*scores_of(design, 1, b), axis=1).pvalue for b in (0, 1)])
    assert (
        count_rejections([design], ["kruskal_wallis"], [0.1], range(5250), 1).sum()
        == (p[:5250] < 0.1).sum()
    )

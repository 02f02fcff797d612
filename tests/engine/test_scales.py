"""Rating scales keep their scores and their ties."""

from itertools import product

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from wanova.catalogue.built_in import BUILT_IN
from wanova.config.loading import as_yaml, load
from wanova.design.groups import Group, Shape
from wanova.design.scales import scale_group
from wanova.engine.simulate import count_outcomes
from wanova.engine.simulated_data import Draws, Simulated
from wanova.engine.work import Work
from wanova.errors import InputError
from wanova.stats.shapes import trimmed_mean
from wanova.tables.aggregate import design_table

FLOOR = [0.6, 0.2, 0.1, 0.06, 0.04]


def simulated(design):
    return Simulated(Draws([design], "shared", 1, 0), design, slice(0, 5000), design)


def agrees(count, replications, share):
    return stats.binomtest(int(count), replications, share).pvalue > 1e-4


@given(st.lists(st.floats(-50, 50).map(lambda v: round(v, 3)), min_size=2, max_size=5, unique=True))
def test_scores_are_the_scales_own_and_constant_groups_have_no_variance(values):
    group = scale_group(3, values, [1 / len(values)] * len(values))
    groups = simulated((group, Group(Shape("normal"), 4, 1.0, 2.0)))
    scores = groups.scores[0]
    assert set(scores.ravel()) == set(values)
    np.testing.assert_array_equal(groups.variance[:, 0] == 0, np.ptp(scores, axis=1) == 0)
    assert (group.mean, group.sd) == pytest.approx((np.mean(values), np.std(values)), abs=1e-9)


def test_scores_come_with_their_probabilities_and_can_be_shifted():
    scores = simulated((scale_group(20, range(1, 6), FLOOR, mean=0),) * 2).scores[0]
    values, counts = np.unique(scores, return_counts=True)
    assert values + 1.74 == pytest.approx([1, 2, 3, 4, 5])
    assert stats.chisquare(counts, scores.size * np.array(FLOOR)).pvalue > 1e-3


def test_undefined_results_have_their_exact_probabilities():
    design, replications = (scale_group(5, [0.1, 0.2, 0.3, 0.7, 1.1], FLOOR),) * 3, 100_000
    constant = sum(p**5 for p in FLOOR)
    exact = {
        "welch": 1 - (1 - constant) ** 3,
        "james": 1 - (1 - constant) ** 3,
        "f": constant**3,
        "kruskal_wallis": sum(p**15 for p in FLOOR),
    }
    work = Work([design], [BUILT_IN[t] for t in exact], [0.999], range(replications), 1, "shared")
    counts = count_outcomes(work).sum(-1)[0]
    for (rejected, undefined), share in zip(counts, exact.values(), strict=True):
        assert agrees(undefined, replications, share)
        assert rejected + undefined <= replications


def test_f_rejects_as_often_as_an_enumeration_of_all_data_sets_says():
    chances = {0: 0.5, 1: 0.3, 4: 0.2}
    every = np.array(list(product(chances, repeat=7)))
    varies = (np.ptp(every[:, :3], axis=1) > 0) | (np.ptp(every[:, 3:], axis=1) > 0)
    p = stats.f_oneway(every[varies, :3], every[varies, 3:], axis=1).pvalue
    exact = np.vectorize(chances.get)(every[varies]).prod(1)[p < 0.1].sum()
    design = tuple(scale_group(n, chances, chances.values()) for n in (3, 4))
    work = Work([design], [BUILT_IN["f"]], [0.1], range(100_000), 1, "shared")
    assert agrees(count_outcomes(work)[0, 0, 0].sum(), 100_000, exact)


def test_the_trimmed_mean_is_that_of_the_population():
    group, population = (
        scale_group(2, range(1, 6), FLOOR),
        np.repeat(range(1, 6), [30, 10, 5, 3, 2]),
    )
    ours = group.mean + group.sd * trimmed_mean(group.shape)
    assert ours == pytest.approx(stats.trim_mean(population, 0.2), abs=1e-6)


def test_equal_means_are_found_equal_and_the_config_is_written_back():
    groups = [
        {"n": 9, "probabilities": [0.1, 0.7, 0.2]},
        {"n": 8, "probabilities": [0.3, 0.3, 0.4]},
        {"n": 7, "probabilities": [0.3, 0.7], "values": [0, 3]},
        {"n": 6, "mean": 2.1},
    ]
    config = load({"designs": {"name": "x", "groups": groups}})
    (row,) = design_table(config).to_dict("records")
    assert (row["outcome"], row["means"]) == ("type1", "2.1; 2.1; 2.1; 2.1")
    assert row["shapes"].startswith("normal; scale(0: 0.3, 3: 0.7)")
    assert load(yaml.safe_load(as_yaml(config))) == config


@pytest.mark.parametrize(
    ("group", "message"),
    [
        ({"probabilities": [0.5, 0.4]}, "add up to 0.9,"),
        ({"probabilities": [60, 40]}, "write 0.6"),
        ({"probabilities": [1, 0]}, "two scores"),
        ({"probabilities": [0.5, 0.5], "mean": 3}, "mean = 3.*Leave it out"),
        ({"probabilities": [0.5, 0.5], "values": [1, 1]}, "2 different"),
        ({"probabilities": [0.5, 0.5], "values": [1, 2, 3]}, "2 different"),
        ({"values": [1, 2]}, "probabilities"),
    ],
)
def test_a_faulty_scale_is_refused(group, message):
    with pytest.raises(InputError, match=message):
        load({"designs": {"name": "x", "groups": [{"n": 5}, {"n": 5} | group]}})

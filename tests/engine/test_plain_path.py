"""Small work is done in NumPy alone, and gives the kernels' counts."""

import json
import os
import subprocess
import sys
import tracemalloc
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from wanova.catalogue.built_in import BUILT_IN
from wanova.design.groups import Group, Shape
from wanova.engine import simulated_data, streams
from wanova.engine.batches import BLOCK
from wanova.engine.fingerprint import fingerprint
from wanova.engine.plain_path import LARGEST_BOUNDED_ALPHA, rejections
from wanova.engine.simulate import count_outcomes
from wanova.engine.simulated_data import Draws, Simulated
from wanova.engine.work import Work
from wanova.own_tests.calling import PValues
from wanova.stats.anova import FRatio, f_critical

DESIGN = tuple(Group(Shape("laplace"), n, 0.0, 1.0) for n in (5, 9))
PROGRAM = f"""
import json, sys
from wanova.catalogue.built_in import BUILT_IN
from wanova.design.groups import Group, Shape
from wanova.engine import simulate
simulate.SECONDS_TO_LOAD = float(sys.argv[1])
tests = [BUILT_IN[test] for test in {list(BUILT_IN)}]
work = simulate.Work([{DESIGN}], tests, [0.1], range(200), 1, "shared")
counts = simulate.count_outcomes(work)[:, :, :-1]
print(json.dumps([counts.tolist(), "numba" in sys.modules]))
"""


@pytest.mark.parametrize("seconds_to_load", [1, 0])
def test_small_work_does_not_even_load_the_compiler_on_a_first_run(tmp_path, seconds_to_load):
    command = [sys.executable, "-c", PROGRAM, str(seconds_to_load)]
    empty_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    counts, loaded = json.loads(subprocess.check_output(command, env=empty_cache))
    assert not loaded
    work = Work([DESIGN], list(BUILT_IN.values()), [0.1], range(200), 1, "shared")
    assert counts == count_outcomes(work, compiled=True)[:, :, :-1].tolist()


@pytest.mark.slow
def test_small_work_compiles_nothing_where_only_some_kernels_are_on_disk(tmp_path):
    (stray := tmp_path / "engine" / f"other_{fingerprint()}.nbi").parent.mkdir()
    stray.touch()
    some_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", PROGRAM, "0"], env=some_cache)
    assert json.loads(output)[1]
    assert list(tmp_path.rglob("*.nbi")) == [stray]


@pytest.mark.slow
def test_a_kernel_that_is_on_disk_is_used():
    work = Work([DESIGN], [BUILT_IN["f"]], [0.1], range(200), 1, "shared")
    expected = count_outcomes(work, compiled=True)[:, :, :-1].tolist()
    program = PROGRAM.replace(str(list(BUILT_IN)), "['f']").replace(
        "counts =", "simulate.plain_path.count = None\ncounts ="
    )
    assert json.loads(subprocess.check_output([sys.executable, "-c", program, "0"]))[0] == expected


@given(
    st.floats(1, 99), st.floats(1, 1.5), st.floats(0, 5), st.floats(1e-10, LARGEST_BOUNDED_ALPHA)
)
def test_sparing_p_values_changes_no_decision(df1, spread, log_df2, alpha):
    rng, alphas = np.random.default_rng(0), np.array([[alpha], [alpha / 3]])
    df1, df2 = df1 * rng.uniform(1, spread, 500), 10**log_df2 * spread ** rng.uniform(0, 9, 500)
    statistic = f_critical(df1, df2, alpha) * np.exp(rng.normal(size=500) ** 5 / 100)
    statistic[:3], df2[3] = [np.nan, np.inf, 0], np.nan
    ratio = FRatio(statistic, df1, df2)
    np.testing.assert_array_equal(rejections(ratio, alphas)[:, 4:], ratio.rejects(alphas)[:, 4:])
    assert not rejections(ratio, alphas)[:, 0].any()


def test_a_users_test_gets_the_whole_p_value_of_a_test_that_resamples():
    def quartered(groups):
        return PValues(bootstrap.apply(groups).p / 4)

    def count(test, alpha):
        work = Work([DESIGN], [test], [alpha], range(1000), 1, "shared")
        return count_outcomes(work, compiled=False).tolist()

    bootstrap = BUILT_IN["bootstrap_welch"]
    own = replace(bootstrap, id="own", apply=quartered, with_resamples=None)
    assert count(own, 0.0501) == count(bootstrap, 0.2)


@given(st.lists(st.lists(st.integers(2, 45), min_size=1, max_size=2), min_size=2, max_size=3))
@example([[21], [20], [21], [31, 11]])
@settings(max_examples=10)
def test_going_on_from_a_bookmark_changes_no_digit(rounds):
    for sizes in rounds:
        designs = [(DESIGN[0], DESIGN[1]._replace(n=n)) for n in sizes]
        both = [Draws(designs, "shared", 1, with_scores=s, compiled=False) for s in (False, True)]
        for draws in both:
            draws.hold(3, range(BLOCK))
        np.testing.assert_array_equal(*(draws.moments[..., :BLOCK] for draws in both))


def test_a_search_draws_only_what_it_has_not_seen(monkeypatch):
    monkeypatch.setattr(streams, "_draw", spy := Mock(wraps=streams._draw))
    for n in 195, 201:
        spy.reset_mock()
        design = tuple(group._replace(n=n) for group in DESIGN)
        count_outcomes(
            Work([design], [BUILT_IN["f"]], [0.1], range(9), 1, "shared"), compiled=False
        )
    assert spy.call_count == 4  # two slabs of each stream


def test_data_sets_that_are_read_late_are_still_their_own():
    draws = Draws([DESIGN], "shared", 1, 0, with_scores=False)
    late, at_once = (Simulated(draws, DESIGN, slice(10, 20), DESIGN) for _ in range(2))
    means = at_once.mean
    draws.hold(1, range(50))
    np.testing.assert_array_equal(late.mean, means)
    np.testing.assert_allclose([group.mean(1) for group in late.scores], means.T, atol=1e-14)


def test_large_groups_are_held_in_stripes_beside_a_test_on_moments(monkeypatch):
    monkeypatch.setattr(simulated_data, "MOST_SCORES", 100_000)
    design = tuple(group._replace(n=500) for group in DESIGN)
    work = Work([design], [BUILT_IN["f"], BUILT_IN["trimmed_welch"]], [0.1], range(40), 1, "shared")
    tracemalloc.start()
    count_outcomes(work, compiled=False)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 1000 * 1000  # the scores of the first call on moments

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wanova
from wanova.cli.main import main


def test_cohens_sixty_four_a_group():
    plan = wanova.power([0, 0.5], 1, target=0.8, test="f")
    f = plan.tests["f"]
    assert plan.sizes == [64, 64]
    assert f.expected == pytest.approx(0.8014596, abs=1e-7)  # R's power.t.test, strict
    assert abs(f.simulated - f.expected) < 4 * f.mcse
    assert not plan.warnings


def test_the_authors_expected_and_observed_power():
    # Power.xlsx, sheet Normal, row 4, k = 3.
    plan = wanova.power([0, 0, 1], [2, 2, 1], sizes=[20, 20, 10])
    for test, expected, observed in [
        ("f", 0.2438708688, 0.191846),
        ("welch", 0.463293189, 0.462796),
        ("brown_forsythe", 0.290660711, 0.282028),
    ]:
        assert plan.tests[test].expected == pytest.approx(expected, abs=1e-8)
        assert abs(plan.tests[test].simulated - observed) < 4 * plan.tests[test].mcse


@settings(max_examples=15)
@given(st.floats(0.3, 0.99), st.floats(0.2, 1), st.sampled_from([0.5, 1, 1.5]))
def test_the_sizes_are_the_smallest_that_reach_the_target(target, shift, ratio):
    def plan(**options):
        return wanova.power([0, 0, shift], [1, 1, 2], replications=1, **options)

    found = plan(target=target, ratios=[1, 1, ratio])
    assert found.tests["welch"].expected >= target
    unit = min(found.sizes) - 1
    smaller = [-(-unit * r // min(1, ratio)) for r in (1, 1, ratio)]
    assert plan(sizes=smaller).tests["welch"].expected < target


def test_the_simulation_warns_where_the_formula_misleads():
    plan = wanova.power([0, 0, 1], [1, 1, 4], sizes=[20, 20, 5], test="f", shape="chi2")
    assert len(plan.warnings) == 2


def test_the_command_takes_negative_means_and_comma_lists(capsys):
    assert (
        main(["power", "--means", "-1,0,1", "--sds", "2", "--sizes", "9", "8", "7", "--json"]) == 0
    )
    plan = json.loads(capsys.readouterr().out)
    assert (plan["means"], plan["sds"], plan["sizes"]) == ([-1, 0, 1], [2, 2, 2], [9, 8, 7])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--means 0 1 --sds 1", "either the sizes or a target"),
        ("--means 0 --sds 1 --sizes 5", "2 to 100 groups"),
        ("--means 0 1 --sds 1 2 3 --sizes 5", "sds = [1.0, 2.0, 3.0]"),
        ("--means 0 1 --sds 0 --sizes 5", "sds = 0"),
        ("--means 0 0,5 --sds 1 --sizes 5", "means = 0,5"),
        ("--means 1 1 --sds 1 --target 0.8", "means are equal"),
        ("--means 0 1 --sds 1 --target 80", "write 0.8"),
        ("--means 0 1e-5 --sds 1 --target 0.8", "do not reach it"),
        ("--means 0 1 --sds 1 --sizes 5 --shape laplase", "'laplace'"),
    ],
)
def test_refusals(capsys, arguments, words):
    assert main(["power", *arguments.split()]) == 2
    assert words in capsys.readouterr().err

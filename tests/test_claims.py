"""Verdicts are computed: they follow the results, and respect Monte Carlo error."""

import pytest
from helpers import small
from in_process import build

from wanova.audit.claims import audit_claims
from wanova.audit.evidence import ABSENT, Evidence, Reading, constant
from wanova.audit.verdicts import EXCEPTIONS, FAILS, HOLDS, UNTESTABLE, Claim, Part, exceeds
from wanova.stats.montecarlo import Estimate

GRID = {"size_ratios": [0.5, 1, 2], "sd_ratios": [0.5, 1, 4]}


def part(*z_values):
    readings = [Reading("x", ABSENT if z is None else Estimate(z, 1.0)) for z in z_values]
    return Part("", [exceeds("here", reading, constant("none", 0)) for reading in readings])


@pytest.mark.parametrize(
    ("z_values", "verdict"),
    [
        ([9, 9, -3], HOLDS),
        ([9, None, None, None], HOLDS),
        ([9, 9, -5], EXCEPTIONS),
        ([9, -5], FAILS),
        ([9, 3, 3], UNTESTABLE),
        ([None], UNTESTABLE),
    ],
)
def test_a_parts_verdict(z_values, verdict):
    assert part(*z_values).verdict == verdict


@pytest.mark.parametrize(
    ("parts", "verdict"),
    [
        ([[9], [9, 9, -5]], EXCEPTIONS),
        ([[9], [-9], [1]], FAILS),
        ([[9], [1]], UNTESTABLE),
        ([[9], [9], [1]], HOLDS),
        ([[9], [9], [1, 1, -5]], EXCEPTIONS),
    ],
)
def test_a_claims_verdict(parts, verdict):
    assert Claim("", "", "", [part(*z) for z in parts]).verdict == verdict


def verdicts(config, folder, relabel=None):
    tables = build(config, folder)[1]
    rates, cells = (
        table.astype({"test": str}).replace({"test": relabel or {}})
        for table in (tables.rates, tables.cells.table())
    )
    claims = audit_claims(Evidence(rates, cells, {}))[0]
    return dict(zip(claims["claim"], claims["verdict"], strict=True))


def test_swapping_f_and_w_overturns_the_papers_conclusions(tmp_path):
    config = small(GRID, replications=400_000, distributions="normal")
    true, swapped = (
        verdicts(config, tmp_path, swap) for swap in ({}, {"f": "welch", "welch": "f"})
    )
    for claim in "type1-3", "power-3", "use-w":
        assert (true[claim], swapped[claim]) == (HOLDS, FAILS), claim
    assert true["type1-4"] == true["like-w"] == true["more-groups"] == UNTESTABLE


def test_the_relatives_of_w_are_audited_when_they_are_run(tmp_path):
    tests = ["welch", "james", "alexander_govern"]
    config = small({"sizes": 50}, replications=600_000, distributions="normal", tests=tests)
    assert verdicts(config, tmp_path)["like-w"] == HOLDS


@pytest.mark.parametrize(
    "config",
    [
        small(GRID, replications=5),
        small(GRID, alphas=0.2, figures={"alpha": 0.2}),
        small(GRID, distributions={"name": "own", "first": "normal"}),
        small(GRID, tests="james"),
    ],
)
def test_without_evidence_nothing_is_decided(tmp_path, config):
    assert set(verdicts(config, tmp_path).values()) == {UNTESTABLE}

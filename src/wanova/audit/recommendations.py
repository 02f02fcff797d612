"""The grounds of the paper's recommendations, restated as comparisons."""

from collections.abc import Callable

import numpy as np

from wanova.audit.criteria import (
    F_STAR,
    LIBERAL,
    NEGLIGIBLE_POWER,
    RIVALS,
    SMALL_POWER,
    STRICT,
    UNEQUAL_SDS,
    UPPER_EDGE,
    F,
    W,
    in_band,
    somewhere_too_liberal,
    w_often_gains,
)
from wanova.audit.evidence import View
from wanova.audit.places import GRID, Scope, power, type1
from wanova.audit.readings import Reading
from wanova.audit.verdicts import OFTEN, SOMEWHERE, Claim, Part, in_general
from wanova.catalogue import built_in
from wanova.design.paper import GROUPS_SHOWN, PLOTTED, SKEWED, advised_group_size
from wanova.prose import in_words

FEW, MANY = advised_group_size(4), advised_group_size(5)


def _inside(at: View, test: str, band: Reading = LIBERAL) -> int:
    # Rounded, so that a rate on the edge is inside.
    return int(np.sum(at.error(test).value.round(12) <= band.value.round(12)))


def _band_counts(at: View) -> str:
    tests = [test for test in at.evidence.by_test if built_in.compares(test) == "means"]
    counts = in_words(f"{built_in.label(test)} in {_inside(at, test):,}" for test in tests)
    return f"Inside the liberal band, of {len(at.places):,} null scenarios: {counts}."


def _against_f_star(at: View) -> str:
    gain = (at.error(F_STAR) - at.error(W)).value
    return (
        f"With unequal SDs and k > 2, W is over {STRICT.label} nearer to α than F* in "
        f"{np.sum(gain > STRICT.value):,} of {len(gain):,} scenarios, and that much further in "
        f"{np.sum(-gain > STRICT.value):,}."
    )


def _loss_of_power(test: str) -> Callable[[View], str]:
    def note(at: View) -> str:
        own, other = at.rate(W).value, at.rate(test).value
        loss, worst = other - own, int(np.argmax(other - own))
        count = np.sum(loss > SMALL_POWER.value)
        most = f", at worst with {own[worst]:.3f} against {other[worst]:.3f}" if count else ""
        size = at.but("at equal means", outcome="type1").rate(test).value
        inflated = np.sum((loss > SMALL_POWER.value) & (size > UPPER_EDGE.value))
        name = built_in.label(test)
        caveat = f" In {inflated:,} of those, {name}'s Type I error is above the liberal band."
        return (
            f"At k = {at.places[0].k}, W trails {name} by over {SMALL_POWER.value:g} in {count:,} "
            f"of {len(loss):,} scenarios{most}.{caveat if inflated else ''}"
        )

    return note


def _loses_little(test: str, k: int) -> Part:
    return Part(
        f"W trails {built_in.label(test)} by less than {SMALL_POWER.value:g}",
        power().at_k(k).singly(),
        [test],
        lambda at, _: at.rate(test) - at.rate(W) < SMALL_POWER,
        note=_loss_of_power(test),
    )


def _w_in_the_bands(which: str) -> Callable[[View], str]:
    return lambda at: (
        f"Of {len(at.places):,} {which}, W is inside the liberal band in {_inside(at, W):,} and "
        f"inside the strict band in {_inside(at, W, STRICT):,}."
    )


def _just_below(limit: int) -> Scope:
    n = max(size for size in GRID.sizes if size < limit)
    counts = [k for k in GRID.groups if advised_group_size(k) == limit]
    return type1(SKEWED).at_k(*counts).where(f"n = {n}", lambda place: place.n == n)


def _balanced(at: View) -> View:
    return at.but("when balanced", n_ratio=1)


ALL_SKEWED, UNBALANCED = type1(SKEWED).at_k(), type1(PLOTTED, "bcefhi").at_k()

RECOMMENDATIONS = (
    Claim(
        "use-w",
        "Recommendation 1",
        "Use W by default: over a wide range it controls Type I error much better than F.",
        [
            in_band(LIBERAL, [W], type1().at_k().singly(), note=_band_counts),
            w_often_gains([F], type1().at_k()),
        ],
    ),
    Claim(
        "use-w-power",
        "Recommendation 1",
        "Using W costs very little power, and often next to none.",
        [
            _loses_little(F, GROUPS_SHOWN),
            _loses_little(F_STAR, GROUPS_SHOWN),
            _loses_little(F, 2),
            Part(
                f"W often trails F and F* by less than {NEGLIGIBLE_POWER.value:g}",
                power().at_k(GROUPS_SHOWN).singly(),
                RIVALS,
                lambda at, test: at.rate(test) - at.rate(W) < NEGLIGIBLE_POWER,
                enough=OFTEN,
            ),
        ],
    ),
    Claim(
        "avoid-f-star",
        "Recommendation 1",
        "Avoid F* as well: over a wide range W controls Type I error much better.",
        [
            w_often_gains(
                [F_STAR], type1(PLOTTED, UNEQUAL_SDS).at_k(3, 4, 5), note=_against_f_star
            ),
            somewhere_too_liberal(F_STAR, type1().at_k()),
        ],
    ),
    Claim(
        "small-samples",
        "Recommendation 3",
        f"On skewed data W does not control its Type I error with under {FEW} observations a "
        f"group, or under {MANY} with more than four groups.",
        [
            Part(
                "W is outside the liberal band",
                ALL_SKEWED.where("n below the limit", lambda p: p.n < advised_group_size(p.k)),
                [W],
                lambda at, _: at.error(W) > LIBERAL,
                note=_w_in_the_bands("skewed scenarios below the limit"),
            )
        ],
    ),
    Claim(
        "sample-size",
        "Recommendation 3",
        f"On skewed data, {FEW} observations a group are enough for W, and {MANY} with more than "
        "four groups; fewer may not be.",
        [
            somewhere_too_liberal(W, _just_below(FEW)),
            in_band(
                LIBERAL,
                [W],
                ALL_SKEWED.where(
                    "the first groups' n at the limit or above",
                    lambda place: place.n >= advised_group_size(place.k),
                ),
                note=_w_in_the_bands("skewed scenarios from the limit on"),
            ),
            somewhere_too_liberal(W, _just_below(MANY)),
        ],
    ),
    Claim(
        "fifty-a-group",
        "Recommendation 4, which the final text drops",
        f"In general, {FEW} observations a group are enough for W to control Type I error.",
        in_general(
            in_band(
                LIBERAL,
                [W],
                type1()
                .at_k()
                .where(f"no group under {FEW}", lambda p: p.n * min(p.n_ratio, 1) >= FEW),
                note=_w_in_the_bands("such scenarios"),
            )
        ),
    ),
    Claim(
        "skew-and-design",
        "Recommendation 5",
        "W's Type I error depends on skew, and on whether unequal SDs and sizes come with it.",
        [
            Part(
                f"Skew often moves W by over {STRICT.label}",
                ALL_SKEWED.singly(),
                [W],
                lambda at, _: abs(at.effect_of_shape(W)) > STRICT,
                enough=OFTEN,
            ),
            Part(
                f"Unequal SDs and sizes somewhere move W by over {STRICT.label} under skew",
                type1(SKEWED, "efhi").at_k().singly(),
                [W],
                lambda at, _: abs(at.rate(W) - _balanced(at).with_equal_sds().rate(W)) > STRICT,
                enough=SOMEWHERE,
            ),
        ],
    ),
    Claim(
        "balance",
        "Recommendation 5",
        "In general, W controls its Type I error slightly better in balanced designs.",
        in_general(
            Part(
                "W is nearer to α when the last group has the size of the others",
                UNBALANCED,
                [W],
                lambda at, _: _balanced(at).error(W) < at.error(W),
            ),
            Part(
                f"It gains less than {LIBERAL.label} that way",
                UNBALANCED,
                [W],
                lambda at, _: at.error(W) - _balanced(at).error(W) < LIBERAL,
            ),
        ),
    ),
)

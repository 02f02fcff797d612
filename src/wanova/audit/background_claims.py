"""What the paper says before its results and in its appendix, restated as comparisons."""

from collections.abc import Sequence

import numpy as np

from wanova.audit.criteria import (
    EQUAL_SDS,
    F_STAR,
    NEGATIVE_PAIRING,
    NEGLIGIBLE_POWER,
    POSITIVE_PAIRING,
    SMALL_POWER,
    STRICT,
    UNEQUAL_SDS,
    F,
    W,
    above,
    alike,
    below_alpha,
    named,
    rejects_less,
    rejects_more,
    same_effect_of_sds,
    somewhere_too_liberal,
    w_is_more_consistent,
    w_is_nearer,
)
from wanova.audit.evidence import ALPHA, View
from wanova.audit.places import GRID, NON_NORMAL, NORMAL, Scope, power, type1
from wanova.audit.readings import Prediction, Reading, constant
from wanova.audit.verdicts import Claim, Part
from wanova.catalogue.built_in import label
from wanova.design.paper import PLOTTED, TESTS

RELATIVES_OF_W = ("james", "alexander_govern")
SMALLEST_N, LARGEST_N = GRID.sizes[0], GRID.sizes[-1]


def _at_largest_n(scope: Scope) -> Scope:
    return scope.where(f"n = {LARGEST_N}", lambda place: place.n == LARGEST_N)


def _at_smallest_n(at: View) -> View:
    return at.but(f"at n = {SMALLEST_N}", n=SMALLEST_N)


def _settles(tests: Sequence[str], cells: str) -> Part:
    return Part(
        f"For {named(tests)}, the rate is nearer to α than at n = {SMALLEST_N}, or inside the "
        "strict band",
        _at_largest_n(type1(NON_NORMAL, cells).at_k()),
        tests,
        lambda at, test: at.error(test) < _at_smallest_n(at).error(test).at_least(STRICT),
    )


def _rises_with_k(test: str, scope: Scope) -> Part:
    fewer = {k: k - 1 for k in scope.group_counts}
    return Part(
        f"{label(test)} rejects more often than with one group fewer",
        scope,
        [test],
        lambda at, _: at.rate(test) > at.but("at the k before", k=fewer).rate(test),
    )


def _same_rejections(at: View, other: str) -> Prediction:
    """An identity has no Monte Carlo error, but shows only on the same data sets."""
    own, its = at.rate(W), at.rate(other)
    shared = own.replications if own.replications == its.replications else np.nan
    differing = np.abs(own.value - its.value) * shared
    gap = Reading("difference in rejections", differing, np.zeros_like(differing))
    return gap < constant("half a rejection", 0.5)


def _range_at_both_sizes(at: View) -> str:
    small, large = _at_smallest_n(at).rate(F).value, at.rate(F).value
    return (
        f"With normal data and unequal SDs, F runs from {small.min():.3f} to {small.max():.3f} at "
        f"n = {SMALLEST_N}, and from {large.min():.3f} to {large.max():.3f} at n = {LARGEST_N}."
    )


INTRODUCTION = (
    Claim(
        "thesis-equal",
        "Introduction",
        "With equal SDs, W has nearly the Type I error and the power of F.",
        [
            alike(W, [F], STRICT, type1(PLOTTED, EQUAL_SDS)),
            alike(W, [F], SMALL_POWER, power(PLOTTED, EQUAL_SDS)),
        ],
    ),
    Claim(
        "thesis-unequal",
        "Abstract and introduction",
        "With unequal SDs, F's Type I error can be badly off, and W's is nearer to α.",
        [
            somewhere_too_liberal(F, type1(PLOTTED, UNEQUAL_SDS)),
            w_is_nearer([F], type1(PLOTTED, UNEQUAL_SDS)),
        ],
    ),
    Claim(
        "thesis-unequal-power",
        "Introduction",
        "With unequal SDs, W's power is nearer than F's to what is expected.",
        [w_is_more_consistent([F], power(PLOTTED, UNEQUAL_SDS))],
    ),
    Claim(
        "normality-f",
        "Review of earlier work",
        "Non-normal data hardly change F's Type I error or power.",
        [
            Part(
                f"Shape moves F's Type I error by less than {STRICT.label}",
                type1(NON_NORMAL, EQUAL_SDS).at_k(),
                [F],
                lambda at, _: abs(at.effect_of_shape(F)) < STRICT,
            ),
            Part(
                f"Shape moves F's power by less than {SMALL_POWER.value:g}",
                power(NON_NORMAL, EQUAL_SDS).at_k(),
                [F],
                lambda at, _: abs(at.effect_of_shape(F)) < SMALL_POWER,
            ),
        ],
    ),
    Claim(
        "sd-ratio",
        "Review of earlier work",
        "The more unequal the SDs, the further F's Type I error strays.",
        [
            Part(
                "F is further from α than at an SD-ratio of 2",
                type1(NORMAL, "def").at_k().where("SD-ratio 4", lambda p: p.sd_ratio == 4),
                [F],
                lambda at, _: at.error(F) > at.but("at SD-ratio 2", sd_ratio=2).error(F),
            )
        ],
    ),
    Claim(
        "two-groups",
        "Review of earlier work",
        "Unequal SDs disturb F's Type I error less with two groups than with more.",
        [
            Part(
                "F is further from α than with two groups",
                type1(NORMAL, UNEQUAL_SDS).at_k(3, 4, 5),
                [F],
                lambda at, _: at.error(F) > at.but("at k = 2", k=2).error(F),
            )
        ],
    ),
    Claim(
        "f-balanced",
        "Review of earlier work, and method",
        "Beyond two groups, unequal SDs make F liberal even with equal sizes, and more so as "
        "groups are added.",
        [
            above(ALPHA, F, type1(NORMAL, "dg").at_k(3, 4, 5)),
            _rises_with_k(F, type1(NORMAL, "dg").at_k(3, 4, 5)),
        ],
    ),
    Claim(
        "f-pairing",
        "Review of earlier work, and the formulas",
        "F is conservative where larger groups have larger SDs, and liberal where they have "
        "smaller SDs.",
        [
            below_alpha(F, type1(NORMAL, POSITIVE_PAIRING).at_k()),
            above(ALPHA, F, type1(NORMAL, NEGATIVE_PAIRING).at_k()),
        ],
    ),
    Claim(
        "f-pairing-power",
        "Review of earlier work",
        "Unequal SDs do little to F's power with equal sizes. It falls where larger groups have "
        "larger SDs, and rises where they have smaller SDs.",
        [
            Part(
                f"F's power is within {SMALL_POWER.value:g} of its expected power",
                power(NORMAL, "dg").at_k(),
                [F],
                lambda at, _: abs(at.rate(F) - at.expected(F)) < SMALL_POWER,
            ),
            rejects_less(F, [F_STAR], power(NORMAL, POSITIVE_PAIRING).at_k()),
            rejects_more(F, [F_STAR], power(NORMAL, NEGATIVE_PAIRING).at_k()),
        ],
    ),
    Claim(
        "no-interaction",
        "Review of earlier work",
        "Unequal SDs do about the same to both of F's error rates whatever the distribution.",
        [
            same_effect_of_sds([F], STRICT, type1(NON_NORMAL, UNEQUAL_SDS)),
            same_effect_of_sds([F], SMALL_POWER, power(NON_NORMAL, UNEQUAL_SDS)),
        ],
    ),
)

METHOD = (
    Claim(
        "like-w",
        "Choice of tests",
        "James's and Alexander and Govern's tests behave very like W.",
        [
            alike(W, RELATIVES_OF_W, STRICT, type1().at_k()),
            alike(W, RELATIVES_OF_W, NEGLIGIBLE_POWER, power().at_k()),
        ],
    ),
    Claim(
        "f-star-weights",
        "The formulas",
        "F* rejects more often than F where larger groups have larger SDs, and less often where "
        "they have smaller SDs.",
        [
            rejects_more(F_STAR, [F], type1(PLOTTED, POSITIVE_PAIRING).at_k()),
            rejects_less(F_STAR, [F], type1(PLOTTED, NEGATIVE_PAIRING).at_k()),
        ],
    ),
    Claim(
        "two-groups-identical",
        "The formulas",
        "With two groups, W and F* are the same test.",
        [
            Part(
                "On the same data sets, W and F* reject equally often",
                scope.at_k(2).singly(),
                [F_STAR],
                _same_rejections,
            )
            for scope in (type1(), power())
        ],
    ),
    Claim(
        "more-groups",
        "Method",
        "More groups make all tests more liberal.",
        [_rises_with_k(test, type1().at_k(3, 4, 5)) for test in TESTS],
    ),
    Claim(
        "larger-samples-shape",
        "Review of earlier work, and method",
        "In larger samples the distribution matters less.",
        [
            _settles(TESTS, EQUAL_SDS),
            _settles([W], UNEQUAL_SDS),
            Part(
                f"Each test's power is nearer to that for normal data than at n = {SMALLEST_N}, "
                f"or within {NEGLIGIBLE_POWER.value:g} of it",
                _at_largest_n(power(NON_NORMAL, EQUAL_SDS).at_k()),
                TESTS,
                lambda at, test: (
                    abs(at.effect_of_shape(test))
                    < abs(_at_smallest_n(at).effect_of_shape(test)).at_least(NEGLIGIBLE_POWER)
                ),
            ),
        ],
    ),
    Claim(
        "larger-samples-sds",
        "Method",
        "Larger samples do not cure the harm that unequal SDs do to F.",
        [
            Part(
                f"F keeps over half of the distance from α that it has at n = {SMALLEST_N}",
                _at_largest_n(type1(NORMAL, UNEQUAL_SDS).at_k()),
                [F],
                lambda at, _: at.error(F) > _at_smallest_n(at).error(F) * 0.5,
                note=_range_at_both_sizes,
            )
        ],
    ),
    Claim(
        "appendix-f-star",
        "Appendix 1",
        "Where the largest group has the largest SD, F is conservative, and F* too, if less so.",
        [
            below_alpha(F, type1(NORMAL, POSITIVE_PAIRING)),
            below_alpha(F_STAR, type1(NORMAL, POSITIVE_PAIRING)),
            rejects_more(F_STAR, [F], type1(NORMAL, POSITIVE_PAIRING)),
        ],
    ),
)

"""The numbers that we put on the paper's words, and the parts that several claims share."""

from collections.abc import Sequence
from typing import Any

from wanova.audit.evidence import ALPHA
from wanova.audit.places import Scope
from wanova.audit.readings import Reading, constant
from wanova.audit.verdicts import OFTEN, SOMEWHERE, Part
from wanova.catalogue.built_in import label
from wanova.design import paper
from wanova.prose import in_words

F, W, F_STAR = paper.TESTS
RIVALS = (F, F_STAR)

EQUAL_SDS, UNEQUAL_SDS = "abc", "defghi"
# Of sizes with SDs: larger groups have larger SDs, or smaller ones.
POSITIVE_PAIRING, NEGATIVE_PAIRING = "ei", "fh"


def _times_alpha(factor: float) -> Reading:
    return constant(f"{factor:.1f}α", factor * paper.ALPHA)


# For Type I error, half the width of each of Bradley's bands.
STRICT, LIBERAL = (_times_alpha(band[1] - 1) for band in (paper.STRICT_BAND, paper.LIBERAL_BAND))
LOWER_EDGE, UPPER_EDGE = map(_times_alpha, paper.LIBERAL_BAND)
# For power and consistency, the paper has no yardstick.
NEGLIGIBLE_POWER = constant("a negligible gap", 0.01)
SMALL_POWER = constant("a small gap", 0.05)
NEGLIGIBLE_CONSISTENCY = constant("a negligible gap", 0.05)
SMALL_CONSISTENCY = constant("a small gap", 0.1)
ZERO = constant("none", 0)


def named(tests: Sequence[str]) -> str:
    return in_words(map(label, tests))


def _are(tests: Sequence[str]) -> str:
    return f"{named(tests)} {'is' if len(tests) == 1 else 'are'}"


def in_band(band: Reading, tests: Sequence[str], scope: Scope, **options: Any) -> Part:
    words = f"{_are(tests)} inside the {'strict' if band is STRICT else 'liberal'} band"
    return Part(words, scope, tests, lambda at, test: at.error(test) < band, **options)


def above(level: Reading, test: str, scope: Scope) -> Part:
    words = f"{label(test)} is above {level.label}"
    return Part(words, scope, [test], lambda at, _: at.rate(test) > level)


def somewhere_too_liberal(test: str, scope: Scope) -> Part:
    words = f"{label(test)} is somewhere above the liberal band"
    return Part(
        words, scope.singly(), [test], lambda at, _: at.rate(test) > UPPER_EDGE, enough=SOMEWHERE
    )


def below_alpha(test: str, scope: Scope) -> Part:
    return Part(f"{label(test)} is below α", scope, [test], lambda at, _: at.rate(test) < ALPHA)


def _more(scope: Scope) -> str:
    return "has more power" if scope.outcome == "power" else "rejects more often"


def rejects_more(test: str, others: Sequence[str], scope: Scope) -> Part:
    words = f"{label(test)} {_more(scope)} than {named(others)}"
    return Part(words, scope, others, lambda at, other: at.rate(test) > at.rate(other))


def rejects_less(test: str, others: Sequence[str], scope: Scope) -> Part:
    words = f"{label(test)} {_more(scope).replace('more', 'less')} than {named(others)}"
    return Part(words, scope, others, lambda at, other: at.rate(test) < at.rate(other))


def _size(limit: Reading) -> str:
    return f"{float(limit.value):g}"


def alike(test: str, others: Sequence[str], limit: Reading, scope: Scope) -> Part:
    measure = "power" if scope.outcome == "power" else "Type I error"
    words = f"{label(test)}'s {measure} is within {_size(limit)} of that of {named(others)}"
    return Part(words, scope, others, lambda at, other: at.gap(test, other) < limit)


def alike_in_consistency(test: str, others: Sequence[str], limit: Reading, scope: Scope) -> Part:
    return Part(
        f"{label(test)}'s consistency is within {_size(limit)} of that of {named(others)}",
        scope,
        others,
        lambda at, other: abs(at.consistency(test) - at.consistency(other)) < limit,
    )


def w_is_nearer(others: Sequence[str], scope: Scope) -> Part:
    words = f"W is nearer to α than {named(others)}"
    return Part(words, scope, others, lambda at, other: at.error(W) < at.error(other))


def w_is_further(others: Sequence[str], scope: Scope) -> Part:
    words = f"W is further from α than {named(others)}"
    return Part(words, scope, others, lambda at, other: at.error(W) > at.error(other))


def w_is_not_much_further(others: Sequence[str], scope: Scope) -> Part:
    words = f"W is less than {LIBERAL.label} further from α than {named(others)}"
    return Part(words, scope, others, lambda at, other: at.error(W) - at.error(other) < LIBERAL)


def w_often_gains(others: Sequence[str], scope: Scope, **options: Any) -> Part:
    return Part(
        f"W is often over {STRICT.label} nearer to α than {named(others)}",
        scope.singly(),
        others,
        lambda at, other: at.error(other) - at.error(W) > STRICT,
        enough=OFTEN,
        **options,
    )


def w_is_less_consistent(scope: Scope) -> Part:
    words = f"W is less consistent than {named(RIVALS)}"
    return Part(words, scope, RIVALS, lambda at, t: at.inconsistency(W) > at.inconsistency(t))


def w_is_more_consistent(others: Sequence[str], scope: Scope) -> Part:
    words = f"W is more consistent than {named(others)}"
    return Part(words, scope, others, lambda at, t: at.inconsistency(W) < at.inconsistency(t))


def same_effect_of_sds(tests: Sequence[str], limit: Reading, scope: Scope) -> Part:
    return Part(
        f"Unequal SDs move {named(tests)} as they do for normal data, give or take {_size(limit)}",
        scope,
        tests,
        lambda at, test: (
            abs(
                at.effect_of_sds(test).named(f"effect on {label(test)}")
                - at.for_normal_data().effect_of_sds(test).named("that for normal data")
            )
            < limit
        ),
        each_distribution=True,
    )

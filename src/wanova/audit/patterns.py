"""What a set of exceptions has in common, in a phrase."""

from collections.abc import Callable, Collection, Iterator
from typing import Any, NamedTuple

from wanova.audit.places import FAMILIES, cells_in_words
from wanova.audit.verdicts import AGAINST, FOR, Check, Level
from wanova.catalogue.built_in import label
from wanova.design.paper import SKEWED

MOST_TRAITS = 3
MOST_CELLS = 4
# A trait must rule out this share of the comparisons that agree, or it tells nothing.
LEAST_RULED_OUT = 0.2


class Trait(NamedTuple):
    words: str
    applies: Callable[[Check], bool]


def _among(words: str, field: str, values: Collection[Any]) -> Trait:
    return Trait(words, lambda check: getattr(check.place, field) in values)


def _span(name: str, field: str, level: Level) -> Iterator[Trait]:
    found = {getattr(check.place, field) for check in level.exceptions}
    values = sorted({getattr(check.place, field) for check in level.checks})
    low, high = min(found), max(found)
    span = [value for value in values if low <= value <= high]
    if low == high:
        yield _among(f"at {name} = {low:g}", field, span)
    elif low == values[0]:
        yield _among(f"at {name} ≤ {high:g}", field, span)
    elif high == values[-1]:
        yield _among(f"at {name} ≥ {low:g}", field, span)


def _traits(level: Level) -> Iterator[Trait]:
    """Those that all exceptions share, the most telling kinds first."""
    distributions = {check.place.distribution for check in level.exceptions}
    family = next((names for names in FAMILIES if distributions <= set(names)), None)
    if family:
        words = "under skew" if family == SKEWED else f"for {FAMILIES[family]}"
        yield _among(words, "distribution", family)
    cells = sorted({check.place.cell for check in level.exceptions})
    if len(cells) <= MOST_CELLS:
        yield _among(f"in {cells_in_words(cells)}", "cell", cells)
    test, *others = {check.test for check in level.exceptions}
    if not others:
        yield Trait(f"with {label(test)}", lambda check: check.test == test)
    yield from _span("k", "k", level)
    if level.exceptions[0].place.n:
        for name, field in {"n": "n", "SD-ratio": "sd_ratio", "n-ratio": "n_ratio"}.items():
            yield from _span(name, field, level)


def pattern(level: Level) -> str:
    """Such as "only under skew, in cells g and h". Empty if the exceptions share nothing."""
    if not level.exceptions or not level.votes.supported:
        return ""
    if len(level.exceptions) == 1:
        return f"only for {level.exceptions[0].place}"
    words, left = [], level.checks
    for trait in _traits(level):
        kept = list(filter(trait.applies, left))
        before, after = (sum(check.sign == FOR for check in checks) for checks in (left, kept))
        if before and after <= (1 - LEAST_RULED_OUT) * before:
            words.append(trait.words)
            left = kept
        if len(words) == MOST_TRAITS:
            break
    if not words:
        return ""
    throughout = all(check.sign == AGAINST for check in left)
    return f"only {', '.join(words)}{', and there throughout' if throughout else ''}"

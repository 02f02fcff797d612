"""Groups side by side are measured alike, and on different cases. Different variables are not."""

import math
import re
from collections.abc import Sequence

import numpy as np

from wanova.reading import patterns
from wanova.reading.questions import listing
from wanova.reading.table import Column
from wanova.reading.words import is_measure, is_unit, is_variable, role
from wanova.stats.anova import Floats

# Columns that do not overlap, and differ in size by this factor, may be on different scales.
OTHER_SCALE = 10
# Independent columns seldom reach this z for their correlation: about 1 pair in 20,000.
CORRELATED = 4
# Means this many SDs apart are far apart.
FAR = 2
ROWS_COMPARED, COLUMNS_COMPARED = 1000, 10

_BRACKETED = re.compile(r"\s*[(\[]([^\d()\[\]]+)[)\]]$")


def _unit(column: Column) -> str:
    found = _BRACKETED.search(column.name)
    unit = column.unit if is_unit(column.unit) else found[1] if found else ""
    return unit.strip("()[]").casefold()


def _is_named_apart(column: Column, others: Sequence[Column]) -> bool:
    """No group has a unit of its own, or is called just Dose or Age, unless beside a control."""
    names = [_BRACKETED.sub("", c.name) for c in (column, *others)]
    units = {_unit(c) for c in (column, *others)}
    units_differ = len(units) > 1 and all(map(is_measure, units)) and max(map(len, units)) > 1
    is_named = is_variable(names[0]) and "control" not in map(role, names)
    return len(set(names)) > 1 and (units_differ or is_named)


def _overlaps(column: Column, others: Sequence[Column]) -> bool:
    low, high = column.present.min(), column.present.max()
    return any(low <= other.present.max() and other.present.min() <= high for other in others)


def _decimals(numbers: Floats) -> int:
    start = numbers[:ROWS_COMPARED]
    return next((places for places in range(4) if (start.round(places) == start).all()), 4)


def _are_correlated(column: Column, other: Column, among: int) -> bool:
    """By their ranks, and not just because both were sorted."""
    pairs = np.array([column.rough[:ROWS_COMPARED], other.rough[:ROWS_COMPARED]])
    pairs = pairs[:, ~np.isnan(pairs).any(axis=0)]
    steps = np.diff(pairs)
    is_sorted = (steps >= 0).all(axis=1) | (steps <= 0).all(axis=1)
    if pairs.shape[1] < 8 or is_sorted.all() or not steps.any(axis=1).all():
        return False
    ranks = [sum(np.sort(x).searchsorted(x, side) for side in ("left", "right")) for x in pairs]
    z = math.atanh(min(abs(np.corrcoef(ranks)[0, 1]), 0.999)) * math.sqrt(pairs.shape[1] - 3)
    return z > CORRELATED + math.log(among) / 2


def _are_far_apart(a: Floats, b: Floats) -> bool:
    """And one is not just the other plus a constant, as in an exercise."""
    is_far = abs(a.mean() - b.mean()) > FAR * math.sqrt((a.var() + b.var()) / 2)
    return bool(is_far and not math.isclose(a.var(), b.var()))


def _is_set(own: Floats, theirs: Sequence[Floats]) -> bool:
    """In equal steps or ratios, as doses are, while the others are not."""
    if not patterns.is_progression(own) or any(map(patterns.is_progression, theirs)):
        return False
    is_round = patterns.are_whole(own) and np.gcd.reduce(np.diff(own).astype(int)) < 5
    return len(own) > 5 or not is_round or not all(map(patterns.are_whole, theirs))


def is_other_variable(column: Column, others: Sequence[Column]) -> bool:
    own, theirs = column.present, [other.present for other in others]
    if _is_named_apart(column, others) or _is_set(own, theirs):
        return True
    is_far = any(_are_far_apart(own, t) for t in theirs[:COLUMNS_COMPARED])
    if is_far and any(_are_correlated(column, c, len(others)) for c in others[:COLUMNS_COMPARED]):
        return True
    if len(own) < 3 or any(len(t) != len(own) for t in theirs):
        return False
    is_coarser = len(own) >= 5 and all(_decimals(own) < _decimals(t) for t in theirs)
    is_ranked = len(own) >= 12 and len(np.unique(own)) > 3 and (np.diff(own) >= 0).all()
    if is_ranked or patterns.is_sorted(own):  # as doses are, in steps that need not be equal
        is_rounder = (own % 5 == 0).all() and not any((t % 5 == 0).all() for t in theirs)
        is_alone = len(own) >= 7 and not any((np.diff(t) >= 0).all() for t in theirs)
        if is_alone or (is_rounder and len(own) >= 4) or is_coarser:
            return True
    if _overlaps(column, others):
        return False
    size = float(np.median(np.abs(own)))
    sizes = [(size, float(np.median(np.abs(t)))) for t in theirs]
    ratio = min(max(pair) / min(pair) if min(pair) else 1 for pair in sizes)
    has_own_unit = bool(_unit(column)) and all(_unit(c) not in ("", _unit(column)) for c in others)
    return has_own_unit or ratio >= OTHER_SCALE or (is_coarser and patterns.are_whole(own))


def doubts(columns: Sequence[Column]) -> list[str]:
    """Notes on what hints at variables, but is too common among groups for a question."""
    for at, column in enumerate(columns[:COLUMNS_COMPARED]):
        for other in columns[at + 1 : COLUMNS_COMPARED]:
            if _are_correlated(column, other, len(columns) - 1):
                return [
                    f"{column.title!r} and {other.title!r} are correlated from row to row. If each "
                    "row is one case, the columns are not independent groups, as the tests assume."
                ]
    apart = [
        column.title
        for column in columns
        if len(column.present) >= 5
        and not _overlaps(column, [c for c in columns if c is not column])
    ]
    if not apart or patterns.are_one_family([column.name for column in columns]):
        return []
    return [
        f"No other column overlaps with {listing(apart)}. Check that the columns are groups, and "
        "not different variables."
    ]

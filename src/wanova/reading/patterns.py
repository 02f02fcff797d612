"""Patterns that numbers follow when someone has set them, and not measured them."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from wanova.reading.table import Integers
from wanova.stats.anova import Floats

MOST_CODES = 30


def are_whole(numbers: Floats) -> bool:
    return bool((numbers == np.rint(numbers)).all())


def could_be_counts(numbers: Floats) -> bool:
    return len(numbers) > 0 and are_whole(numbers) and numbers.min() >= 0 and numbers.max() > 1


def counts_rows(numbers: Floats) -> bool:
    """1, 2, 3, …; in a longer column also from another start, with rows lost, or shuffled."""
    n = len(numbers)
    if n < 3 or not are_whole(numbers):
        return False
    steps = np.diff(numbers)
    if (steps == 1).all():
        return numbers[0] in (0, 1) or n >= 5
    if n >= 5 and (steps >= 1).all():
        return bool((steps == 1).mean() >= 0.7 and (numbers[0] in (0, 1) or n >= 8))
    return n >= 8 and numbers.min() in (0, 1) and bool((np.diff(np.sort(numbers)) == 1).all())


def restarts(numbers: Floats) -> bool:
    """1, 2, 3, 1, 2, 3, 4, …"""
    if len(numbers) < 6 or numbers[0] not in (0, 1):
        return False
    is_start = numbers == numbers[0]
    runs = np.diff(np.flatnonzero(is_start), append=len(numbers))
    is_long_enough = runs.min() >= (2 if len(numbers) >= 12 else 3)
    return bool(len(runs) > 1 and is_long_enough and (is_start[1:] | (np.diff(numbers) == 1)).all())


def counts_within(numbers: Floats, groups: Integers) -> bool:
    """Whether it numbers the rows, through the table or in each group."""
    present = ~np.isnan(numbers)
    numbers, groups = numbers[present], groups[present]
    by_group = numbers[np.argsort(groups, kind="stable")]
    if len(numbers) < 6:
        return False
    same = np.diff(np.sort(groups)) == 0
    steps = np.diff(by_group)[same]
    starts = by_group[np.append(True, ~same)]
    begins_anew = are_whole(numbers) and np.isin(starts, (0, 1)).mean() > 0.5
    return counts_rows(numbers) or bool(
        begins_anew and len(steps) > 2 and steps.min() >= 1 and (steps == 1).mean() >= 0.7
    )


def is_progression(numbers: Floats) -> bool:
    """In equal steps or equal ratios, as doses and times are. A series of ratios may start at 0."""
    if len(numbers) < 4 or numbers[0] == numbers[1]:
        return False
    series = [numbers]
    if (positive := numbers[numbers != 0]).min() > 0 and len(positive) >= max(4, len(numbers) - 1):
        series.append(np.log(positive))
    return any(np.allclose(np.diff(s), s[1] - s[0], atol=0) and s[1] != s[0] for s in series)


def is_sorted(numbers: Floats) -> bool:
    steps = np.diff(numbers)
    return bool((steps > 0).all() or (steps < 0).all())


def code_counts(numbers: Floats) -> Integers | None:
    """How often each code occurs, if the numbers are a few that repeat. One may be a stray."""
    counts = np.unique(numbers, return_counts=True)[1]
    repeated = (counts > 1).sum()
    fits = 2 <= repeated <= MOST_CODES and len(counts) - repeated <= max(1, len(numbers) // 12)
    return counts if fits else None


def chance_of_order(numbers: Floats) -> float:
    """If equal numbers stand together or come round in turn, the chance of that; or else 1."""
    sizes = np.unique(numbers, return_counts=True)[1].tolist()
    k, n = len(sizes), len(numbers)
    in_turn = n >= 3 * k and (numbers[k:] == numbers[:-k]).all()
    if np.count_nonzero(np.diff(numbers)) >= k and not in_turn:
        return 1
    return math.exp(sum(math.lgamma(size + 1) for size in (k, *sizes)) - math.lgamma(n + 1))


def stem(name: str) -> str:
    """The word in Rep3, Block C or Plot IV."""
    word = re.sub(r"(?<![^\W_])(?:[A-Z]|[IVX]+)$|[一二三四五六七八九十]", "", name)
    return re.sub(r"[\W\d_]+", "", word.casefold())


def are_numbered(names: Sequence[str]) -> bool:
    """Whether most of the names are of one series, such as Rep1, Rep2, Rep3."""
    numbered = [
        (stem(name), re.findall(r"\d{1,9}", name)) for name in names if re.search(r"\d", name)
    ]
    if len(numbered) < 2:
        return False
    commonest = Counter(word for word, _ in numbered).most_common(1)[0][0]
    numbers = [int(digits[-1]) for word, digits in numbered if word == commonest]
    steps = sum(b == a + 1 for a, b in pairwise(numbers))
    return steps > 0 and 2 * steps >= len(numbers) - 1 and 2 * len(numbers) >= len(names) - 1


def are_one_family(names: Sequence[str]) -> bool:
    """a, b, c; or x1, x2, x3; or Group A, Group B."""
    endings = {re.sub(r"(?:\d+|(?<![a-z])[a-z]|[A-Z])$", "", name) for name in names}
    return len(endings) == 1

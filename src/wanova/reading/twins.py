"""Labels so alike that they may be one group, typed in two ways."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import combinations

SHORTEST_MISTYPED_WORD = 4
MOST_PAIRS_SHOWN = 5


def _words(label: str) -> list[str]:
    """Without case, accents and punctuation. The signs in A+, −1 and 1.5 have a meaning."""
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", label.casefold()))
    return re.findall(r"(?<!\w)[-−]?\d+(?:[.,]\d+)*|\d+(?:[.,]\d+)*|[^\W\d_]+|[+<>]|[-−]$", plain)


def _one_slip_apart(a: str, b: str) -> bool:
    """By a letter added, lost, changed, or swapped with the next."""
    if min(len(a), len(b)) < SHORTEST_MISTYPED_WORD or not (a + b).isalpha():
        return False
    at = next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), len(min(a, b)))
    a, b = a[at:], b[at:]
    is_code = not a[1:] and not b[1:] and len(a) == len(b)  # as in groupA and groupB
    is_swap = a[:2] == b[1::-1] and a[2:] == b[2:]
    is_other_word = at == 0 and not is_swap  # as in height and weight
    return not (is_code or is_other_word) and (a[1:] in (b, b[1:]) or a == b[1:] or is_swap)


def _are_twins(a: list[str], b: list[str]) -> bool:
    if "".join(a) == "".join(b):
        return bool(a) and (a == b or not any(word[-1].isdigit() for word in a[:-1] + b[:-1]))
    differing = [(x, y) for x, y in zip(a, b, strict=False) if x != y]
    return len(a) == len(b) and len(differing) == 1 and _one_slip_apart(*differing[0])


def twin_notes(labels: Sequence[str]) -> list[str]:
    words = {label: _words(label) for label in labels}
    pairs = [(a, b) for a, b in combinations(labels, 2) if _are_twins(words[a], words[b])]
    in_case = {label for a, b in pairs if a.casefold() == b.casefold() for label in (a, b)}
    notes = [
        f"The labels {a!r} and {b!r} are nearly the same, and are separate groups."
        for a, b in pairs
        if a.casefold() != b.casefold()
    ][:MOST_PAIRS_SHOWN]
    if alike := [label for label in labels if label in in_case]:
        notes.insert(0, f"These labels differ only in case, and are separate groups: {alike}.")
    return notes

"""Values as the words of a sentence."""

from collections.abc import Iterable


def in_words(items: Iterable[object]) -> str:
    """Such as "a, b and c"."""
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last

"""Tests' names as figures and page show them. A user's may be long, and is never markup."""

import textwrap
from collections.abc import Iterable

from wanova.catalogue import built_in

OTHER_HYPOTHESIS = "†"


def wrapped(text: str, width: int) -> str:
    """In lines of at most `width` characters."""
    return "\n".join(textwrap.wrap(text, width))


def shortened(text: str, width: int) -> str:
    """With the middle left out, because names that belong together often differ at the end."""
    end = width // 3
    return text if len(text) <= width else f"{text[: width - end - 1]}…{text[-end:]}"


def marked_label(test: str) -> str:
    """The test's name, with a mark if its null hypothesis is not that the means are equal."""
    return built_in.label(test) + (OTHER_HYPOTHESIS if built_in.compares(test) != "means" else "")


def footnote(tests: Iterable[str]) -> str:
    """What the mark means; empty where none of the tests has it."""
    others = [compared for test in tests if (compared := built_in.compares(test)) != "means"]
    if not others:
        return ""
    return (
        f"{OTHER_HYPOTHESIS} Compares {' or '.join(dict.fromkeys(others))}. "
        "Where those differ, its rate is no Type I error."
    )

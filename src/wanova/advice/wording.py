"""Numbers and lists as they stand in a sentence."""

import math
from collections.abc import Iterable


def apa_decimal(value: float, digits: int) -> str:
    """Without the leading zero, as APA style has it for values that cannot exceed 1."""
    return f"{value:.{digits}f}".removeprefix("0")


def apa_p(p: float) -> str:
    return "< .001" if p < 0.001 else "> .999" if p > 0.999 else f"= {apa_decimal(p, 3)}"


def rate(value: float, alpha: float) -> str:
    """With at least two digits of a rate near α."""
    return apa_decimal(value, max(3, 1 - math.floor(math.log10(alpha))))


def confidence(alpha: float) -> str:
    return f"{100 * (1 - alpha):.12g}%"


def listing(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last

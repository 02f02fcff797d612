"""From comparisons to verdicts. A claim has parts, and a part is a set of comparisons."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from wanova.audit.evidence import Place, Reading, constant
from wanova.design import paper
from wanova.stats.montecarlo import DECISIVE_Z

HOLDS = "holds"
EXCEPTIONS = "holds with exceptions"
FAILS = "does not hold"
UNTESTABLE = "not testable on this grid"
VERDICTS = (HOLDS, EXCEPTIONS, FAILS, UNTESTABLE)

NON_NORMAL = tuple(name for name in paper.PLOTTED if name != "normal")
RIVALS = ("f", "brown_forsythe")
ALPHA = constant("α", paper.ALPHA)
AT_K = f"at k = {paper.GROUPS_SHOWN}"


class Check(NamedTuple):
    """The paper predicts that `larger` exceeds `smaller` at this place."""

    where: str
    larger: Reading
    smaller: Reading
    margin: float
    mcse: float

    def __str__(self) -> str:
        return f"{self.where}: {self.larger} against {self.smaller}"


def exceeds(where: Place | str, larger: Reading, smaller: Reading) -> Check:
    margin = larger.estimate - smaller.estimate
    name = where if isinstance(where, str) else where.name
    return Check(name, larger, smaller, margin.value, margin.mcse)


def edges(band: tuple[float, float]) -> tuple[Reading, Reading]:
    low, high = (constant(f"{factor:g}α", factor * paper.ALPHA) for factor in band)
    return low, high


def inside(place: Place, test: str, band: tuple[float, float]) -> Check:
    """Against the edge of the band on the rate's side of α."""
    (low, high), rate = edges(band), place.rate(test)
    is_low = rate.estimate.value < paper.ALPHA
    return exceeds(place, rate, low) if is_low else exceeds(place, high, rate)


class Part:
    def __init__(self, criterion: str, checks: Iterable[Check], note: str = "") -> None:
        self.criterion, self.note = criterion, note
        made = [check for check in checks if not math.isnan(check.margin)]
        self.checks = sorted(made, key=lambda check: check.margin)
        self.supported = sum(c.margin > DECISIVE_Z * c.mcse for c in self.checks)
        self.exceptions = [c for c in self.checks if c.margin < -DECISIVE_Z * c.mcse]

    @property
    def verdict(self) -> str:
        if not self.checks or 2 * (self.supported + len(self.exceptions)) < len(self.checks):
            return UNTESTABLE
        if not self.exceptions:
            return HOLDS
        return EXCEPTIONS if len(self.exceptions) < self.supported else FAILS


class Claim(NamedTuple):
    id: str
    source: str
    statement: str
    parts: list[Part]

    @property
    def verdict(self) -> str:
        """That of its weakest testable part, provided that most parts are testable."""
        found = [part.verdict for part in self.parts]
        if FAILS in found:
            return FAILS
        if 2 * found.count(UNTESTABLE) >= len(found):
            return UNTESTABLE
        return EXCEPTIONS if any(part.exceptions for part in self.parts) else HOLDS

"""From comparisons to verdicts. A claim has parts, and a part predicts something at many places."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np

from wanova.audit.evidence import Evidence, View
from wanova.audit.places import Place, Scope
from wanova.audit.readings import Prediction
from wanova.stats.montecarlo import DECISIVE_Z

HOLDS = "holds"
EXCEPTIONS = "holds with exceptions"
FAILS = "does not hold"
UNTESTABLE = "not testable on this grid"
VERDICTS = (HOLDS, EXCEPTIONS, FAILS, UNTESTABLE)

# An outcome is a verdict told more finely.
SLIP = "slip in the text"
TOO_CLOSE = "too close to call"
NOT_SIMULATED = "not simulated in this run"
OUT_OF_REACH = "not testable"
OUTCOMES = (HOLDS, EXCEPTIONS, FAILS, SLIP, TOO_CLOSE, NOT_SIMULATED)
VERDICT_OF = {SLIP: FAILS} | dict.fromkeys((TOO_CLOSE, NOT_SIMULATED, OUT_OF_REACH), UNTESTABLE)
WEAKEST_FIRST = (FAILS, NOT_SIMULATED, TOO_CLOSE, EXCEPTIONS, HOLDS)

FOR, CLOSE, AGAINST = 1, 0, -1
# Shares of a test's comparisons. The gap between them keeps a narrow vote from deciding.
CLEAR_MAJORITY = Fraction(3, 4)
TOO_MANY_AGAINST = Fraction(1, 3)
# For words that ask for less than a rule: "can", and "often" or "over a wide range".
SOMEWHERE = Fraction(0)
OFTEN = Fraction(1, 3)


@dataclass(frozen=True)
class Part:
    """One clause of a claim. It is judged for each of `tests` apart."""

    words: str
    scope: Scope
    tests: Sequence[str]
    predict: Callable[[View, str], Prediction]
    _: KW_ONLY
    # The text adds "whatever the distribution".
    each_distribution: bool = False
    # The text adds "in general", so one cell that goes the other way does not refute it.
    in_general: bool = False
    # It need only be so in this share of the scenarios, and in one at least.
    enough: Fraction | None = None
    # Figures from the scenarios that were compared.
    note: Callable[[View], str] | None = None


def in_general(*parts: Part) -> list[Part]:
    return [replace(part, in_general=True) for part in parts]


class Claim(NamedTuple):
    id: str
    source: str
    statement: str
    parts: Sequence[Part]


class Check(NamedTuple):
    """A prediction at one place."""

    place: Place
    test: str
    sign: int
    margin: float
    mcse: float
    prediction: Prediction
    position: int

    @property
    def sides(self) -> tuple[str, str]:
        larger, smaller = self.prediction
        return larger.text(self.position), smaller.text(self.position)

    def __str__(self) -> str:
        return f"{self.place}: {' against '.join(self.sides)}"


def _compare(part: Part, view: View, test: str, z: float) -> list[Check]:
    prediction = part.predict(view, test)
    margin = prediction.larger - prediction.smaller
    signs = np.where(np.abs(margin.value) > z * margin.mcse, np.sign(margin.value), CLOSE)
    numbers = signs.astype(int).tolist(), margin.value.tolist(), margin.mcse.tolist()
    return [
        Check(place, test, sign, value, mcse, prediction, position)
        for position, (place, sign, value, mcse) in enumerate(
            zip(view.places, *numbers, strict=True)
        )
        if not math.isnan(value)
    ]


def _deciding(checks: list[Check], enough: Fraction) -> list[Check]:
    """The last that must be for. If it is against, so are too many."""
    ranked = sorted(checks, key=lambda check: (check.sign, check.margin), reverse=True)
    return ranked[max(math.ceil(enough * len(ranked)), 1) - 1 :][:1]


class Votes(NamedTuple):
    supported: int
    close: int
    against: int

    @classmethod
    def of(cls, checks: Iterable[Check]) -> "Votes":
        signs = Counter(check.sign for check in checks)
        return cls(signs[FOR], signs[CLOSE], signs[AGAINST])

    @property
    def support(self) -> bool:
        return self.supported >= CLEAR_MAJORITY * sum(self)

    @property
    def refute(self) -> bool:
        return self.against > TOO_MANY_AGAINST * sum(self)

    @property
    def reverse(self) -> bool:
        return 2 * self.against > sum(self) and self.supported <= (1 - CLEAR_MAJORITY) * sum(self)


class Level:
    """A part's comparisons of cell means, or those of single scenarios."""

    def __init__(self, checks: list[Check], in_general: bool) -> None:
        self.checks, self.votes, self.in_general = checks, Votes.of(checks), in_general
        self.exceptions = sorted((c for c in checks if c.sign == AGAINST), key=lambda c: c.margin)

    def votes_by(self, factor: Callable[[Place], str]) -> dict[tuple[str, str], Votes]:
        """By test and the factor's value."""
        groups = defaultdict(list)
        for check in self.checks:
            groups[check.test, factor(check.place)].append(check)
        return {key: Votes.of(checks) for key, checks in groups.items()}

    @cached_property
    def by_test(self) -> list[Votes]:
        return list(self.votes_by(lambda _: "").values())

    @cached_property
    def by_cell(self) -> dict[tuple[str, str], Votes]:
        return self.votes_by(lambda place: place.cell)

    @property
    def refutes(self) -> bool:
        return bool(self.exceptions) and (
            any(votes.refute for votes in self.by_test)
            or (not self.in_general and any(votes.reverse for votes in self.by_cell.values()))
        )

    @property
    def supports(self) -> bool:
        clear = all(votes.support for votes in self.by_test)
        return clear and all(votes.supported for votes in self.by_cell.values())

    @property
    def refutes_for_a_distribution(self) -> bool:
        """A lone comparison stays an exception."""
        found = self.votes_by(lambda place: place.distribution).values()
        return any(votes.refute and votes.against > 1 for votes in found)


class Judgement:
    """A part, held against a run.

    The level that the text speaks of comes first, and must bear the part out. The scenarios
    behind its cell means can only weaken the verdict.
    """

    def __init__(self, part: Part, evidence: Evidence, z: float = DECISIVE_Z) -> None:
        self.part = part
        views = [View(evidence, places) for places in part.scope.levels()]
        made = [[_compare(part, view, test, z) for test in part.tests] for view in views]
        self.lacks_comparisons = not all(made[0])
        compared = dict.fromkeys(check.place for checks in made[-1] for check in checks)
        self.scenarios, self.scenarios_in_paper = len(compared), len(views[-1].places)
        self.note = part.note(View(evidence, [*compared])) if part.note and compared else ""
        if part.enough is not None:
            made = [[_deciding(checks, part.enough) for checks in made[-1]]]
            # What is so only in places may be so in those that were left out.
            if not self.is_complete:
                made = [[[c for c in checks if c.sign != AGAINST] for checks in made[0]]]
                self.lacks_comparisons = not all(made[0])
        self.levels = [Level([*chain(*level)], part.in_general) for level in made]
        self.exceptions = [check for level in self.levels for check in level.exceptions]

    @property
    def is_complete(self) -> bool:
        return self.scenarios == self.scenarios_in_paper and not self.lacks_comparisons

    @cached_property
    def outcome(self) -> str:
        first = self.levels[0]
        if any(level.refutes for level in self.levels):
            return FAILS
        if self.part.each_distribution and first.refutes_for_a_distribution:
            return FAILS
        if self.lacks_comparisons:
            return NOT_SIMULATED
        if not first.supports:
            return TOO_CLOSE
        return EXCEPTIONS if self.exceptions else HOLDS


def weakest(outcomes: Iterable[str]) -> str:
    return min(outcomes, key=WEAKEST_FIRST.index)

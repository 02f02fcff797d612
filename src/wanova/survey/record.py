"""What a survey found: the format of `results/advice.json`, and of the record that is shipped."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from wanova.config.survey import Survey
from wanova.survey.rule import DecisionRule, Stored

RECORD = Path(__file__).with_name("record.json")
# The rows of `advice.csv` for the rule. The others are named "always" and a test's id.
KNOWN, UNKNOWN = "advice, skewness known", "advice, skewness unknown"


class Performance(Stored):
    """A rule's performance counts designs against Bradley's liberal band."""

    designs: int
    inside: int
    too_high: int
    too_low: int
    # Of the designs in which the rule says that its test holds. Always using one test says nothing.
    said_to_hold: int | None = None
    held: int | None = None
    power: float | None = None
    power_given_up: float | None = None


class Failure(Stored):
    """A rule fails where it says that its test holds, and the test is outside the band."""

    where: str
    test: str
    rate: float
    mcse: float


class KindOfDesign(NamedTuple):
    """Each kind counts its unseen designs, and those in which the rule's test is inside."""

    skewness: float | None
    most_groups: int
    smallest_group: int
    designs: int
    inside: int


class Findings(Stored):
    """The findings at one α are the rule, and how it did on designs that it was not chosen on."""

    alpha: float
    rule: DecisionRule
    performance: dict[str, Performance]
    evidence: list[KindOfDesign]
    worst: list[Failure]
    # The same for the grid's null scenarios and named designs, with their skewness known.
    on_the_grid: Performance
    worst_on_the_grid: list[Failure]


class SurveyRecord(Stored):
    """The record holds a survey's settings, and its findings at each α."""

    seed: int
    survey: Survey
    replications: dict[str, int]
    levels: list[Findings]

    @classmethod
    def read(cls, path: Path) -> "SurveyRecord":
        return cls.model_validate_json(path.read_bytes())

    def nearest_to(self, alpha: float) -> Findings:
        return min(self.levels, key=lambda level: max(level.alpha / alpha, alpha / level.alpha))


@cache
def shipped_record() -> SurveyRecord:
    """Read what `make record` kept of `make beyond`."""
    return SurveyRecord.read(RECORD)

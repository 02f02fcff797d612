"""What the catalogue says of a test."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

from wanova.stats.anova import Summary, Values
from wanova.stats.data_sets import DataSets


class Result(Protocol):
    """A test of some data sets. It is undefined where the statistic is not finite."""

    @property
    def statistic(self) -> Values: ...

    def rejects(self, alpha: Values) -> Values: ...


class Cost(NamedTuple):
    """Rough nanoseconds for a data set, beside its draws. They size jobs and estimate times."""

    data_set: float = 0
    group: float = 0
    score: float = 0
    # For each score of a group that designs share, which is worked on once for all of them.
    shared_score: float = 0


@dataclass(frozen=True)
class Test:
    __test__ = False  # for pytest, which collects classes of this name

    id: str
    label: str
    apply: Callable[[DataSets], Result]
    undefined_where: str
    cost: Cost
    needs: Literal["moments", "scores"] = "moments"
    # What is equal under the test's own null hypothesis.
    compares: Literal["means", "trimmed means", "ranks"] = "means"
    expected_power: Callable[[Summary, float], Values] | None = None
    largest_group: int | None = None

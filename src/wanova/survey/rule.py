"""The rule that says which test to use. It speaks only of what is known before the data are in.

SDs are no part of it: a test that is picked by a sample's SDs is another test, with an error rate
of its own.
"""

from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from wanova.catalogue.built_in import label
from wanova.config.values import MOST_GROUPS

# The largest number of groups in each class of designs.
GROUP_CLASSES = (2, 5, MOST_GROUPS)


def group_class(k: int) -> int:
    return next(most for most in GROUP_CLASSES if k <= most)


class Recommendation(NamedTuple):
    test: str
    holds: bool


class Stored(BaseModel):
    """A part of the record is stored so that a user's shape may have an infinite skewness."""

    model_config = ConfigDict(ser_json_inf_nan="strings")


class Sizes(Stored):
    """The rule's tests hold from these sizes of the smallest group, or never if one is None."""

    # The population's largest absolute skewness is at most this. None if it is not known.
    skewness: float | None
    powerful_from: int | None
    robust_from: int | None

    @property
    def enough(self) -> int | None:
        """Give the size from which one of the two tests holds."""
        return min(filter(None, (self.powerful_from, self.robust_from)), default=None)

    @property
    def heading(self) -> str:
        return "not known" if self.skewness is None else f"up to {self.skewness:g}"


class DecisionRule(Stored):
    """Take the powerful test where it holds, or else the robust one, or else the nearest."""

    powerful: str
    robust: str
    nearest: str
    by_skewness: list[Sizes]
    unknown_skewness: Sizes

    def sizes_for(self, skewness: float | None) -> Sizes:
        """Find the row for this skewness. One beyond the survey's gets the last row."""
        if skewness is None:
            return self.unknown_skewness
        fitting = (row for row in self.by_skewness if skewness <= (row.skewness or 0))
        return next(fitting, self.by_skewness[-1])

    def choose(self, smallest_group: int, skewness: float | None) -> Recommendation:
        sizes = self.sizes_for(skewness)
        if sizes.powerful_from and smallest_group >= sizes.powerful_from:
            return Recommendation(self.powerful, holds=True)
        if sizes.robust_from and smallest_group >= sizes.robust_from:
            return Recommendation(self.robust, holds=True)
        return Recommendation(self.nearest, holds=False)

    @property
    def rows(self) -> list[Sizes]:
        return [*self.by_skewness, self.unknown_skewness]

    @property
    def columns(self) -> dict[str, list[int | None]]:
        """Give each of the rule's tests its size in each row. The two may be one test."""
        return {
            self.powerful: [row.powerful_from for row in self.rows],
            self.robust: [row.robust_from for row in self.rows],
        }

    @property
    def sentences(self) -> list[str]:
        """Put the rule into words, to stand above the table of its sizes."""
        powerful, robust, nearest = map(label, (self.powerful, self.robust, self.nearest))
        if not any(row.enough for row in self.rows):
            return ["This survey shows no test to hold, at any size."]
        rest = f"With smaller groups no test can be relied on, and {nearest} comes nearest."
        if self.powerful == self.robust:
            return [f"Use {robust}: it holds from the table's size of the smallest group.", rest]
        return [
            f"Use {powerful} if your smallest group reaches its size in the table.",
            f"If not, use {robust}, which holds from a smaller size at some cost in power.",
            rest,
        ]

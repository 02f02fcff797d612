"""What users define for themselves: shapes, distributions and named designs."""

from collections.abc import Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from wanova.config.section import Refusal, Section
from wanova.config.values import (
    LARGEST_RATIO,
    MOST_GROUPS,
    GroupSize,
    Name,
    Number,
    Sd,
    listed,
    one_of,
)
from wanova.design.groups import SCIPY_PREFIX, Shape

# Each family's parameters, with the range of each.
FAMILIES = {
    "mixed_normal": {"weight": (0, 1), "scale": (1e-3, 1e3)},
    "skew_normal": {"xi": (1e-3, 1e3)},
    "chi_square": {"df": (0.1, 1e6)},
}


def check_comparable(means: Sequence[float], sds: Sequence[float]) -> None:
    if max(sds) > LARGEST_RATIO * min(sds) or max(means) - min(means) > LARGEST_RATIO * min(sds):
        raise ValueError(
            f"the SDs, and the gaps between means, must stay within {LARGEST_RATIO:g} times the "
            "smallest SD."
        )


class OwnShape(Section):
    name: Name
    family: Annotated[str, one_of(FAMILIES, "family")] | None = None
    scipy: Name | None = None
    parameters: dict[str, Number] = Field(default_factory=dict)

    @property
    def shape(self) -> Shape:
        if self.family in (None, "chi_square"):
            return Shape.of(SCIPY_PREFIX + (self.scipy or "chi2").casefold(), **self.parameters)
        return Shape.of(str(self.family), **self.parameters)

    @model_validator(mode="after")
    def _can_be_drawn(self) -> Self:
        if (self.family is None) == (self.scipy is None):
            raise ValueError("give either `family` or `scipy`.")
        if self.family is None:
            from wanova.stats.shapes import scipy_distribution  # slow; most configs do without

            scipy_distribution(self.shape)
            return self
        ranges = FAMILIES[self.family]
        if set(self.parameters) != set(ranges):
            reason = f"{self.family} takes these parameters: {', '.join(ranges)}."
            raise Refusal("parameters", self.parameters, reason)
        for name, (low, high) in ranges.items():
            if not low <= self.parameters[name] <= high:
                reason = f"it must lie between {low:g} and {high:g}."
                raise Refusal(f"parameters.{name}", self.parameters[name], reason)
        return self


class OwnDistribution(Section):
    name: Name
    first: Name
    last: Name | None = None


class OwnGroup(Section):
    n: GroupSize
    mean: Number = 0
    sd: Sd = 1
    shape: Name = "normal"


class OwnDesign(Section):
    name: Name
    groups: Annotated[tuple[OwnGroup, ...], listed()]

    @model_validator(mode="after")
    def _can_be_tested(self) -> Self:
        if not 2 <= len(self.groups) <= MOST_GROUPS:
            raise ValueError(f"a design needs 2 to {MOST_GROUPS} groups, not {len(self.groups)}.")
        check_comparable([g.mean for g in self.groups], [g.sd for g in self.groups])
        return self

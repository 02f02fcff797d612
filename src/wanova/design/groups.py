"""The vocabulary of the engine: a design is a tuple of groups, each `mean + sd × shape`."""

from typing import NamedTuple

SCIPY_PREFIX = "scipy.stats."


class Shape(NamedTuple):
    """A distribution, standardised to mean 0 and SD 1."""

    family: str
    parameters: tuple[tuple[str, float], ...] = ()

    @classmethod
    def of(cls, family: str, /, **parameters: float) -> "Shape":
        return cls(family, tuple(sorted((k, float(v)) for k, v in parameters.items())))

    def __str__(self) -> str:
        listed = ", ".join(f"{name}={value:g}" for name, value in self.parameters)
        return f"{self.family}({listed})" if listed else self.family


class Group(NamedTuple):
    shape: Shape
    n: int
    mean: float
    sd: float


Design = tuple[Group, ...]

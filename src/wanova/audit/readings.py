"""Simulated values at many places at once. They carry their errors through arithmetic."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wanova.stats.anova import Floats
from wanova.stats.montecarlo import DECISIVE_Z


@dataclass(frozen=True, eq=False)
class Reading:
    """NaN where the run lacks a place.

    Scenarios share draws and tests share data sets, so variances must not be added. The
    residuals of the batches combine like the values themselves, and so carry every correlation.
    Where they are NaN the error is `bound`, the sum of the errors, which none can exceed.
    """

    label: str
    value: Floats
    bound: Floats
    # By place and batch. Only runs of one length have the same batches.
    residuals: Floats | None = None
    replications: int = 0
    # Those of a difference, to show beside it.
    terms: tuple[Floats, ...] = ()

    @cached_property
    def mcse(self) -> Floats:
        if self.residuals is None:
            return self.bound
        # One rejection more or less: two tests that have not yet disagreed are not thereby equal.
        paired = np.linalg.norm(self.residuals, axis=1) + 1 / self.replications
        return np.where(np.isnan(paired), self.bound, paired)

    def named(self, label: str) -> "Reading":
        return replace(self, label=label)

    def __sub__(self, other: "Reading") -> "Reading":
        residuals = None
        if other.bound.ndim == 0:  # a constant
            residuals = self.residuals
        elif self.bound.ndim == 0 and other.residuals is not None:
            residuals = -other.residuals
        elif self.residuals is not None and other.residuals is not None:
            alike = self.replications == other.replications
            residuals = self.residuals - other.residuals if alike else None
        return Reading(
            f"{self.label} − {other.label}",
            self.value - other.value,
            self.mcse + other.mcse,
            residuals,
            self.replications or other.replications,
            (self.value, other.value),
        )

    def __mul__(self, factor: float) -> "Reading":
        return Reading(
            f"{factor:g} × {self.label}",
            self.value * factor,
            self.bound * abs(factor),
            None if self.residuals is None else self.residuals * factor,
            self.replications,
        )

    def __abs__(self) -> "Reading":
        residuals = self.residuals
        if residuals is not None:  # where the sign is in doubt, so is the residuals'
            known = np.abs(self.value) > DECISIVE_Z * self.mcse
            residuals = residuals * np.where(known, np.sign(self.value), np.nan)[:, None]
        value = np.abs(self.value)
        return replace(
            self, label=f"|{self.label}|", value=value, bound=self.mcse, residuals=residuals
        )

    def at_least(self, floor: "Reading") -> "Reading":
        label = f"the larger of {self.label} and {floor.label}"
        return Reading(label, np.maximum(self.value, floor.value), self.mcse)

    def __gt__(self, other: "Reading") -> "Prediction":
        return Prediction(self, other)

    def __lt__(self, other: "Reading") -> "Prediction":
        return Prediction(other, self)

    def text(self, index: int) -> str:
        def number(values: Floats) -> str:
            return f"{values[index] if values.ndim else float(values):z.4f}"

        varying = [number(term) for term in self.terms if term.ndim]
        source = f" ({' and '.join(varying)})" if varying else ""
        return f"{self.label}{source} = {number(self.value)}"


class Prediction(NamedTuple):
    """What the paper's words imply at each place."""

    larger: Reading
    smaller: Reading


def constant(label: str, value: float) -> Reading:
    return Reading(label, np.array(value), np.array(0.0))

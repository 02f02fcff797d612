"""The smallest sizes, in given ratios, that reach a target power."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wanova.advice.level import Band
from wanova.advice.study import Sizes, Study, disagrees, falls_short
from wanova.config.values import LARGEST_GROUP
from wanova.errors import InputError
from wanova.stats.anova import Floats

STEPS_BY_FORMULA = 2_000
STEPS_BY_SIMULATION = 40
# How far each round of a search by simulation looks beyond the last.
GROWTH = 1.3
# Steps closer than this share of their size differ by less than the Monte Carlo error.
RESOLUTION = 0.002


class Found(NamedTuple):
    sizes: Sizes
    power: float
    type1_error: float
    replications: int


class Answer(NamedTuple):
    """What reaches the target, and what the formula would have had."""

    found: Found
    formula: Found


def out_of_reach(target: float) -> InputError:
    return InputError(
        f"power: target = {target:g}: groups of up to {LARGEST_GROUP:,} do not reach it. "
        "Lower it, or check the means, SDs and ratios."
    )


class Ladder(NamedTuple):
    """Ever larger sizes in fixed ratios. A step is the size of a group whose ratio is 1."""

    ratios: Floats
    last: int
    rounding: Callable[[Floats], Floats] = np.ceil

    def at(self, steps: ArrayLike) -> Sizes:
        exact = np.round(np.asarray(steps, float)[..., None] * self.ratios, 6)
        return np.maximum(2, self.rounding(exact)).astype(np.int64)


def try_out(study: Study, sizes: Sizes) -> Found:
    replications = study.replications_at(sizes)
    power, type1_error = study.simulated(sizes[None], range(replications)).ravel().tolist()
    return Found(sizes, power, type1_error, replications)


def confirms_formula(study: Study, found: Found, target: float) -> bool:
    return not (
        falls_short(found.power, target, found.replications)
        or disagrees(found.power, float(study.expected(found.sizes)), found.replications)
    )


def _step_by_formula(study: Study, ladder: Ladder, target: float) -> int | None:
    for low in range(2, ladder.last + 1, STEPS_BY_FORMULA):
        steps = np.arange(low, min(low + STEPS_BY_FORMULA, ladder.last + 1))
        if (enough := study.expected(ladder.at(steps)) >= target).any():
            return int(steps[enough.argmax()])
    return None


def by_simulation(
    study: Study, ladder: Ladder, target: float, guess: int, band: Band | None = None
) -> Found | None:
    """The step from which on the simulated power is enough, and the Type I error in the band.

    Each round tries a grid of steps on the same draws, and the next looks between two of them.
    """
    replications, last = study.replications_at(ladder.at(guess)), ladder.last
    failed, high = 1, min(last, int(GROWTH * guess) + 2)
    while True:
        steps = np.unique(np.linspace(failed + 1, high, STEPS_BY_SIMULATION).astype(int))
        sizes = ladder.at(steps)
        power, error = study.simulated(sizes, range(replications))[..., 0]
        enough = (power >= target) & [not band or band.holds(rate) for rate in error]
        first = len(steps) - int(np.logical_and.accumulate(enough[::-1]).sum())
        failed = int(steps[first - 1]) if first else failed
        if failed == last:
            return None
        high = int(steps[first]) if enough[-1] else min(last, int(GROWTH**2 * high) + 2)
        if enough[-1] and high - failed <= max(1, RESOLUTION * high):
            return Found(sizes[first], float(power[first]), float(error[first]), replications)


def smallest_sizes(study: Study, ratios: Floats, target: float) -> Answer | None:
    """The formula's where the simulation bears them out, for they have no Monte Carlo error."""
    ladder = Ladder(ratios / ratios.min(), int(LARGEST_GROUP / (ratios / ratios.min()).max()))
    if not (step := _step_by_formula(study, ladder, target)):
        return None
    formula = try_out(study, ladder.at(step))
    if confirms_formula(study, formula, target):
        return Answer(formula, formula)
    found = by_simulation(study, ladder, target, step)
    return Answer(found, formula) if found else None

"""Standardised observations of each shape."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Shape
from wanova.engine.compiler import compiled
from wanova.engine.generator import fill_exponential, fill_normal, uniform
from wanova.stats.anova import Floats
from wanova.stats.shapes import (
    LAPLACE_SCALE,
    mixed_normal_sd,
    scipy_distribution,
    skew_normal_moments,
)


class Recipe(NamedTuple):
    """Take a variate, scale it by `this` with some `chance` or else by `that`, and shift it."""

    exponential: bool = False  # or else normal
    folded: bool = False
    chance: float = 1.0
    this: float = 1.0
    that: float = 1.0
    shift: float = 0.0


def _recipe(shape: Shape) -> Recipe | None:
    parameters = dict(shape.parameters)
    match shape.family:
        case "normal":
            return Recipe()
        case "exponential":
            return Recipe(exponential=True, shift=-1.0)
        case "laplace":
            return Recipe(exponential=True, chance=0.5, this=LAPLACE_SCALE, that=-LAPLACE_SCALE)
        case "mixed_normal":
            sd = mixed_normal_sd(**parameters)
            return Recipe(chance=parameters["weight"], this=parameters["scale"] / sd, that=1 / sd)
        case "skew_normal":
            xi = parameters["xi"]
            mean, sd = skew_normal_moments(xi)
            right = xi**2 / (1 + xi**2)
            return Recipe(
                folded=True, chance=right, this=xi / sd, that=-1 / (xi * sd), shift=-mean / sd
            )
    return None


@compiled
def _fill(recipe: Recipe, words: NDArray[np.uint64], out: Floats) -> None:
    state = (words[0], words[1], words[2], words[3])
    state = fill_exponential(state, out) if recipe.exponential else fill_normal(state, out)
    if recipe.folded:
        for i in range(out.size):
            out[i] = abs(out[i])
    if recipe.chance < 1:
        for i in range(out.size):
            u, state = uniform(state)
            out[i] *= recipe.this if u < recipe.chance else recipe.that
    else:
        for i in range(out.size):
            out[i] *= recipe.this
    for i in range(out.size):
        out[i] += recipe.shift
    words[0], words[1], words[2], words[3] = state


def sampler(shape: Shape, seed: np.random.SeedSequence) -> Callable[[Floats], None]:
    """A function that fills a flat array with the stream's next observations."""
    bits = np.random.SFC64(seed)
    if recipe := _recipe(shape):
        return partial(_fill, recipe, np.array(bits.state["state"]["state"], dtype=np.uint64))
    frozen, mean, sd = scipy_distribution(shape)
    generator = np.random.Generator(bits)

    def fill(out: Floats) -> None:
        out[:] = (frozen.rvs(size=out.size, random_state=generator) - mean) / sd

    return fill

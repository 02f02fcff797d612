"""Standardised observations of each shape."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Shape
from wanova.engine.compiler import compiled
from wanova.engine.generator import U64, fill_exponential, fill_normal, next_bits
from wanova.engine.lanes import LANES, WORD_LANES, filled, load, store, where
from wanova.stats.anova import Floats
from wanova.stats.shapes import (
    LAPLACE_SCALE,
    mixed_normal_sd,
    scipy_distribution,
    skew_normal_moments,
)

TEAM = WORD_LANES
# A column for each member of a team: the generator's state, and then these two rows.
Words = NDArray[np.uint64]
LIMIT, BELOW = 4, 5


class Member(NamedTuple):
    shape: Shape
    seed: np.random.SeedSequence
    rounds: int


class Recipe(NamedTuple):
    """Take a variate, scale it by `this` with some `chance` or else by `that`, and shift it."""

    exponential: bool = False  # or else normal
    folded: bool = False
    chance: float = 1.0
    this: float = 1.0
    that: float = 1.0
    shift: float = 0.0


FOLDED, THIS, THAT, SHIFT = map(Recipe._fields.index, ("folded", "this", "that", "shift"))


@cache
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
def _fill(exponential: bool, words: Words, member: int, out: Floats) -> None:
    state = (words[0, member], words[1, member], words[2, member], words[3, member])
    state = fill_exponential(state, out) if exponential else fill_normal(state, out)
    words[0, member], words[1, member], words[2, member], words[3, member] = state


@compiled
def _scale_by_chance(words: Words, recipes: Floats, out: Floats, size: int) -> None:
    """Follow the recipes for `size` variates in each row of `out`, which has lanes to spare."""
    state = (load(words, 0), load(words, TEAM), load(words, 2 * TEAM), load(words, 3 * TEAM))
    limit = load(words, LIMIT * TEAM)
    for start in range(0, size, LANES):
        below = filled(U64(0))
        for lane in range(min(LANES, size - start)):
            bits, state = next_bits(state)
            below = below | (((bits >> 11) - limit) >> 63 << lane)  # the difference's sign
        store(words, BELOW * TEAM, below)
        for member in range(len(out)):
            at = member * out.shape[1] + start
            x = load(out, at)
            x = where(x < 0, 0 - x, x) if recipes[member, FOLDED] else x
            this, that = filled(recipes[member, THIS]), filled(recipes[member, THAT])
            store(out, at, x * where(words[BELOW, member], this, that) + recipes[member, SHIFT])
    for word in range(4):
        store(words, word * TEAM, state[word])


def can_team_up(shape: Shape) -> bool:
    """Such streams take exactly one random word more for each variate, so they can keep step."""
    return (recipe := _recipe(shape)) is not None and recipe.chance < 1


def sample(members: Sequence[Member], room: Floats) -> Iterator[Floats]:
    """Round after round, fill each member's row of `room`, but for its last `LANES` places.

    The members are one stream, or up to `TEAM` that can team up. Those with the most rounds come
    first, and the others drop out when they are done.
    """
    bits = [np.random.SFC64(member.seed) for member in members]
    out, size = room[: len(members)], room.shape[1] - LANES
    out[:, size:] = 0
    recipes = [recipe for member in members if (recipe := _recipe(member.shape))]
    if not recipes:
        frozen, mean, sd = scipy_distribution(members[0].shape)
        generator = np.random.Generator(bits[0])
        for _ in range(members[0].rounds):
            out[0, :size] = (frozen.rvs(size=size, random_state=generator) - mean) / sd
            yield out
        return
    words, table = np.zeros((BELOW + 1, TEAM), U64), np.array(recipes, float)
    for i, recipe in enumerate(recipes):
        words[:LIMIT, i] = bits[i].state["state"]["state"]
        words[LIMIT, i] = math.ceil(recipe.chance * 2**53)  # exactly as `uniform` < chance
    for done in range(members[0].rounds):
        out = out[: sum(member.rounds > done for member in members)]
        for i, row in enumerate(out):
            _fill(recipes[i].exponential, words, i, row[:size])
        if (first := recipes[0]).chance < 1:
            _scale_by_chance(words, table, out, size)
        elif first != Recipe():
            if first.folded:
                np.abs(out, out=out)
            if first.this != 1:
                out *= first.this
            out += first.shift
        yield out

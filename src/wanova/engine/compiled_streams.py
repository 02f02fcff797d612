"""The compiled twins of `streams.slabs` and `streams.read_off`."""

from collections.abc import Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from wanova.engine import streams
from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled
from wanova.engine.generator import fill_exponential, fill_normal, uniform
from wanova.engine.lanes import LANES, filled, load, store
from wanova.engine.streams import PADDING, SLAB, Recipe, Slab, Stream, recipe_of
from wanova.engine.work import Integers
from wanova.stats.anova import Floats


@compiled
def _fill(words: NDArray[np.uint64], recipe: Recipe, out: Floats) -> None:
    """Draw as `streams._draw` does, from the generator whose state is in `words`."""
    state = words[0], words[1], words[2], words[3]
    state = fill_exponential(state, out) if recipe.exponential else fill_normal(state, out)
    if recipe.chance < 1:
        for i in range(len(out)):
            u, state = uniform(state)
            x = abs(out[i]) if recipe.folded else out[i]
            out[i] = x * (recipe.this if u < recipe.chance else recipe.that) + recipe.shift
    elif recipe.folded or recipe.this != 1 or recipe.shift:
        for i in range(len(out)):
            out[i] = (abs(out[i]) if recipe.folded else out[i]) * recipe.this + recipe.shift
    words[0], words[1], words[2], words[3] = state


def slabs(lengths: Mapping[Stream, int], seed: int, block: int) -> Iterator[Slab]:
    slab = np.zeros(SLAB * BLOCK + PADDING)
    for stream, length in lengths.items():
        if not (recipe := recipe_of(stream.shape)):
            yield from streams.slabs({stream: length}, seed, block)
            continue
        words = stream.bits(seed, block).state["state"]["state"]
        for seen in range(0, length, SLAB):
            _fill(words, recipe, slab[:-PADDING])
            yield stream, seen, slab


@compiled
def read_off(
    slab: Floats, seen: int, sizes: Integers, so_far: Floats, mean: Floats, variance: Floats
) -> None:
    first_row, width = 0, mean.shape[1]
    while sizes[first_row] <= seen:
        first_row += 1
    for start in range(0, width, LANES):
        m, squares, row = load(so_far, start), load(so_far, width + start), first_row
        for n in range(seen + 1, min(seen + SLAB, sizes[-1]) + 1):
            step, weight = load(slab, (n - seen - 1) * BLOCK + start) - m, 1 / n
            m, squares = m + step * weight, squares + step * step * (1 - weight)
            if n == sizes[row]:
                store(mean, row * width + start, m)
                store(variance, row * width + start, squares / filled(n - 1.0))
                row += 1
        store(so_far, start, m)
        store(so_far, width + start, squares)

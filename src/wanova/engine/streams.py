"""Random streams, and the running means and variances that are read off them.

A stream serves one shape at one position in the design. Each block of replications restarts it
from (seed, stream, block) and takes observation 1 of all its replications, then observation 2,
and so on. A group of n thus sees the same numbers whatever else is simulated.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wanova.design.groups import Design, Shape
from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled
from wanova.engine.samplers import sampler
from wanova.files import digest
from wanova.stats.anova import Floats, trim

# Observations drawn in one call; few enough to stay in the processor's cache.
SLAB = 10
# Replications sorted in one call, for the same reason.
SORT_TILE = 250


class Stream(NamedTuple):
    shape: Shape
    position: int
    owner: str  # empty where designs share the stream


def streams_of(design: Design, draws: str) -> list[Stream]:
    owner = digest(design) if draws == "independent" else ""
    # The last group is position 0 at every k, so the large last groups need only one stream.
    return [Stream(group.shape, (j + 1) % len(design), owner) for j, group in enumerate(design)]


def _slabs(stream: Stream, seed: int, block: int, n: int) -> Iterator[Floats]:
    fill = sampler(stream.shape, np.random.SeedSequence(int(digest(seed, stream, block), 16)))
    slab = np.empty((SLAB, BLOCK))
    for done in range(0, n, SLAB):
        fill(slab.reshape(-1))
        yield slab[: n - done]


def observations(
    stream: Stream, seed: int, block: int, n: int, kept: slice = slice(0, BLOCK)
) -> Floats:
    """The stream's first n standardised observations: a row for each kept replication."""
    scores = np.empty((n, kept.stop - kept.start))
    for i, slab in enumerate(_slabs(stream, seed, block, n)):
        scores[i * SLAB : i * SLAB + len(slab)] = slab[:, kept]
    return scores.T


@compiled
def _accumulate(rows: Floats, seen: int, mean: Floats, squares: Floats) -> None:
    """Welford's update, which keeps its digits even for two nearly equal observations."""
    for row in range(len(rows)):
        weight = 1 / (seen + row + 1)
        for i in range(mean.size):
            step = rows[row, i] - mean[i]
            mean[i] += step * weight
            squares[i] += step * step * (1 - weight)


def moments(
    stream: Stream, seed: int, block: int, sizes: Sequence[int], mean: Floats, variance: Floats
) -> None:
    """Fill a row of `mean` and `variance` for each of the ascending `sizes`."""
    running, squares = np.zeros(BLOCK), np.zeros(BLOCK)
    seen = row = 0
    for slab in _slabs(stream, seed, block, sizes[-1]):
        while len(slab):
            taken, slab = slab[: sizes[row] - seen], slab[sizes[row] - seen :]
            _accumulate(taken, seen, running, squares)
            seen += len(taken)
            if seen == sizes[row]:
                mean[row], variance[row] = running, squares / (seen - 1)
                row += 1


def trimmed_moments(
    stream: Stream, seed: int, block: int, sizes: Sequence[int], mean: Floats, variance: Floats
) -> None:
    """As `moments`, for the test on trimmed means."""
    scores = observations(stream, seed, block, sizes[-1])
    for first in range(0, BLOCK, SORT_TILE):
        tile = slice(first, first + SORT_TILE)
        rows = np.ascontiguousarray(scores[tile])
        for row, n in enumerate(sizes):
            _, mean[row, tile], variance[row, tile] = trim(rows[:, :n])

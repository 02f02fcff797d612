"""Random streams, and the running means and variances that are read off them.

A stream serves one shape at one position in the design. Each block of replications restarts it
from (seed, stream, block) and takes observation 1 of all its replications, then observation 2,
and so on. A group of n thus sees the same numbers whatever else is simulated.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Design, Shape
from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled
from wanova.engine.lanes import LANES, filled, load, store
from wanova.engine.samplers import TEAM, Member, can_team_up, sample
from wanova.files import digest
from wanova.stats.anova import Floats, middle

# Observations drawn in one call; few enough to stay in the processor's cache.
SLAB = 10
# Replications sorted in one call, for the same reason.
SORT_TILE = 250


class Stream(NamedTuple):
    shape: Shape
    position: int
    owner: str  # empty where designs share the stream


Sizes = Mapping[Stream, Sequence[int]]


def streams_of(design: Design, draws: str) -> list[Stream]:
    owner = digest(design) if draws == "independent" else ""
    # The last group is position 0 at every k, so the large last groups need only one stream.
    return [Stream(group.shape, (j + 1) % len(design), owner) for j, group in enumerate(design)]


def _room(streams: int) -> Floats:
    return np.empty((streams, SLAB * BLOCK + LANES))


def _slabs(longest: dict[Stream, int], seed: int, block: int, room: Floats) -> Iterator[Floats]:
    """For a team of streams, the longest first: each one's next `SLAB` observations, flat."""
    members = [
        Member(s.shape, np.random.SeedSequence(int(digest(seed, s, block), 16)), -(-n // SLAB))
        for s, n in longest.items()
    ]
    return sample(members, room)


def observations(
    stream: Stream, seed: int, block: int, n: int, kept: slice = slice(0, BLOCK)
) -> Floats:
    """The stream's first n standardised observations: a row for each kept replication."""
    scores = np.empty((n, kept.stop - kept.start))
    for i, (slab,) in enumerate(_slabs({stream: n}, seed, block, _room(1))):
        rows = scores[i * SLAB : (i + 1) * SLAB]
        rows[:] = slab[: len(rows) * BLOCK].reshape(-1, BLOCK)[:, kept]
    return scores.T


@compiled
def _read_off(
    slab: Floats,
    seen: int,
    sizes: NDArray[np.int64],
    so_far: Floats,
    mean: Floats,
    variance: Floats,
) -> None:
    """Add a slab to the running means and squares, and write their row at each size it reaches.

    This is Welford's update, which keeps its digits even for two nearly equal observations.
    """
    first_row = 0
    while sizes[first_row] <= seen:
        first_row += 1
    for start in range(0, BLOCK, LANES):
        low, row = min(start, BLOCK - LANES), first_row
        m, squares = load(so_far, 2 * start), load(so_far, 2 * start + LANES)
        for n in range(seen + 1, min(seen + SLAB, sizes[-1]) + 1):
            step, weight = load(slab, (n - seen - 1) * BLOCK + low) - m, 1 / n
            m, squares = m + step * weight, squares + step * step * (1 - weight)
            if n == sizes[row]:
                store(mean, row * BLOCK + low, m)
                store(variance, row * BLOCK + low, squares / filled(n - 1.0))
                row += 1
        store(so_far, 2 * start, m)
        store(so_far, 2 * start + LANES, squares)


def all_moments(sizes: Sizes, seed: int, block: int, mean: Floats, variance: Floats) -> None:
    """Fill a row of `mean` and `variance` for each stream and each of its ascending sizes."""
    ends = dict(zip(sizes, accumulate(map(len, sizes.values())), strict=True))
    if min(mean.size, variance.size) < max(ends.values()) * BLOCK:
        raise ValueError("there are more sizes than rows")
    sociable = sorted((s for s in sizes if can_team_up(s.shape)), key=lambda s: -sizes[s][-1])
    teams = [sociable[i : i + TEAM] for i in range(0, len(sociable), TEAM)]
    room = _room(min(TEAM, len(sizes)))
    for team in teams + [[s] for s in sizes if not can_team_up(s.shape)]:
        places = []
        for stream in team:
            own, rows = np.array(sizes[stream]), slice(ends[stream] - len(sizes[stream]), None)
            places.append((own, np.zeros(2 * (BLOCK + LANES)), mean[rows], variance[rows]))
        for i, slabs in enumerate(_slabs({s: sizes[s][-1] for s in team}, seed, block, room)):
            for slab, place in zip(slabs, places, strict=False):
                _read_off(slab, i * SLAB, *place)


def moments(
    stream: Stream, seed: int, block: int, sizes: Sequence[int], mean: Floats, variance: Floats
) -> None:
    """As `all_moments`, for one stream."""
    all_moments({stream: sizes}, seed, block, mean, variance)


def trimmed_moments(sizes: Sizes, seed: int, block: int, mean: Floats, variance: Floats) -> None:
    """As `all_moments`, for the test on trimmed means. `stats.anova.trim` is the plain twin."""
    first_row = 0
    for stream, own in sizes.items():
        scores = observations(stream, seed, block, own[-1])
        for first in range(0, BLOCK, SORT_TILE):
            tile = slice(first, first + SORT_TILE)
            unsorted = np.ascontiguousarray(scores[tile])
            for row, n in enumerate(own, first_row):
                kept = middle(np.sort(unsorted[:, :n]))
                mean[row, tile] = kept.mean(-1)
                _winsorized_variance(kept, n, variance[row, tile])
        first_row += len(own)


@compiled
def _winsorized_variance(kept: Floats, n: int, out: Floats) -> None:
    """From the lowest score, so that a constant group has exactly 0, and few digits cancel."""
    h = kept.shape[1]
    for i in range(len(kept)):
        span = kept[i, h - 1] - kept[i, 0]
        total = (n - h) // 2 * span
        squares = total * span
        for j in range(1, h):
            above = kept[i, j] - kept[i, 0]
            total, squares = total + above, squares + above * above
        out[i] = (squares - total * total / n) / (h - 1)

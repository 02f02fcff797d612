"""Random streams, and the running means and variances that are read off them.

A stream serves one shape at one position in the design. Each block of replications restarts it
from (seed, stream, block) and takes observation 1 of all its replications, then observation 2,
and so on. A group of n thus sees the same numbers whatever else is simulated.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from wanova.design.groups import Design, Shape
from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled, keep_loops_rolled
from wanova.engine.lanes import LANES, load, store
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


def _slabs(longest: dict[Stream, int], seed: int, block: int) -> Iterator[Floats]:
    """For a team of streams, the longest first: each one's next `SLAB` observations, flat."""
    members = [
        Member(s.shape, np.random.SeedSequence(int(digest(seed, s, block), 16)), -(-n // SLAB))
        for s, n in longest.items()
    ]
    return sample(members, SLAB * BLOCK)


def observations(
    stream: Stream, seed: int, block: int, n: int, kept: slice = slice(0, BLOCK)
) -> Floats:
    """The stream's first n standardised observations: a row for each kept replication."""
    scores = np.empty((n, kept.stop - kept.start))
    for i, (slab,) in enumerate(_slabs({stream: n}, seed, block)):
        rows = scores[i * SLAB : (i + 1) * SLAB]
        rows[:] = slab[: len(rows) * BLOCK].reshape(-1, BLOCK)[:, kept]
    return scores.T


@compiled
def _accumulate(slab: Floats, seen: int, until: int, mean: Floats, squares: Floats) -> None:
    """Welford's update, which keeps its digits even for two nearly equal observations."""
    keep_loops_rolled()
    first = seen % SLAB * BLOCK
    for i in range(0, BLOCK, LANES):
        m, s = load(mean, i), load(squares, i)
        for row in range(until - seen):
            weight = 1 / (seen + row + 1)
            step = load(slab, first + row * BLOCK + i) - m
            m, s = m + step * weight, s + step * step * (1 - weight)
        store(mean, i, m)
        store(squares, i, s)


def _read_off(sizes: Sequence[int], mean: Floats, variance: Floats) -> Callable[[Floats], None]:
    """A function to be given one stream's slabs in turn."""
    running, squares = np.zeros((2, BLOCK + LANES))
    seen = row = 0

    def take(slab: Floats) -> None:
        nonlocal seen, row
        end = min(seen + SLAB, sizes[-1])
        while seen < end:
            until = min(end, sizes[row])
            _accumulate(slab, seen, until, running, squares)
            seen = until
            if seen == sizes[row]:
                mean[row] = running[:BLOCK]
                np.divide(squares[:BLOCK], seen - 1, out=variance[row])
                row += 1

    return take


def all_moments(sizes: Sizes, seed: int, block: int, mean: Floats, variance: Floats) -> None:
    """Fill a row of `mean` and `variance` for each stream and each of its ascending sizes."""
    first_row = dict(zip(sizes, accumulate(map(len, sizes.values()), initial=0), strict=False))
    sociable = sorted((s for s in sizes if can_team_up(s.shape)), key=lambda s: -sizes[s][-1])
    teams = [sociable[i : i + TEAM] for i in range(0, len(sociable), TEAM)]
    for team in teams + [[s] for s in sizes if not can_team_up(s.shape)]:
        readers = [
            _read_off(sizes[s], mean[first_row[s] :], variance[first_row[s] :]) for s in team
        ]
        for slabs in _slabs({s: sizes[s][-1] for s in team}, seed, block):
            for take, slab in zip(readers, slabs, strict=False):
                take(slab)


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
    keep_loops_rolled()
    h = kept.shape[1]
    for i in range(len(kept)):
        span = kept[i, h - 1] - kept[i, 0]
        total = (n - h) // 2 * span
        squares = total * span
        for j in range(1, h):
            above = kept[i, j] - kept[i, 0]
            total, squares = total + above, squares + above * above
        out[i] = (squares - total * total / n) / (h - 1)

"""The simulation's data sets, in the form that a test's plain function takes."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Design
from wanova.engine import streams
from wanova.engine.batches import BLOCK
from wanova.engine.streams import Stream, streams_of
from wanova.files import digest
from wanova.stats.anova import Floats
from wanova.stats.data_sets import DataSets

# Standardised scores that are held at once: 80 MB.
MOST_SCORES = 10_000_000


def group_keys(stream: Stream, seed: int, block: int, n: int) -> NDArray[np.uint64]:
    """`DataSets.keys` of the group that takes n scores from this stream, for a whole block."""
    return np.random.SFC64(int(digest("keys", seed, stream, block, n), 16)).random_raw(BLOCK)


class Draws:
    """One block of the streams that some designs use. Each is drawn when it is first needed."""

    def __init__(self, designs: Iterable[Design], draws: str, seed: int, block: int) -> None:
        self.seed, self.block = seed, block
        self.streams = {design: streams_of(design, draws) for design in designs}
        self._sizes: dict[Stream, set[int]] = defaultdict(set)
        for design, own in self.streams.items():
            for stream, group in zip(own, design, strict=True):
                self._sizes[stream].add(group.n)
        self._width = MOST_SCORES // sum(map(max, self._sizes.values()))
        self._moments: dict[tuple[Stream, int], Floats] = {}
        self._stripes: dict[Stream, tuple[int, Floats]] = {}

    def moments(self, stream: Stream, n: int) -> Floats:
        """The means, and the variances."""
        if (stream, n) not in self._moments:
            sizes = sorted(self._sizes[stream])
            found = np.empty((2, len(sizes), BLOCK))
            streams.moments(stream, self.seed, self.block, sizes, found[0], found[1])
            self._moments |= {(stream, size): found[:, row] for row, size in enumerate(sizes)}
        return self._moments[stream, n]

    def scores(self, stream: Stream, n: int, rows: slice) -> Floats:
        """Where a block of large groups is too much to hold, it is drawn again for each stripe."""
        first, stripe = self._stripes.get(stream, (0, np.empty(0)))
        if not first <= rows.start < rows.stop <= first + len(stripe):
            first = rows.start
            kept = slice(first, min(BLOCK, max(rows.stop, first + self._width)))
            longest = max(self._sizes[stream])
            stripe = streams.observations(stream, self.seed, self.block, longest, kept)
            self._stripes[stream] = first, (stripe := np.ascontiguousarray(stripe))
        return stripe[rows.start - first : rows.stop - first, :n]


class Simulated(DataSets):
    """Some replications of one design. Every array is new, so a test may do with it as it likes."""

    def __init__(self, draws: Draws, design: Design, rows: slice, units: Design) -> None:
        """`units` is the design in the origin and unit that the test is to see."""
        self._draws, self._design, self._rows = draws, design, rows
        self._groups = list(zip(draws.streams[design], units, strict=True))

    @cached_property
    def n(self) -> NDArray[np.int64]:
        return np.array([group.n for group in self._design])

    @cached_property
    def scores(self) -> list[Floats]:
        return [g.mean + g.sd * self._draws.scores(s, g.n, self._rows) for s, g in self._groups]

    @cached_property
    def mean(self) -> Floats:
        moments, rows = self._draws.moments, self._rows
        return np.array([g.mean + g.sd * moments(s, g.n)[0, rows] for s, g in self._groups]).T

    @cached_property
    def variance(self) -> Floats:
        moments, rows = self._draws.moments, self._rows
        return np.array([g.sd * g.sd * moments(s, g.n)[1, rows] for s, g in self._groups]).T

    @cached_property
    def rng(self) -> np.random.Generator:
        key = digest("rng", self._draws.seed, self._design, self._draws.block, self._rows.start)
        return np.random.default_rng(int(key, 16))

    @cached_property
    def keys(self) -> NDArray[np.uint64]:
        seed, block = self._draws.seed, self._draws.block
        return np.array([group_keys(s, seed, block, g.n)[self._rows] for s, g in self._groups]).T

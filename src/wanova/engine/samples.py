"""What the kernels of `sample_path` are given, and what they return."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Design
from wanova.engine import streams
from wanova.engine.batches import BLOCK
from wanova.engine.layout import near_one
from wanova.engine.simulated_data import MOST_SCORES, group_keys
from wanova.engine.streams import streams_of
from wanova.stats.anova import Floats

# A group is `mean + sd ×` the standardised scores of a row, which is one stream at one size.
GROUP = np.dtype([("row", np.int64), ("n", np.int64), ("mean", float), ("sd", float)])
Groups = NDArray[Any]

# For each data set, the number of levels at which the test rejects: always the largest ones.
Outcomes = NDArray[np.int16]
UNDEFINED = -1
# A kernel may leave a data set to the plain path.
IN_DOUBT = -2
# Below this, a standardised group's variance has fewer than six good digits.
LEAST_VARIANCE = 1e-20


class Shared:
    """Designs, with their groups reduced to the rows that they share."""

    def __init__(self, designs: Sequence[Design], draws: str, seed: int) -> None:
        self.seed = seed
        own = [list(zip(streams_of(d, draws), near_one(d), strict=True)) for d in designs]
        self.rows = sorted({(stream, group.n) for design in own for stream, group in design})
        self.sizes = {s: [n for _, n in rows] for s, rows in groupby(self.rows, lambda r: r[0])}
        place = {row: index for index, row in enumerate(self.rows)}
        groups = [(place[stream, g.n], g.n, g.mean, g.sd) for design in own for stream, g in design]
        self.groups = np.array(groups, GROUP)
        self.edges = np.array([0, *accumulate(map(len, designs))])
        self.designs = [self.groups[low:high] for low, high in pairwise(self.edges)]
        # Designs `leads[i]` to `leads[i + 1] − 1` differ in their last group alone.
        runs = groupby(groups[:-1].tobytes() for groups in self.designs)
        self.leads = np.array([0, *accumulate(len(list(run)) for _, run in runs)])

    def samples(self, block: int, start: int, stop: int, *, scores: bool) -> Iterator["Sample"]:
        """Part of a block, in stripes where its scores are too many to hold."""
        width = max(1, MOST_SCORES // sum(map(max, self.sizes.values()))) if scores else BLOCK
        for low in range(start, stop, width):
            yield Sample(self, block, slice(low, min(low + width, stop)))


class Sample:
    """Some replications of each row, standardised. Each attribute is drawn when first read."""

    def __init__(self, shared: Shared, block: int, kept: slice) -> None:
        self.shared, self.block, self.kept = shared, block, kept
        self.size: int = kept.stop - kept.start

    @cached_property
    def scores(self) -> list[Floats]:
        """For each row, (n, replications)."""
        rows = []
        for stream, sizes in self.shared.sizes.items():
            drawn = streams.observations(stream, self.shared.seed, self.block, sizes[-1], self.kept)
            rows += [np.ascontiguousarray(drawn.T[:n]) for n in sizes]
        return rows

    @cached_property
    def moments(self) -> Floats:
        """The means and the variances, each by row and replication."""
        found, row = np.empty((2, len(self.shared.rows), self.size)), 0
        for stream, sizes in self.shared.sizes.items():
            whole = np.empty((2, len(sizes), BLOCK))
            streams.moments(stream, self.shared.seed, self.block, sizes, *whole)
            found[:, row : row + len(sizes)] = whole[..., self.kept]
            row += len(sizes)
        return found

    @cached_property
    def precision(self) -> Floats:
        """The variances' reciprocals, which spare each design its divisions."""
        return np.asarray(1 / self.moments[1])

    @cached_property
    def keys(self) -> list[NDArray[np.uint64]]:
        seed, rows = self.shared.seed, self.shared.rows
        return [group_keys(stream, seed, self.block, n)[self.kept] for stream, n in rows]

    def blurred(self) -> NDArray[np.bool_]:
        """By design: whether a group of some data set is constant, or is so but for rounding."""
        rows = self.moments[1].min(1) < LEAST_VARIANCE
        return np.logical_or.reduceat(rows[self.shared.groups["row"]], self.shared.edges[:-1])

    def blank_outcomes(self) -> Outcomes:
        """By design and replication."""
        return np.empty((len(self.shared.designs), self.size), np.int16)

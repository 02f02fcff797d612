"""What the engine asks of a path to the counts, plain or compiled."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.catalogue.entry import Test
from wanova.design.groups import Design
from wanova.engine.batches import BLOCK, batch_edges

Integers = NDArray[np.int64]


class Work(NamedTuple):
    designs: Sequence[Design]
    tests: Sequence[Test]
    alphas: Sequence[float]
    replications: range
    seed: int
    draws: str

    def blocks(self) -> Iterator[tuple[int, list[int]]]:
        """Each block that is needed, with the cuts inside it between which a path counts."""
        start, stop = self.replications.start, self.replications.stop
        edges = batch_edges(start, stop)
        for offset in range(start - start % BLOCK, stop, BLOCK):
            low, high = max(start, offset), min(stop, offset + BLOCK)
            cuts = [low, *(edge for edge in edges if low < edge < high), high]
            yield offset // BLOCK, [cut - offset for cut in cuts]

    def no_counts(self, designs: int, cuts: Sequence[int]) -> Integers:
        return np.zeros((len(cuts) - 1, designs, len(self.tests), len(self.alphas) + 1), np.int64)


class Found(NamedTuple):
    """Counts between the cuts of one block, by piece, design, test and level.

    The levels are the rejections at each α, and last the data sets with no defined result.
    """

    designs: Sequence[int]  # as indices into the work's
    block: int
    counts: Integers


# A path yields each design once for each block.
Path = Callable[[Work], Iterator[Found]]

"""Count rejections: draw a block, read off the moments, run the kernels, settle close calls."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import special

from wanova.design.groups import Design
from wanova.engine import kernel, second_order_kernel, streams
from wanova.engine.batches import BLOCK, batch_edges
from wanova.engine.brackets import bracket
from wanova.engine.layout import Integers, lay_out, passes
from wanova.stats.anova import trimmed_size

# Data sets in one call of a kernel. It bounds the list of close calls, long for groups of 2.
MOST_DECISIONS = 4_000_000


class _Pass:
    """Some designs, with room for one block of their groups' means and variances."""

    def __init__(
        self, designs: Sequence[Design], alphas: Sequence[float], draws: str, *, trimmed: bool
    ) -> None:
        self.layout, self.sizes = lay_out(designs, draws, trimmed_size if trimmed else int)
        self.moments = streams.trimmed_moments if trimmed else streams.moments
        self.mean, self.variance = np.empty((2, self.layout.row.max() + 1, BLOCK))
        self.alphas = np.array(alphas)
        self.df1 = np.diff(self.layout.first) - 1
        totals = np.add.reduceat(self.layout.n, self.layout.first[:-1])
        smallest = np.minimum.reduceat(self.layout.n, self.layout.first[:-1])
        keys = zip((self.df1 + 1).tolist(), totals.tolist(), smallest.tolist(), strict=True)
        brackets = [[bracket(*key, alpha) for alpha in alphas] for key in keys]
        self.brackets = np.array(brackets, dtype=kernel.Single)
        self.chi_square_critical = special.chdtri(self.df1[:, None], self.alphas)

    def draw(self, seed: int, block: int) -> None:
        row = 0
        for stream, sizes in self.sizes.items():
            self.moments(stream, seed, block, sizes, self.mean[row:], self.variance[row:])
            row += len(sizes)

    def f_ratios(self, start: int, stop: int) -> Integers:
        counts = np.zeros((len(self.df1), len(kernel.TESTS), len(self.alphas)), np.int64)
        step = max(kernel.TILE, MOST_DECISIONS // counts.size)
        for low in range(start, stop, step):
            high = min(low + step, stop)
            if close_calls := kernel.count_f_ratios(
                self.layout, self.mean, self.variance, low, high, self.brackets, counts
            ):
                design, test, level, statistic, x = map(np.array, zip(*close_calls, strict=True))
                p = special.fdtrc(self.df1[design], 1 / x, statistic)
                np.add.at(counts, (design, test, level), p < self.alphas[level])
        return counts

    def second_order(self, start: int, stop: int) -> Integers:
        shape = (len(self.df1), len(second_order_kernel.TESTS), len(self.alphas))
        counts = np.zeros(shape, np.int64)
        second_order_kernel.count_second_order(
            self.layout, self.mean, self.variance, start, stop, self.chi_square_critical, counts
        )
        return counts


# For plain and for trimmed moments: each kernel, and the test that each of its columns holds.
_KERNELS: dict[bool, list[tuple[Callable[[_Pass, int, int], Integers], Sequence[str | None]]]] = {
    False: [(_Pass.f_ratios, kernel.TESTS), (_Pass.second_order, second_order_kernel.TESTS)],
    True: [(_Pass.f_ratios, ["trimmed_welch" if t == "welch" else None for t in kernel.TESTS])],
}


def _pieces(edges: Sequence[int], block: int) -> Iterator[tuple[int, int, int]]:
    """Each batch that reaches into the block, with its start and stop inside the block."""
    offset = block * BLOCK
    for batch, (start, stop) in enumerate(pairwise(edges)):
        if start < offset + BLOCK and stop > offset:
            yield batch, max(start - offset, 0), min(stop - offset, BLOCK)


def count_rejections(
    designs: Sequence[Design],
    tests: Sequence[str],
    alphas: Sequence[float],
    replications: range,
    seed: int,
    draws: str = "shared",
    progress: Callable[[float], None] = lambda share: None,
) -> NDArray[np.uint32]:
    """Rejections by design, test, α and batch of `batch_edges`.

    A design's counts depend on that design, the seed, `draws` and the replications alone.
    """
    edges = batch_edges(replications.start, replications.stop)
    blocks = range(replications.start // BLOCK, (replications.stop - 1) // BLOCK + 1)
    counts = np.zeros((len(edges) - 1, len(tests), len(designs), len(alphas)), np.uint32)
    jobs = [
        (trimmed, wanted, indices)
        for trimmed, kernels in _KERNELS.items()
        if (wanted := [(run, names) for run, names in kernels if set(names) & set(tests)])
        for indices in passes(designs, draws)
    ]
    for done, (trimmed, wanted, indices) in enumerate(jobs):
        current = _Pass([designs[d] for d in indices], alphas, draws, trimmed=trimmed)
        rows = np.array(indices)
        for block in blocks:
            current.draw(seed, block)
            for batch, start, stop in _pieces(edges, block):
                for run, names in wanted:
                    found = run(current, start, stop).astype(np.uint32)
                    for column, name in enumerate(names):
                        if name in tests:
                            counts[batch, tests.index(name), rows] += found[:, column]
            progress((done + (block + 1 - blocks.start) / len(blocks)) / len(jobs))
    return counts.transpose(2, 1, 3, 0)

"""The compiled path of tests on means and variances: draw, run the kernels, settle close calls."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy import special

from wanova.design.groups import Design
from wanova.engine import kernel, second_order_kernel, streams
from wanova.engine.batches import BLOCK
from wanova.engine.brackets import bracket
from wanova.engine.layout import lay_out, passes
from wanova.engine.work import Found, Integers, Work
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
TESTS = (*kernel.TESTS, *second_order_kernel.TESTS, "trimmed_welch")


def count(work: Work) -> Iterator[Found]:
    tests = [test.id for test in work.tests]
    wanted = {
        trimmed: [(run, names) for run, names in kernels if set(names) & set(tests)]
        for trimmed, kernels in _KERNELS.items()
    }
    for indices in passes(work.designs, work.draws):
        designs = [work.designs[d] for d in indices]
        current = [
            (_Pass(designs, work.alphas, work.draws, trimmed=trimmed), kernels)
            for trimmed, kernels in wanted.items()
            if kernels
        ]
        for block, cuts in work.blocks():
            counts = work.no_counts(len(designs), cuts)
            for moments, kernels in current:
                moments.draw(work.seed, block)
                for piece, (start, stop) in enumerate(pairwise(cuts)):
                    for run, names in kernels:
                        found = run(moments, start, stop)
                        for column, name in enumerate(names):
                            if name in tests:
                                counts[piece, :, tests.index(name), :-1] = found[:, column]
            yield Found(indices, block, counts)

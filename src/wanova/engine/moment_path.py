"""The compiled path of tests on means and variances: draw, run the kernels, settle close calls."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Design
from wanova.engine import close_calls, f_ratios, kernel, second_order_kernel, streams
from wanova.engine.batches import BLOCK
from wanova.engine.brackets import Brackets, brackets
from wanova.engine.compiler import in_any_order
from wanova.engine.lanes import LANES
from wanova.engine.layout import lay_out, passes
from wanova.engine.work import Found, Integers, Work
from wanova.stats.anova import Floats, trimmed_size


class _Pass:
    """Some designs, with room for one block of their groups' means and variances."""

    def __init__(self, designs: Sequence[Design], work: Work, *, trimmed: bool) -> None:
        self.layout, sizes = lay_out(designs, work.draws, trimmed_size if trimmed else int)
        self.runs = np.append(np.flatnonzero(~self.layout.leads_as_before), len(designs))
        self.k, self.alphas = np.diff(self.layout.first), np.array(work.alphas, float)
        self.mean, self.variance = np.empty((2, self.layout.row.max() + 1, BLOCK))
        self._moments = partial(
            streams.trimmed_moments if trimmed else streams.all_moments, sizes, work.seed
        )

    def draw(self, block: int) -> None:
        self._moments(block, self.mean, self.variance)

    @cached_property
    def _constants(self) -> NDArray[np.void]:
        return f_ratios.constants(self.layout)

    @cached_property
    def _brackets(self) -> Brackets:
        return brackets(f_ratios.inverse_df2_ranges(self.layout), self.alphas)

    @cached_property
    def _critical_values(self) -> Floats:
        return second_order_kernel.critical_values(self.k[self.runs[:-1]], self.alphas)

    def f_ratios(self, columns: Integers, cuts: Integers, counts: Integers) -> None:
        moments = self.mean, self.variance
        # Room for the worst case, of which only the pages in use take memory.
        most = (-(-np.diff(cuts) // LANES)).sum() * len(self.k) * len(columns)
        listed, sure = np.empty((most, 4), np.int64), np.empty(len(self.alphas), np.int64)
        shared = self.layout, self.runs, self._constants, self._brackets, *moments
        close = kernel.screen_f_ratios(*shared, cuts, columns, counts, listed, sure)
        for calls in close_calls.one_by_one(listed[:close]):
            design, test, replication = calls
            p = close_calls.p_values(self.layout, *moments, calls)[:, None]
            call, level = np.nonzero(np.hstack([p < self.alphas, np.isnan(p)]))
            piece = np.searchsorted(cuts, replication[call], "right") - 1
            np.add.at(counts, (piece, design[call], columns[test[call]], level), 1)

    def second_order(self, columns: Integers, cuts: Integers, counts: Integers) -> None:
        room = np.empty((3, self.k.max() * LANES))
        shared = self.layout, self.runs, self._critical_values, self.mean, self.variance
        second_order_kernel.count_second_order(*shared, cuts, columns, counts, room)


_Kernel = Callable[[_Pass, Integers, Integers, Integers], None]
# For plain and for trimmed moments: each kernel, and the tests that it decides.
_KERNELS: dict[bool, dict[_Kernel, Sequence[str | None]]] = {
    False: {_Pass.f_ratios: f_ratios.TESTS, _Pass.second_order: second_order_kernel.TESTS},
    True: {_Pass.f_ratios: ["trimmed_welch" if t == "welch" else None for t in f_ratios.TESTS]},
}
TESTS = (*f_ratios.TESTS, *second_order_kernel.TESTS, "trimmed_welch")


def _steps(
    designs: Sequence[Design], work: Work
) -> tuple[list[_Pass], list[Callable[[Integers, Integers], None]]]:
    """What must be drawn for the work's tests, and the kernels to be given cuts and counts."""
    column = {test.id: i for i, test in enumerate(work.tests)}
    drawn: dict[bool, _Pass] = {}
    kernels: list[Callable[[Integers, Integers], None]] = []
    for trimmed, offered in _KERNELS.items():
        for run, tests in offered.items():
            columns = np.array([column.get(test or "", -1) for test in tests])
            if columns.max() >= 0:
                if trimmed not in drawn:
                    drawn[trimmed] = _Pass(designs, work, trimmed=trimmed)
                kernels.append(partial(run, drawn[trimmed], columns))
    return list(drawn.values()), kernels


def count(work: Work) -> Iterator[Found]:
    for indices in passes(work.designs, work.draws):
        drawn, kernels = _steps([work.designs[d] for d in indices], work)
        # A call on no replications compiles a kernel, for which another job's draws leave time.
        idle = [partial(run, np.zeros(1, np.int64), work.no_counts(0, [0])) for run in kernels]
        for block, cuts in work.blocks():
            in_any_order(*(partial(each.draw, block) for each in drawn), *idle)
            idle.clear()
            counts = work.no_counts(len(indices), cuts)
            for run in kernels:
                run(np.array(cuts), counts)
            yield Found(indices, block, counts)

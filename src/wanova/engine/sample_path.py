"""The compiled path of tests whose kernels take a `Sample` and give each data set's outcome."""

from collections.abc import Callable, Iterator

import numpy as np

from wanova.engine import bootstrap_kernel, plain_path, rank_kernel, ratio_kernels
from wanova.engine.batches import BLOCK
from wanova.engine.compiler import compiled
from wanova.engine.samples import IN_DOUBT, UNDEFINED, Outcomes, Sample, Shared
from wanova.engine.work import Found, Integers, Work
from wanova.stats.anova import Floats

# Each takes the levels from the largest down, and returns outcomes by design and replication.
# What it returns for a design with a constant group is not used.
KERNELS: dict[str, Callable[[Sample, Floats], Outcomes]] = {
    "mehrotra": ratio_kernels.mehrotra,
    "kruskal_wallis": rank_kernel.kruskal_wallis,
    "levene_then_choose": ratio_kernels.levene_then_choose,
    "bootstrap_welch": bootstrap_kernel.bootstrap_welch,
}


@compiled
def _tally(
    outcomes: Outcomes, cuts: Integers, order: Integers, counts: Integers, test: int
) -> None:
    """Add to `Found.counts`. `order` holds the levels' places there, from the largest down."""
    seen = np.empty(len(order) + 2, np.int64)
    for design in range(len(outcomes)):
        for piece in range(len(cuts) - 1):
            seen[:] = 0
            for outcome in outcomes[design, cuts[piece] : cuts[piece + 1]]:
                seen[outcome] += 1
            counts[piece, design, test, -1] += seen[UNDEFINED]
            rejections = 0
            for level in range(len(order) - 1, -1, -1):
                rejections += seen[level + 1]
                counts[piece, design, test, order[level]] += rejections


def _count_block(work: Work, shared: Shared, block: int, cuts: list[int]) -> Integers:
    order = np.argsort(np.negative(work.alphas))
    levels = np.array(work.alphas, float)[order]
    counts = work.no_counts(len(work.designs), cuts)
    doubted = np.zeros((len(work.tests), len(work.designs)), bool)
    scores = any(test.needs == "scores" for test in work.tests)
    for sample in shared.samples(block, cuts[0], cuts[-1], scores=scores):
        inside = np.clip(np.array(cuts) - sample.kept.start, 0, sample.size)
        doubted |= sample.blurred()
        for column, test in enumerate(work.tests):
            with np.errstate(all="ignore"):
                outcomes = KERNELS[test.id](sample, levels)
            _tally(outcomes, inside, order, counts, column)
            doubted[column] |= outcomes.min(1) == IN_DOUBT
    # Rounding makes ties and constant groups where a shape piles up at a bound. That is rare
    # enough for the plain path to count such a design's block again.
    here = range(block * BLOCK + cuts[0], block * BLOCK + cuts[-1])
    for column, test in enumerate(work.tests):
        if (rows := np.flatnonzero(doubted[column])).size:
            designs = [work.designs[row] for row in rows.tolist()]
            again = work._replace(designs=designs, tests=[test], replications=here)
            for found in plain_path.count(again):
                counts[:, rows[found.designs], column] = found.counts[:, :, 0]
    return counts


def count(work: Work) -> Iterator[Found]:
    for indices in plain_path.passes_in_memory(work):
        part = work._replace(designs=[work.designs[index] for index in indices])
        shared = Shared(part.designs, work.draws, work.seed)
        for block, cuts in work.blocks():
            yield Found(indices, block, _count_block(part, shared, block, cuts))

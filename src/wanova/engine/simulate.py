"""Count rejections: give each test to its path, and gather what the paths find into batches."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from wanova.catalogue.built_in import BUILT_IN
from wanova.catalogue.entry import Test
from wanova.design.groups import Design
from wanova.design.scales import has_scale
from wanova.engine import plain_path
from wanova.engine.batches import BLOCK, batch_edges
from wanova.engine.paths import COMPILED
from wanova.engine.work import Path, Work


def _shares(work: Work) -> list[tuple[Path, list[int], list[int]]]:
    """Each path, with the indices of its designs and of its tests."""
    columns: dict[Path, list[int]] = defaultdict(list)
    for column, test in enumerate(work.tests):
        columns[COMPILED.get(test.id, plain_path.count)].append(column)
    # The kernels know nothing of ties, so rating scales take the plain path with every test.
    tied = [row for row, design in enumerate(work.designs) if has_scale(design)]
    others = sorted(set(range(len(work.designs))) - set(tied))
    shares = [(path, others, tests) for path, tests in columns.items()]
    shares.append((plain_path.count, tied, list(range(len(work.tests)))))
    return [(path, rows, tests) for path, rows, tests in shares if rows]


def count_outcomes(
    work: Work, progress: Callable[[float], None] = lambda share: None
) -> NDArray[np.uint32]:
    """By design, test, level and batch of `batch_edges`. The last level counts undefined results.

    A design's counts depend on that design, the seed, `draws` and the replications alone.
    """
    edges = batch_edges(work.replications.start, work.replications.stop)
    shape = len(edges) - 1, len(work.tests), len(work.designs), len(work.alphas) + 1
    counts = np.zeros(shape, np.uint32)
    first_batch = {b: bisect_right(edges, b * BLOCK + cuts[0]) - 1 for b, cuts in work.blocks()}
    shares = _shares(work)
    done, total = 0, len(first_batch) * sum(len(rows) for _, rows, _ in shares)
    for path, rows, columns in shares:
        designs, tests = [work.designs[r] for r in rows], [work.tests[c] for c in columns]
        places = np.array(rows)
        for chosen, block, found in path(work._replace(designs=designs, tests=tests)):
            batches = slice(first_batch[block], first_batch[block] + len(found))
            at = places[chosen]
            for own, column in enumerate(columns):
                counts[batches, column, at] += found[:, :, own].astype(np.uint32)
            done += len(chosen)
            progress(done / total)
    return counts.transpose(2, 1, 3, 0)


def count_rejections(
    designs: Sequence[Design],
    tests: Sequence[str | Test],
    alphas: Sequence[float],
    replications: range,
    seed: int,
    draws: str = "shared",
    progress: Callable[[float], None] = lambda share: None,
) -> NDArray[np.uint32]:
    """Rejections by design, test, α and batch. A built-in test may be given by its id."""
    entries = [BUILT_IN[test] if isinstance(test, str) else test for test in tests]
    work = Work(designs, entries, alphas, replications, seed, draws)
    return count_outcomes(work, progress)[:, :, :-1]

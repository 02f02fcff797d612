"""The path that every test has: hand data sets to its NumPy function, and count its decisions."""

from collections.abc import Iterator, Sequence

import numpy as np

from wanova.catalogue.entry import Test
from wanova.design.groups import Design
from wanova.design.scales import has_scale
from wanova.engine.batches import BLOCK
from wanova.engine.layout import passes
from wanova.engine.simulated_data import MOST_SCORES, Draws, Simulated
from wanova.engine.streams import Stream, streams_of
from wanova.engine.work import Found, Integers, Work


def _near_one(design: Design) -> Design:
    """No built-in test depends on origin or unit. The first group's keep the arithmetic near 1."""
    origin, unit = design[0].mean, design[0].sd
    return tuple(g._replace(mean=(g.mean - origin) / unit, sd=g.sd / unit) for g in design)


def passes_in_memory(work: Work) -> Iterator[list[int]]:
    """Indices of designs whose draws fit in memory together."""
    on_scores = any(t.needs == "scores" for t in work.tests) or any(map(has_scale, work.designs))
    for indices in passes(work.designs, work.draws):
        chosen: list[int] = []
        longest: dict[Stream, int] = {}
        for index in indices if on_scores else ():
            design = work.designs[index]
            own = {s: g.n for s, g in zip(streams_of(design, work.draws), design, strict=True)}
            longest |= {stream: max(n, longest.get(stream, 0)) for stream, n in own.items()}
            if chosen and sum(longest.values()) * BLOCK > MOST_SCORES:
                yield chosen
                chosen, longest = [], own
            chosen.append(index)
        yield chosen or indices


def _count(
    test: Test, design: Design, draws: Draws, alphas: Sequence[float], cuts: list[int]
) -> Integers:
    """By piece and level."""
    size, levels = test.call_size(design), np.array(alphas)[:, None]
    units = design if test.in_own_units or has_scale(design) else _near_one(design)
    outcomes = np.zeros((len(alphas) + 1, BLOCK), bool)
    with np.errstate(all="ignore"):
        for low in range(cuts[0] - cuts[0] % size, cuts[-1], size):
            rows = slice(low, low + size)
            result = test.apply(Simulated(draws, design, rows, units))
            outcomes[:-1, rows] = result.rejects(levels)
            outcomes[-1, rows] = ~np.isfinite(result.statistic)
    outcomes[:-1] &= ~outcomes[-1]
    counted = outcomes[:, : cuts[-1]].view(np.uint8)
    return np.add.reduceat(counted, cuts[:-1], 1, dtype=np.uint16).T.astype(np.int64)


def count(work: Work) -> Iterator[Found]:
    for indices in passes_in_memory(work):
        designs = [work.designs[index] for index in indices]
        for block, cuts in work.blocks():
            draws = Draws(designs, work.draws, work.seed, block)
            for index, design in zip(indices, designs, strict=True):
                found = [_count(test, design, draws, work.alphas, cuts) for test in work.tests]
                yield Found([index], block, np.stack(found, 1)[:, None])

"""Designs as the flat arrays that the kernels read."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wanova.design.groups import Design, Group
from wanova.engine.streams import Stream, streams_of
from wanova.engine.work import Integers
from wanova.stats.anova import Floats

# A row holds one stream's means and variances at one n, for a block: 80 kB.
MOST_ROWS = 768


class Layout(NamedTuple):
    """The groups of design d are entries `first[d]` to `first[d + 1] − 1` of the last four."""

    first: Integers
    leads_as_before: NDArray[np.bool_]  # all but its last group are those of design d − 1
    row: Integers
    n: Floats
    mean: Floats
    sd: Floats


def near_one(design: Design) -> Design:
    """No built-in test depends on origin or unit. The first group's keep the arithmetic near 1."""
    origin, unit = design[0].mean, design[0].sd
    return tuple(
        Group(shape, n, (mean - origin) / unit, sd / unit) for shape, n, mean, sd in design
    )


def passes(designs: Sequence[Design], draws: str) -> Iterator[list[int]]:
    """Indices of designs, like with like, in sets whose rows fit in memory together."""
    chosen: list[int] = []
    rows: set[tuple[Stream, int]] = set()
    for index in sorted(range(len(designs)), key=lambda d: (designs[d][:-1], designs[d][-1])):
        design = designs[index]
        needed = {(s, group.n) for s, group in zip(streams_of(design, draws), design, strict=True)}
        if len(rows) + len(needed - rows) > MOST_ROWS and chosen:
            yield chosen
            chosen, rows = [], set()
        chosen.append(index)
        rows |= needed
    yield chosen


def lay_out(
    designs: Sequence[Design], draws: str, effective_size: Callable[[int], int]
) -> tuple[Layout, dict[Stream, list[int]]]:
    """The layout, and the sizes to read off each stream, in the order of the rows."""
    groups = [group for design in designs for group in near_one(design)]
    streams = [stream for design in designs for stream in streams_of(design, draws)]
    wanted: dict[Stream, set[int]] = defaultdict(set)
    for stream, group in zip(streams, groups, strict=True):
        wanted[stream].add(group.n)
    sizes = {stream: sorted(ns) for stream, ns in wanted.items()}
    rows = {key: i for i, key in enumerate((s, n) for s, ns in sizes.items() for n in ns)}
    layout = Layout(
        first=np.array([0, *accumulate(map(len, designs))]),
        leads_as_before=np.array(
            [
                draws == "shared" and d > 0 and design[:-1] == designs[d - 1][:-1]
                for d, design in enumerate(designs)
            ]
        ),
        row=np.array([rows[s, group.n] for s, group in zip(streams, groups, strict=True)]),
        n=np.array([float(effective_size(group.n)) for group in groups]),
        mean=np.array([group.mean for group in groups]),
        sd=np.array([group.sd for group in groups]),
    )
    return layout, sizes

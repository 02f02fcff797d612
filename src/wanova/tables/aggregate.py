"""One pass over the chunks that gives every table."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from wanova.chunks.format import Counts
from wanova.chunks.reading import read_counts
from wanova.config.model import Config
from wanova.scenarios.grid import grid_scenarios, named_designs
from wanova.tables.cells import CellTable, cell_means
from wanova.tables.rates import design_table, expected_powers, rate_table, scenario_table


class Tables(NamedTuple):
    rates: pd.DataFrame
    cells: CellTable
    designs: pd.DataFrame


def aggregate(config: Config, chunk_files: Sequence[Path]) -> Tables:
    grid, named = grid_scenarios(config), named_designs(config)
    populations = [scenario.groups for scenario in grid]
    populations += [[(g.n, g.mean, g.sd) for g in design] for design in named.values()]
    expected = expected_powers(config, populations)
    totals = []

    def tallied() -> Iterator[Counts]:
        for counts in read_counts(config, [*grid.values(), *named.values()], chunk_files):
            totals.append(counts.sum(-1, dtype=np.int64))
            yield counts

    stream, cells = tallied(), CellTable()
    members = zip(grid, stream, expected, strict=False)
    for _, alike in groupby(members, lambda m: (m[0].distribution, m[0].outcome, m[0].k)):
        for mean in cell_means(config, alike):
            cells.add(mean)
    list(stream)  # the named designs, which belong to no cell
    rejections, end = np.array(totals), len(grid)
    return Tables(
        rate_table(config, scenario_table(list(grid)), rejections[:end], expected[:end]),
        cells,
        rate_table(config, design_table(config), rejections[end:], expected[end:]),
    )

"""The numbers of a table, and which of its rows are still taken for observations."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

import numpy as np

from wanova.reading.labels import NO_GROUP, Labels
from wanova.reading.numbers import is_missing
from wanova.reading.statistics import Match, Sample, explain
from wanova.reading.table import Column, Integers, Mask, Table
from wanova.stats.anova import Floats

LONGEST_FOOTER = 12


@dataclass
class Scores:
    table: Table
    columns: Sequence[Column]
    numbers: Sequence[Floats]
    labels: Labels | None  # of long data
    observed: Mask
    kept: Mask  # the user has said that these are observations

    @cached_property
    def has_number(self) -> Mask:
        """Or, near the end, what a footer may hold in its place: 13.3 ± 1.3, or a formula."""
        found: Mask = np.logical_or.reduce([~np.isnan(numbers) for numbers in self.numbers])
        for column in self.columns:
            last = column.cells[-LONGEST_FOOTER:].tolist()
            found[-len(last) :] |= [not is_missing(cell) for cell in last]
        return found

    @property
    def rows(self) -> Integers:
        return np.flatnonzero(self.observed & self.has_number)

    def samples(self, rows: Integers) -> list[Sample]:
        return [Sample(numbers[rows]) for numbers in self.numbers]

    def explain(self, marked: Integers, any_group: bool = False) -> list[Match | None]:
        """Each marked row as a statistic of the other rows: of all, its block, or its group."""
        plain = np.setdiff1d(self.rows, marked, assume_unique=True)
        cuts = np.searchsorted(plain, marked).tolist()
        edges = sorted({0, *cuts, len(plain)})
        blocks = dict(pairwise(edges))
        starts = {end: start for start, end in blocks.items()}
        groups = self.labels.of_row if self.labels else np.zeros(len(self.kept), int)

        @cache
        def span(start: int, end: int) -> list[Sample]:
            return self.samples(plain[start:end])

        @cache
        def group(number: int) -> list[Sample]:
            return self.samples(plain[groups[plain] == number])

        @cache
        def grouped() -> list[Sample]:
            return self.samples(plain[groups[plain] != NO_GROUP])

        def best(row: int, cut: int) -> Match | None:
            scopes = [(span(0, len(plain)), 1), (span(starts.get(cut, 0), cut), 1)]
            scopes.append((span(cut, blocks.get(cut, cut)), 2))
            if self.labels:
                scopes.append((group(groups[row]), 1))
                scopes.append((grouped(), 1))
                count = len(self.labels.names) if any_group else 0
                scopes += [(group(number), count) for number in range(count)]
            cells = [numbers[row] for numbers in self.numbers]
            found = ((explain(cells, samples), tries) for samples, tries in scopes)
            matches = (Match(m.statistic, min(1, m.chance * tries)) for m, tries in found if m)
            return min(matches, key=lambda match: match.chance, default=None)

        return [best(row, cut) for row, cut in zip(marked.tolist(), cuts, strict=True)]

    def trailing(self, marked: Mask) -> Integers:
        """The marked rows that end the table, below at least two others."""
        rows = self.rows
        plain = np.flatnonzero(~marked[rows] | self.kept[rows])
        return rows[plain[-1] + 1 :] if len(plain) > 1 else rows[:0]

"""Which group each row belongs to."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wanova.config.values import MOST_GROUPS
from wanova.errors import InputError
from wanova.reading.numbers import is_missing, plain_code
from wanova.reading.options import ReadingOptions
from wanova.reading.table import DECLARED_MISSING, Column, Integers, Mask, Table

NO_GROUP = -1
# What programs write for a missing value. "None", "null", "Na" and "-" name real groups.
_WRITTEN_FOR_MISSING = re.compile(
    r"NA|N/A|n/a|n\.a\.|NaN|nan|NAN|NaT|NULL|<NA>|\."
    r"|#NV|#YOK|#[^\W\d]+/\w+|#[^\sa-z]+[!?]"  # Excel's errors, in any language
)


class Labels(NamedTuple):
    column: Column
    names: list[str]
    of_row: Integers  # the place in `names`, or NO_GROUP
    notes: list[str]
    are_filled_down: bool = False

    def among(self, rows: Mask) -> Iterator[tuple[str, Mask]]:
        """Each group that has any of these rows, with its own."""
        for number, name in enumerate(self.names):
            if (own := rows & (self.of_row == number)).any():
                yield name, own


def heads_blocks(column: Column) -> bool:
    """Whether each label stands once, at the head of its rows, as merged cells are saved."""
    heads = column.cells[column.filled][: MOST_GROUPS + 1].tolist()
    are_distinct = 2 <= len(heads) == len(set(heads)) <= MOST_GROUPS
    are_spread = 2 * (column.filled[:-1] & ~column.filled[1:]).sum() > len(heads)
    return bool(column.filled[0] and are_distinct and are_spread)


def _rows_with_label(column: Column, table: Table) -> tuple[Integers, bool]:
    """For each row, the row that holds its label; and whether that is more than the file says."""
    rows = np.arange(len(table.lines))
    for first, last in column.merged:
        start, end = np.searchsorted(table.lines, [first, last + 1])
        if start < end and (table.lines[start] == first or column.filled[start]):
            rows[start:end] = start
        elif start < end:
            raise InputError(
                f"line {first} holds a merged label, but was skipped. Check that line."
            )
    if not column.merged and heads_blocks(column):
        return np.maximum.accumulate(np.where(column.filled, rows, 0)), True
    return rows, False


def group_labels(column: Column, table: Table, options: ReadingOptions) -> Labels:
    """With value labels in place of codes, and in the file's order of groups if it has one."""
    table.check_calculated(column, column.filled)
    cells, places = column.coded
    if len(cells) > 10 * MOST_GROUPS:
        raise InputError(f"the groups' column has {len(cells):,} labels. Check --group.")
    known, uses = column.value_labels, Counter(column.value_labels.values())

    def label(cell: str) -> str:
        code = plain_code(cell)
        if known.get(code):
            return known[code] if uses[known[code]] == 1 else f"{known[code]} ({code})"
        return "" if code == DECLARED_MISSING else code

    labels = [label(cell) for cell in cells]
    names = [
        name for name in dict.fromkeys([*map(label, known), *labels]) if name in labels and name
    ]
    notes = []
    for name in [name for name in names if name not in options.keep_label]:
        if _WRITTEN_FOR_MISSING.fullmatch(name):
            names.remove(name)
            notes.append(
                f"{name!r} in {column.title!r} is taken as missing. If it names a group, use "
                f"--keep-label {shlex.quote(name)}."
            )
        elif is_missing(name) and name.casefold() not in ("none", "-", "–", "—"):
            notes.append(f"{name!r} is taken as a group. If it means missing, use --missing.")
    rows, are_filled_down = _rows_with_label(column, table)
    if are_filled_down:
        notes.append(f"Each label in {column.title!r} also covers the empty cells below it.")
    numbers = np.array([names.index(name) if name in names else NO_GROUP for name in labels])
    return Labels(column, names, numbers[places[rows]], notes, are_filled_down)

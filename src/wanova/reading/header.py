"""Find the header below any title, and turn the rows beneath it into columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

from wanova.errors import InputError
from wanova.reading.numbers import is_missing, is_number, is_text
from wanova.reading.options import ReadingOptions
from wanova.reading.sheets import SAMPLE_ROWS, Sheet, tidy

MOST_TITLE_ROWS = 30
# With this many rows of numbers above it, a row of text is a fault in the data, not a header.
MOST_NUMERIC_TITLE_ROWS = 2


@dataclass(eq=False)
class Column:
    name: str
    cells: list[str]

    @cached_property
    def is_numeric(self) -> bool:
        """Mostly so: one mistyped score must be reported, and not turn scores into labels."""
        step = max(1, len(self.cells) // SAMPLE_ROWS)
        present = [cell for cell in self.cells[::step] if not is_missing(cell)]
        return 2 * sum(map(is_number, present)) >= len(present)


def _columns(rows: Sequence[tuple[str, ...]], names: Sequence[str]) -> list[Column]:
    return [
        Column(name, [row[c] if c < len(row) else "" for row in rows])
        for c, name in enumerate(names)
    ]


def _header_row(sheet: Sheet, settings: ReadingOptions) -> int:
    top = sheet.rows[:SAMPLE_ROWS]
    wide_enough = [i for i, row in enumerate(top[:MOST_TITLE_ROWS]) if sum(map(bool, row)) > 1]
    if not wide_enough:
        raise InputError("no table was found: it needs at least two columns.")
    named = {tidy(name).casefold() for name in (settings.group, settings.value) if name}
    for i in wide_enough:
        if named and named <= {cell.casefold() for cell in top[i]}:
            return i
    columns = _columns(top, [""] * max(map(len, top)))
    numeric = [c for c in columns if c.is_numeric and any(map(is_number, c.cells))]
    if not numeric:
        raise InputError("no column holds numbers. Is this the right file, or sheet?")

    def is_not_data(i: int) -> bool:
        """It has text, and none that comes again further down as a group's label would."""
        texts = [column for column in columns if is_text(column.cells[i])]
        return bool(texts) and not any(c.cells[i] in c.cells[i + 1 :] for c in texts)

    header, numeric_titles = None, 0
    for i in takewhile(is_not_data, wide_enough):
        cells = [column.cells[i] for column in numeric]
        numeric_titles += any(map(is_number, cells))
        if numeric_titles > MOST_NUMERIC_TITLE_ROWS:
            break
        if any(map(is_text, cells)) and not any(map(is_number, cells)):
            header = i
    if header is not None:
        return header
    first = wide_enough[0]
    if settings.layout == "wide" or any(is_text(column.cells[first]) for column in numeric):
        return first
    raise InputError(
        f"line {sheet.lines[first]} looks like data, not a header. Add a row of column names or, "
        "if these numbers name the groups, use --layout wide."
    )


def split_header(sheet: Sheet, settings: ReadingOptions) -> tuple[list[Column], list[int]]:
    """The columns that hold anything, and each row's line in the file."""
    if len(sheet.rows) < 2:
        raise InputError("there are no data: a header and at least two rows are needed.")
    at = 0 if sheet.header_is_first else _header_row(sheet, settings)
    header, rows, lines = sheet.rows[at], sheet.rows[at + 1 :], sheet.lines[at + 1 :]
    if at:
        sheet.notes.append(
            f"The header is on line {sheet.lines[at]}; the lines above were skipped."
        )
    width = max(c for c, name in enumerate(header, 1) if name)
    for line, row in zip(lines, rows, strict=True):
        if len(row) > width and any(row[width:]):
            raise InputError(
                f"line {line} has more cells than the header has names. Name every column; in a "
                "comma-separated file, put decimal commas in quotes."
            )
    columns = _columns(rows, header[:width])
    return [column for column in columns if column.name or any(column.cells)], lines

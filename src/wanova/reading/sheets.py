"""CSV, TSV, XLSX and SPSS files, and data frames, as rows of tidy text."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from wanova.errors import InputError, suggestion
from wanova.files import decode
from wanova.reading.numbers import is_number
from wanova.reading.options import ReadingOptions

# In order of preference: a comma may be a decimal mark, and the others rarely stand in data.
DELIMITERS = "\t;|,"
SAMPLE_ROWS = 500


@dataclass
class Sheet:
    rows: list[tuple[str, ...]]
    lines: list[int]
    header_is_first: bool = False
    point_is_usual: bool = True
    value_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\ufeff]", "", text))
    return " ".join(text.split())


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if cell != cell else repr(float(cell)).removesuffix(".0")
    return "" if cell is None else tidy(str(cell))


def _without_empty_rows(numbered: Iterable[tuple[int, tuple[str, ...]]]) -> Sheet:
    sheet = Sheet([], [])
    for line, row in numbered:
        if any(row):
            sheet.lines.append(line)
            sheet.rows.append(row)
    return sheet


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)


def _delimiter(text: str) -> str:
    def rows_split(delimiter: str) -> int:
        rows = islice(_reader(text[:100_000], delimiter), SAMPLE_ROWS)
        return sum(sum(bool(cell.strip()) for cell in row) > 1 for row in rows)

    best = max(DELIMITERS, key=rows_split)
    return best if rows_split(best) else " "


def _read_delimited(raw: bytes, encoding: str | None) -> Sheet:
    try:
        text, used = (raw.decode(encoding), encoding) if encoding else decode(raw)
    except (LookupError, UnicodeDecodeError) as error:
        raise InputError(f"the encoding {encoding!r} does not fit: {error}.") from None
    if "\0" in text:
        raise InputError("it holds null bytes, so it is no plain text. Save it as CSV or XLSX.")
    text = text.removesuffix("\x1a")
    try:
        declared = re.match(r"sep=(.)(?=[\r\n])", text)
        delimiter = declared[1] if declared else _delimiter(text)
        reader = _reader(text[declared.end() :] if declared else text, delimiter)
        sheet = _without_empty_rows((reader.line_num, tuple(map(tidy, row))) for row in reader)
    except csv.Error as error:
        raise InputError(
            f"the text is not a table ({error}). Look for an unclosed quote."
        ) from None
    sheet.point_is_usual = delimiter != ";"
    if used == "cp1252" and not encoding:
        sheet.notes.append(
            "The file was read as Windows-1252. If labels look wrong, use --encoding."
        )
    return sheet


def _read_workbook(raw: bytes, name: str | None) -> Sheet:
    import openpyxl

    def cells(worksheet: Any) -> Sheet:
        worksheet.reset_dimensions()  # some programs record them wrongly
        rows = (tuple(map(_text, row)) for row in worksheet.iter_rows(values_only=True))
        return _without_empty_rows(enumerate(rows, 1))

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            closing(
                openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            ) as book,
        ):
            titles = [worksheet.title for worksheet in book.worksheets]
            sheets = {title: cells(book[title]) for title in titles if name in (None, title)}
    except Exception as error:  # openpyxl has no error class of its own for a damaged file
        raise InputError(f"this is not a readable XLSX workbook ({error}).") from None
    if not sheets:
        raise InputError(f"there is no sheet {name!r}. {suggestion(str(name), titles)}")
    with_numbers = [
        title
        for title, sheet in sheets.items()
        if any(is_number(cell) for row in sheet.rows[:SAMPLE_ROWS] for cell in row)
    ]
    if len(with_numbers) > 1:
        raise InputError(f"several sheets hold numbers: {with_numbers}. Name one with --sheet.")
    return sheets[with_numbers[0]] if with_numbers else next(iter(sheets.values()))


def from_frame(frame: Any) -> Sheet:
    """Rows are numbered from 1."""
    plain = frame.astype(object).where(frame.notna(), None)
    rows = [tuple(map(_text, row)) for row in (frame.columns, *plain.itertuples(index=False))]
    return Sheet(rows, list(range(len(rows))), header_is_first=True)


def _read_spss(path: Path) -> Sheet:
    import pyreadstat

    try:
        # Declared missing values come back empty.
        frame, meta = pyreadstat.read_sav(path, user_missing=False)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeDecodeError) as error:
        raise InputError(f"this is not a readable SPSS file ({error}).") from None
    sheet = from_frame(frame)
    sheet.value_labels = {
        column: {_text(code): tidy(label) for code, label in labels.items()}
        for column, labels in meta.variable_value_labels.items()
    }
    return sheet


def read_sheet(path: Path, settings: ReadingOptions) -> Sheet:
    """The kind of file is told by its first bytes, not by its name."""
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"{error.strerror}.") from None
    if raw.startswith((b"$FL2", b"$FL3")):
        return _read_spss(path)
    if raw.startswith(b"PK\x03\x04"):
        return _read_workbook(raw, settings.sheet)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Excel file. Save it as plain XLSX.")
    return _read_delimited(raw, settings.encoding)

"""XLSX, XLS and ODS workbooks."""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import Any
from zipfile import ZipFile

from wanova.errors import InputError, suggestion
from wanova.reading.numbers import is_number
from wanova.reading.options import ReadingOptions
from wanova.reading.questions import Question, reading
from wanova.reading.sheets import SAMPLE_ROWS, UNCALCULATED, Sheet, as_text

# openpyxl's streaming mode tells neither of these, so they are looked up in the sheet's XML.
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)"
    rb"\s*(?:<(?:\w+:)?(v|is)\b[^<>]*>([^<]*))?"
)


@contextmanager
def _reading(fault: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError, KeyboardInterrupt, GeneratorExit):
        raise
    except BaseException as error:  # openpyxl has no error class of its own, and calamine may panic
        raise InputError(fault.format(error)) from None


_reading_xlsx = partial(_reading, "this is not a readable XLSX workbook ({}).")


def _chosen(sheets: Mapping[str, Callable[[], Sheet]], name: str | None) -> Sheet:
    if name is not None:
        if name not in sheets:
            raise InputError(f"there is no sheet {name!r}. {suggestion(name, sheets)}")
        return sheets[name]()
    with_numbers = {}
    for title, open_sheet in sheets.items():
        sheet = open_sheet()
        rows, top = iter(sheet.rows), []
        for _ in range(SAMPLE_ROWS):
            if filled := next((row for row in rows if any(row[1])), None):
                top.append(filled)
        if any(is_number(cell) for _, row in top for cell in row):
            sheet.rows = chain(top, rows)
            with_numbers[title] = sheet
    if len(with_numbers) > 1:
        raise Question(
            f"several sheets hold numbers: {list(with_numbers)}. Name one with --sheet.",
            (reading(f"the sheet {title!r}", sheet=title) for title in with_numbers),
        )
    return next(iter(with_numbers.values()), None) or next(iter(sheets.values()))()


def _uncalculated(xml: bytes, awaits_calculation: bool) -> list[str]:
    """The addresses of formulas with no stored value. An empty text is a value."""
    empty, zero, others = [], [], False
    for formula in _FORMULA.finditer(xml) if re.search(rb"[<:]f[ >/]", xml) else ():
        attributes, tag, value = formula.groups()
        found = re.search(rb"""\br=["'](\w+)""", attributes)
        if not value and not (tag and re.search(rb"""t=["'](?:str|inlineStr)""", attributes)):
            if not found:
                raise InputError("its formulas have no stored values. Open it, and save it again.")
            empty.append(found[1].decode())
        elif value == b"0" and found:
            zero.append(found[1].decode())
        else:
            others = True
    # Some libraries store 0 for every formula, and ask Excel to calculate on opening.
    return empty + zero if awaits_calculation and not others else empty


def _xlsx_sheet(worksheet: Any, awaits_calculation: bool, decimal: str | None) -> Sheet:
    from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

    with worksheet._get_source() as source:
        xml = source.read()
    formulas: dict[int, dict[int, str]] = {}
    for address in _uncalculated(xml, awaits_calculation):
        line, column = coordinate_to_tuple(address)
        formulas.setdefault(line, {})[column - 1] = UNCALCULATED + address
    ranges = (range_boundaries(found.decode()) for found in _MERGED.findall(xml))
    merged = [(left - 1, top, bottom) for left, top, _, bottom in ranges]

    def rows() -> Iterator[tuple[int, list[str]]]:
        worksheet.reset_dimensions()  # some programs record them wrongly
        numbered = enumerate(worksheet.iter_rows(values_only=True), 1)
        while True:
            with _reading_xlsx():
                batch = list(islice(numbered, 100))
            if not batch:
                return
            for line, row in batch:
                marks = formulas.get(line, {})
                yield line, [marks.get(c) or as_text(cell, decimal) for c, cell in enumerate(row)]

    return Sheet(rows(), merged=merged)


def read_xlsx(raw: bytes, options: ReadingOptions) -> Sheet:
    """With openpyxl, which streams rows and keeps cells such as #DIV/0! apart from empty ones."""
    import openpyxl

    with _reading_xlsx():
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        package = ZipFile(io.BytesIO(raw))
        awaits_calculation = any(
            b'fullCalcOnLoad="1"' in package.read(name)
            for name in package.namelist()
            if name.endswith("workbook.xml")
        )
        sheets = {
            worksheet.title: partial(_xlsx_sheet, worksheet, awaits_calculation, options.decimal)
            for worksheet in book.worksheets
        }
        return _chosen(sheets, options.sheet)


def read_other_workbook(raw: bytes, options: ReadingOptions) -> Sheet:
    from python_calamine import CalamineWorkbook

    def open_sheet(title: str) -> Sheet:
        worksheet = book.get_sheet_by_name(title)
        rows = enumerate(worksheet.to_python(skip_empty_area=False), 1)
        ranges = worksheet.merged_cell_ranges or []
        return Sheet(
            ((line, [as_text(cell, options.decimal) for cell in row]) for line, row in rows),
            merged=[(left, top + 1, bottom + 1) for (top, left), (bottom, _) in ranges],
        )

    fault = "this is a damaged, very old or password-protected Excel or ODS file ({})."
    with _reading(f"{fault} Save it as plain XLSX."):
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = {title: partial(open_sheet, title) for title in book.sheet_names}
        return _chosen(sheets, options.sheet)

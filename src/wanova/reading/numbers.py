"""Numbers as people write them: with a decimal point or comma, and perhaps grouped digits."""

import re
from collections.abc import Sequence

import numpy as np

from wanova.errors import InputError
from wanova.stats.anova import Floats

_MISSING_MARKS = ". - – — ? na n/a n.a. #n/a <na> nan null none #null! missing"
MISSING = frozenset(["", *_MISSING_MARKS.split()])


def _pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping} '’][0-9]{{3}})+)"
    return re.compile(
        rf"[-+−]?(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PYTHON = {
    ".": str.maketrans("−", "-", ", '’"),
    ",": str.maketrans("−,", "-.", ". '’"),
}


def is_missing(cell: str) -> bool:
    return cell.casefold() in MISSING


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def _decimal_mark(cells: Sequence[str], point_is_usual: bool) -> str:
    """The mark under which the cells make sense. Whatever fits neither is reported later."""
    only = {".": "", ",": ""}
    either = ""
    for cell in cells:
        if "," in cell or ("." in cell and not only["."]):
            fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
            if len(fits) == 1:
                only[fits[0]] = only[fits[0]] or cell
            elif fits and ("," in cell or not point_is_usual):
                either = cell
    if only["."] and only[","]:
        raise InputError(
            f"the numbers mix decimal marks, as in {only['.']!r} and {only[',']!r}. Use one."
        )
    if either and not any(only.values()):
        raise InputError(
            f"{either!r} may hold a decimal mark or a thousands mark. "
            "Name the decimal mark: --decimal . or --decimal ,"
        )
    return "," if only[","] else "."


def parse_columns(
    columns: Sequence[tuple[str, Sequence[str]]],
    lines: Sequence[int],
    decimal: str | None,
    point_is_usual: bool,
    missing_codes: Sequence[str],
) -> list[Floats]:
    """Each named column's numbers, with NaN where one is missing."""
    mark = decimal or _decimal_mark([c for _, cells in columns for c in cells], point_is_usual)
    matches, to_python = _PATTERNS[mark].fullmatch, _TO_PYTHON[mark]
    codes = [float(code.translate(to_python)) for code in missing_codes if matches(code)]
    parsed = []
    for name, cells in columns:
        # Translating the column as one text is many times faster than cell by cell.
        texts = "\n".join([cell if matches(cell) else "nan" for cell in cells])
        numbers = np.array([float(text) for text in texts.translate(to_python).splitlines()])
        for row in np.flatnonzero(~np.isfinite(numbers)).tolist():
            if not is_missing(cells[row]) and cells[row] not in missing_codes:
                raise InputError(
                    f"line {lines[row]}, column {name!r}: {cells[row][:40]!r} is not a finite "
                    "number. Correct it, or declare it with --missing."
                )
        parsed.append(np.where(np.isin(numbers, codes), np.nan, numbers))
    return parsed

"""What every kind of file becomes: numbered rows of text."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from wanova.reading.options import ReadingOptions
from wanova.reading.words import is_filter

SAMPLE_ROWS = 500
# Begins the cell of a formula whose value the workbook does not store. Its address follows.
UNCALCULATED = "\ufffc"


@dataclass
class Sheet:
    rows: Iterable[tuple[int, Sequence[str]]]  # read once, as they come
    names: list[str] | None = None  # where the format keeps them apart from the rows
    delimiter: str | None = None
    # By column name: each code's label, in the order that the file gives the groups.
    value_labels: dict[str, dict[str, str]] = field(default_factory=dict)
    weight: str | None = None
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first and last line
    hidden: list[int] = field(default_factory=list)  # lines
    unread: list[str] = field(default_factory=list)  # columns left in the file
    notes: list[str] = field(default_factory=list)


def tidy(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\ufeff\ud800-\udfff]", "", text))
    return " ".join(text.split())


def as_text(cell: object, decimal: str | None) -> str:
    """A stored number takes the decimal mark that it will be read with."""
    if isinstance(cell, float):
        text = "" if cell != cell else repr(float(cell)).removesuffix(".0")
        return text.replace(".", ",") if decimal == "," else text
    return "" if cell is None else tidy(str(cell))


def places_in_use(names: Sequence[str], weight: str | None, options: ReadingOptions) -> list[int]:
    """Every column's place, unless the options say which ones are needed."""
    if not (options.value and (options.group or options.layout == "wide")):
        return list(range(len(names)))
    asked = {tidy(name).casefold() for name in (*options.named_columns, weight) if name}
    titles = (name or f"column {c + 1}" for c, name in enumerate(names))
    return [c for c, title in enumerate(titles) if title.casefold() in asked or is_filter(title)]

"""The groups of a data set, from a file, a data frame or a mapping."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from wanova.config.values import MOST_GROUPS
from wanova.errors import InputError
from wanova.reading.header import Column, split_header
from wanova.reading.layouts import Layout, detect_layout, role
from wanova.reading.numbers import parse_columns
from wanova.reading.options import ReadingOptions
from wanova.reading.sheets import Sheet, from_frame, read_sheet
from wanova.stats.anova import Floats

LINES_SHOWN = 10
# Below raw scores, a row with one of these is a spreadsheet's footer.
FOOTERS = ("total", "grand total", "sum", "mean", "average", "sd", "n", "count")


@dataclass
class Data:
    """Either each group's scores, or each group's n, mean and SD."""

    read_as: str
    scores: dict[str, Floats] = field(default_factory=dict)
    summaries: dict[str, tuple[int, float, float]] = field(default_factory=dict)
    dropped: int = 0
    notes: list[str] = field(default_factory=list)

    def drop(self, lines: Sequence[int], reason: str, unit: str = "row") -> None:
        if len(lines):
            self.dropped += len(lines)
            shown = ", ".join(map(str, lines[:LINES_SHOWN])) + (
                ", …" if len(lines) > LINES_SHOWN else ""
            )
            s = "s" if len(lines) > 1 else ""
            self.notes.append(f"Dropped {len(lines):,} {unit}{s} {reason} (line{s} {shown}).")

    def add(self, label: str, scores: Floats) -> None:
        if label in self.scores:
            raise InputError(f"two groups are named {label!r}. Rename one.")
        if len(scores):
            self.scores[label] = scores
        else:
            self.notes.append(f"Group {label!r} has no scores, and is left out.")

    def checked(self) -> "Data":
        labels = list(self.scores or self.summaries)
        if not 2 <= len(labels) <= MOST_GROUPS:
            raise InputError(
                f"{len(labels):,} groups were found ({self.read_as}), but 2 to {MOST_GROUPS} are "
                "needed. Check the columns, or name them with --group and --value."
            )
        spellings = Counter(label.casefold() for label in labels)
        if alike := [label for label in labels if spellings[label.casefold()] > 1]:
            self.notes.append(
                f"These labels differ only in case, and are separate groups: {alike}."
            )
        for label in {"NA", "N/A", "NaN", "#N/A", "."}.intersection(labels):
            self.notes.append(f"{label!r} is taken as a group. If it means missing, use --missing.")
        return self


def _group_labels(column: Column, sheet: Sheet, settings: ReadingOptions) -> list[str]:
    """With SPSS's value labels in place of codes, and 1.0 as 1. Empty where missing."""
    known = sheet.value_labels.get(column.name, {})
    uses = Counter(known.values())

    def label(cell: str) -> str:
        code = re.sub(r"^(-?\d+)[.,]0{1,2}$", r"\1", cell)
        if code in known:
            return known[code] if uses[known[code]] == 1 else f"{known[code]} ({code})"
        return "" if code in settings.missing else code

    labels = {cell: label(cell) for cell in set(column.cells)}
    return [labels[cell] for cell in column.cells]


def _long(data: Data, labels: list[str], scores: Floats, lines: Any) -> None:
    numbers = {label: number for number, label in enumerate(dict.fromkeys(["", *labels]))}
    if len(numbers) - 1 > 10 * MOST_GROUPS:
        raise InputError(f"the groups' column has {len(numbers) - 1:,} labels. Check --group.")
    group, present = np.array([numbers[label] for label in labels]), ~np.isnan(scores)
    if 2 * (present & (group == 0)).sum() > present.sum():
        raise InputError("most scores have no group. Write the label in every row; unmerge cells.")
    data.drop(lines[~present], "with no score")
    data.drop(lines[present & (group == 0)], "with no group")
    for label, number in list(numbers.items())[1:]:
        data.add(label, scores[present & (group == number)])


def _wide(data: Data, columns: list[Column], numbers: list[Floats], lines: Any) -> None:
    for column, scores in zip(columns, numbers, strict=True):
        # Empty cells below a column's last entry are only a shorter group.
        length = max((row for row, cell in enumerate(column.cells, 1) if cell), default=0)
        absent = np.isnan(scores)
        data.drop(lines[:length][absent[:length]], f"with no score in {column.name!r}", "cell")
        data.add(column.name, scores[~absent])


def add_summary(data: Data, label: str, n: float, mean: float, sd: float) -> None:
    if label in data.summaries:
        raise InputError(f"two groups are named {label!r}. Give each group one row.")
    if not (1 <= n < 2**53 and n == int(n)):
        raise InputError(f"group {label!r}: n is {n:g}, but must be a whole number from 1.")
    if not np.isfinite(mean) or not (0 <= sd < np.inf or n == 1):
        raise InputError(f"group {label!r} needs a mean, and an SD or variance of 0 or more.")
    data.summaries[label] = int(n), float(mean), float(sd) if n > 1 else 0.0


def _describe(layout: Layout) -> str:
    numbers = ", ".join(repr(column.name) for column in layout.numbers[:10])
    if layout.kind == "long" and layout.labels:
        return f"long data: {numbers} by {layout.labels.name!r}"
    return f"{'wide data' if layout.kind == 'wide' else 'summary table'}: {numbers}"


def _cut_footer(columns: list[Column], lines: list[int]) -> list[int]:
    """Remove trailing rows of totals, and return their lines. A label that recurs is a group."""
    cut: list[int] = []
    while lines and any(
        c.cells[-1].casefold().rstrip(":") in FOOTERS and c.cells.count(c.cells[-1]) == 1
        for c in columns
    ):
        cut.insert(0, lines.pop())
        for column in columns:
            column.cells.pop()
    return cut


def _from_sheet(sheet: Sheet, settings: ReadingOptions) -> Data:
    columns, lines = split_header(sheet, settings)
    layout = detect_layout(columns, sheet, settings)
    footer = [] if layout.kind == "summary" else _cut_footer(columns, lines)
    named = [(column.name, column.cells) for column in layout.numbers]
    numbers = parse_columns(named, lines, settings.decimal, sheet.point_is_usual, settings.missing)
    data = Data(_describe(layout), notes=sheet.notes)
    data.drop(footer, "of totals")
    labels = _group_labels(layout.labels, sheet, settings) if layout.labels else []
    if layout.kind == "long":
        _long(data, labels, numbers[0], np.array(lines))
    elif layout.kind == "wide":
        _wide(data, layout.numbers, numbers, np.array(lines))
    else:
        for row, (n, mean, spread) in enumerate(zip(*numbers, strict=True)):
            label = (labels[row] if labels else "") or f"group {row + 1}"
            if np.isnan([n, mean, spread]).all() or n == 0:
                data.drop([lines[row]], "with no data")
            elif label.casefold() == "total":
                data.drop([lines[row]], f"named {label!r}")
            else:
                is_variance = role(layout.numbers[2]) == "variance" and spread > 0
                add_summary(data, label, n, mean, np.sqrt(spread) if is_variance else spread)
    if unused := [c.name for c in columns if c is not layout.labels and c not in layout.numbers]:
        data.notes.append(f"Columns not used: {unused[:10]}{' …' if len(unused) > 10 else ''}.")
    return data.checked()


def _from_mapping(groups: Mapping[Any, Any]) -> Data:
    data = Data("a mapping of groups to scores")
    for label, given in groups.items():
        try:
            scores = np.asarray(given, dtype=float)
        except (TypeError, ValueError) as error:
            raise InputError(f"group {label!r} must hold numbers: {error}.") from None
        if scores.ndim != 1 or np.isinf(scores).any():
            raise InputError(f"group {label!r} must be a flat list of finite numbers.")
        absent = np.isnan(scores)
        data.drop((np.flatnonzero(absent) + 1).tolist(), f"with no score in {label!r}", "cell")
        data.add(str(label), scores[~absent])
    return data.checked()


def read_data(source: Any, settings: ReadingOptions) -> Data:
    if isinstance(source, str | PathLike):
        try:
            return _from_sheet(read_sheet(Path(source), settings), settings)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    if isinstance(source, Mapping):
        return _from_mapping(source)
    if hasattr(source, "itertuples"):
        return _from_sheet(from_frame(source), settings)
    raise InputError("give a path, a pandas data frame, or a mapping of groups to scores.")

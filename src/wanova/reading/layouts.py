"""Tell long, wide and summary tables apart, and ask where the columns do not say."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from wanova.errors import InputError, suggestion
from wanova.reading.header import Column
from wanova.reading.options import ReadingOptions
from wanova.reading.sheets import Sheet, tidy

# Headers that reveal a column's role, in lower case and without punctuation.
ROLES = {
    "group": "group groups grp condition cond treatment arm factor category gruppe groupe grupo",
    "value": "score scores value values outcome response dv y wert valeur valor",
    "id": "id subject subjectid participant participantid case index row no nr obs",
    "n": "n size count samplesize",
    "mean": "mean m average avg",
    "sd": "sd s std stdev stddev standarddeviation stddeviation",
    "variance": "var variance",
}
MOST_CODES = 30


class Layout(NamedTuple):
    kind: str
    labels: Column | None  # the column that names the groups
    numbers: list[Column]  # long: the scores; wide: one a group; summary: n, mean, spread


def role(column: Column) -> str | None:
    word = re.sub(r"[\W_]", "", column.name.casefold())
    return next((name for name, words in ROLES.items() if word in words.split()), None)


def _named(columns: Sequence[Column], name: str) -> Column:
    found = [c for c in columns if c.name == tidy(name)]
    found = found or [c for c in columns if c.name.casefold() == tidy(name).casefold()]
    if len(found) > 1:
        raise InputError(f"{len(found)} columns are named {name!r}. Rename all but one.")
    if not found:
        raise InputError(
            f"there is no column {name!r}. {suggestion(name, (c.name for c in columns))}"
        )
    return found[0]


def _only(candidates: Sequence[Column], wanted: str, holds: str) -> Column:
    found = candidates if len(candidates) == 1 else [c for c in candidates if role(c) == wanted]
    if len(found) != 1:
        names = f" It could be any of {[c.name for c in candidates[:12]]}." if candidates else ""
        wide = ", or use --layout wide" if wanted == "value" and candidates else ""
        raise InputError(f"which column holds the {holds}?{names} Name it with --{wanted}{wide}.")
    return found[0]


def _looks_like_codes(column: Column) -> bool:
    counts = Counter(column.cells)
    return "" not in counts and 2 <= len(counts) <= MOST_CODES and min(counts.values()) > 1


def _may_be_codes(columns: Sequence[Column]) -> Column | None:
    """A column of numbers that could as well name the groups as hold one group's scores."""
    codes = [column for column in columns if _looks_like_codes(column)]
    if codes and (len(columns) == 2 or (len(codes) == 1 and len(codes[0].cells) > 15)):
        return codes[0]
    in_runs = (c for c in codes if sum(map(str.__ne__, c.cells, c.cells[1:])) < len(set(c.cells)))
    return next(in_runs, None)


def _summary(columns: Sequence[Column], group: Column | None, insist: bool) -> Layout | None:
    by_role = {role(column): column for column in columns}
    numbers = [by_role.get("n"), by_role.get("mean"), by_role.get("sd", by_role.get("variance"))]
    if all(numbers):
        found = [column for column in numbers if column]
        others = [column for column in columns if column not in found]
        labels = [c for c in others if not c.is_numeric or role(c) == "group"] or others[:1]
        return Layout(
            "summary", group or (_only(labels, "group", "groups") if labels else None), found
        )
    if insist or (numbers[1] and (numbers[0] or numbers[2])):
        raise InputError(
            "a summary table needs the columns n, mean and sd (or variance). For raw scores, use "
            "--layout wide, or --group and --value."
        )
    return None


def detect_layout(columns: list[Column], sheet: Sheet, settings: ReadingOptions) -> Layout:
    group, value = (
        (name and _named(columns, name)) or None for name in (settings.group, settings.value)
    )
    if group and group is value:
        raise InputError("--group and --value name the same column.")
    may_be_summary = not value and settings.layout in (None, "summary")
    if may_be_summary and (summary := _summary(columns, group, insist=bool(settings.layout))):
        return summary
    # A nameless or id column counts rows.
    rest = [c for c in columns if c not in (group, value) and c.name and role(c) != "id"]
    if len(rest) + bool(group) + bool(value) < 2:
        rest = [c for c in columns if c not in (group, value) and role(c) != "id"]

    def is_labelled(column: Column) -> bool:
        labels = sheet.value_labels.get(column.name)
        return labels is not None and all(cell in labels for cell in column.cells if cell)

    grouping = [c for c in rest if not c.is_numeric or role(c) == "group" or is_labelled(c)]
    repeating = [c for c in grouping if len(set(c.cells)) < len(c.cells)]
    numeric = [c for c in rest if c.is_numeric and role(c) != "group"]
    is_long = group or value or repeating or len(numeric) < 2 or "value" in map(role, numeric)
    if (settings.layout or ("long" if is_long else "wide")) == "long":
        others = [c for c in rest if role(c) != "value"]
        group = group or _only(repeating or grouping or others, "group", "groups")
        return Layout(
            "long",
            group,
            [value or _only([c for c in numeric if c is not group], "value", "scores")],
        )
    if not settings.layout and (codes := _may_be_codes(numeric)):
        raise InputError(
            f"column {codes.name!r} could hold group codes or one group's scores. "
            "Use --group and --value for the first, or --layout wide for the second."
        )
    return Layout("wide", None, numeric)

"""From a table of scores, in any layout, to its groups."""

import numpy as np

from wanova.errors import InputError
from wanova.reading import weights
from wanova.reading.groups import Data
from wanova.reading.labels import NO_GROUP, Labels, group_labels
from wanova.reading.layouts import Layout, detect_layout
from wanova.reading.limits import check_rows
from wanova.reading.numbers import decimal_mark, parse
from wanova.reading.observations import Scores
from wanova.reading.options import ReadingOptions
from wanova.reading.table import Column, Integers, Table
from wanova.reading.total_columns import count_total_columns
from wanova.reading.totals import remove_total_rows


def _long(data: Data, scores: Scores, labels: Labels, repeats: Integers) -> None:
    numbers, lines = scores.numbers[0], scores.table.lines
    present = scores.observed & ~np.isnan(numbers)
    lost = present & (labels.of_row == NO_GROUP)
    if 2 * (lost & ~labels.column.filled).sum() > present.sum():
        raise InputError("most scores have no group. Write the label in every row.")
    data.drop(lines[scores.observed & ~present], "with no score")
    data.drop(lines[lost], "with no group")
    for label, own in labels.among(scores.observed):
        data.add(label, np.repeat(numbers[own & present], repeats[own & present]))


def _wide(data: Data, scores: Scores, repeats: Integers) -> None:
    rows = np.flatnonzero(scores.observed)
    for column, numbers in zip(scores.columns, scores.numbers, strict=True):
        # Empty cells below a column's last entry are only a shorter group.
        own = rows[: np.flatnonzero(column.filled[rows]).max(initial=-1) + 1]
        absent = np.isnan(numbers[own])
        data.drop(scores.table.lines[own[absent]], f"with no score in {column.title!r}", "cell")
        data.add(column.title, np.repeat(numbers[own[~absent]], repeats[own[~absent]]))


def _rows(data: Data, scores: Scores, labels: Labels) -> None:
    """Rows with the same label are one group."""
    numbers, lines = np.array(scores.numbers).T, scores.table.lines
    filled = np.array([column.filled for column in scores.columns]).T
    has_more = np.logical_or.accumulate(filled[:, ::-1], axis=1)[:, ::-1]
    data.drop(lines[scores.observed & (labels.of_row == NO_GROUP)], "with no group")
    for label, own in labels.among(scores.observed):
        absent = np.isnan(numbers[own])
        gaps = np.nonzero(absent & has_more[own])[0]
        data.drop(lines[own][gaps], f"with no score in {label!r}", "cell")
        data.add(label, numbers[own][~absent])


def _counts(
    data: Data, scores: Scores, layout: Layout, labels: Labels | None, options: ReadingOptions
) -> None:
    """With `labels`, the rows are the groups, and the header holds the scores."""
    table, rows = scores.table, scores.observed
    if labels:
        names = [column.name for column in scores.columns]
        points = parse(names, options.decimal or decimal_mark(names, table.point_is_usual))
        for at in np.flatnonzero(np.isnan(points))[:1]:
            raise InputError(f"the heading {names[at]!r} is no score. Leave it out with --ignore.")
        lost, reason = labels.of_row == NO_GROUP, "with no group"
    else:
        assert layout.labels
        (points,) = table.scores([layout.labels], options)
        table.check_numbers(layout.labels, points, rows)
        lost, reason = np.isnan(points), "with no score"
    data.drop(table.lines[rows & lost], reason)
    check_rows(sum(float(group.present.sum()) for group in scores.columns), "scores")
    pairs = zip(scores.columns, scores.numbers, strict=True)
    counts = np.array(
        [weights.frequencies(c, numbers, rows & ~lost, table) for c, numbers in pairs]
    )
    if labels:
        for label, own in labels.among(rows):
            data.add(label, np.repeat(points, counts[:, own].sum(axis=1)))
    else:
        for column, own_counts in zip(scores.columns, counts, strict=True):
            data.add(column.title, np.repeat(points, own_counts))


def _check_distinct(layout: Layout, weight: Column | None, selector: Column | None) -> None:
    for option, column in (("weight", weight), ("filter", selector)):
        if column and column in (layout.labels, *layout.numbers):
            raise InputError(f"{column.title!r} is the {option}, so it holds no groups or scores.")
    if weight and layout.kind not in ("long", "wide"):
        raise InputError("weights cannot be used with --layout rows or counts.")


def _arrange(table: Table, options: ReadingOptions) -> tuple[Layout, Labels | None, Scores]:
    weight, selector = weights.weight_column(table, options), weights.filter_column(table, options)
    columns = [column for column in table.columns if column not in (weight, selector)]
    layout = detect_layout(columns, table, options)
    _check_distinct(layout, weight, selector)
    labels = None
    if layout.labels and layout.kind != "counts":
        labels = group_labels(layout.labels, table, options)
    scores = Scores(
        table,
        layout.numbers,
        table.scores(layout.numbers, options),
        labels if layout.kind == "long" else None,
        observed=~table.hidden & (weights.selected(selector, table) if selector else True),
        kept=table.within(options.kept_spans),
    )
    return layout, labels, scores


def _skip_last(data: Data, scores: Scores, layout: Layout, count: int) -> None:
    if layout.kind != "wide":
        raise InputError("--skip-last needs a group in each column. Use --skip-lines.")
    for column, numbers in zip(scores.columns, scores.numbers, strict=True):
        last = np.flatnonzero(scores.observed & ~np.isnan(numbers))[-count:]
        data.drop(scores.table.lines[last], f"at the end of {column.title!r}", "cell")
        numbers[last], column.cells[last], column.filled[last] = np.nan, "", False


def _repeats(
    data: Data, scores: Scores, weight: Column | None, options: ReadingOptions
) -> Integers:
    table = scores.table
    if not weight:
        return np.ones(len(table.lines), np.int64)
    (numbers,) = table.scores([weight], options)
    repeats = weights.frequencies(weight, numbers, scores.observed & scores.has_number, table)
    weightless = scores.observed & scores.has_number & (repeats == 0)
    check_rows(float(repeats.sum()) * len(scores.columns), "scores, once weighted")
    data.drop(table.lines[weightless], "with a weight of 0, or none")
    scores.observed &= ~weightless
    return repeats


def read_scores(table: Table, options: ReadingOptions) -> Data:
    data = Data("", notes=list(table.notes))
    layout, labels, scores = _arrange(table, options)
    weight = weights.weight_column(table, options)
    data.drop(table.lines[~scores.observed & ~table.hidden], "that the filter excludes")
    if options.skip_last:
        _skip_last(data, scores, layout, options.skip_last)
    if scores.labels and not weight:
        weights.ask_if_counted(scores, scores.labels)
    is_tallied = bool(weight) or layout.is_counted
    if remove_total_rows(scores, data.drop, is_tallied) and layout.kind == "wide" and not weight:
        # With a total below it, a counter or a column of codes may have passed for a group.
        layout, labels, scores = _arrange(table.only(scores.observed), options)
    if layout.kind != "long" and len(options.value) < 2:
        count, notes = count_total_columns(scores, layout)
        data.notes += notes
        scores.columns = layout.numbers = layout.numbers[: -count or None]
        scores.numbers = scores.numbers[: -count or None]
    data.notes += [*layout.notes, *(labels.notes if labels else ())]
    for column, numbers in zip(scores.columns, scores.numbers, strict=True):
        scores.table.check_numbers(column, numbers, scores.observed)
    repeats = _repeats(data, scores, weight, options)
    if scores.labels:
        _long(data, scores, scores.labels, repeats)
    elif layout.is_counted:
        _counts(data, scores, layout, labels, options)
    elif labels:
        _rows(data, scores, labels)
    else:
        _wide(data, scores, repeats)
    data.read_as = layout.describe() + (f", weighted by {weight.title!r}" if weight else "")
    used = (layout.labels, *layout.numbers, weight)
    table.unused += [
        c.title for c in scores.table.columns if c not in used and c.title != options.filter
    ]
    return data

"""Figures 1–14, in the paper's form: the tests along x, and a line for each distribution."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from wanova.catalogue import built_in
from wanova.config.model import Config
from wanova.config.style import Style
from wanova.design import paper
from wanova.design.paper import PaperFigure
from wanova.figures.canvas import ERROR_BAR, add_heading, draw_bands, looks, new_figure, save, say
from wanova.figures.selection import figure_rows, figures_for, trimmed_caveat, why_empty

# In inches. Fixed margins draw several times faster than an automatic layout.
PANEL_HEIGHT, ABOVE, AXIS, LEFT, RIGHT, LEGEND_ROW = 3.0, 0.68, 0.45, 0.8, 0.15, 0.19
LEGEND_CHARACTERS_PER_INCH = 13
MOST_IN_LEGEND = 60
# In multiples of α. Beyond it, a linear axis would squeeze Bradley's bands into a line.
LINEAR_UP_TO = 4
# It keeps a pale marker visible on the bands, and in grey.
MARKER_EDGE: dict[str, Any] = {"markeredgecolor": "0.15", "markeredgewidth": 0.4}


def _draw_lines(
    axes: Axes,
    rows: pd.DataFrame,
    columns: tuple[str, str],
    tests: tuple[str, ...],
    appearance: dict[str, dict[str, Any]],
    keep_in_view: tuple[float, ...] = (),
) -> list[Any]:
    """One line for each distribution, a little to the side so that none hides another."""
    value, error = (
        rows[column].to_numpy(float).reshape(len(appearance), len(tests)) for column in columns
    )
    low, high = value - ERROR_BAR * error, value + ERROR_BAR * error
    offsets = np.arange(len(appearance)) - (len(appearance) - 1) / 2
    x = np.arange(len(tests)) + offsets[:, None] * min(0.035, 0.3 / len(appearance))
    colours = [look["color"] for look in appearance.values() for _ in tests]
    axes.vlines(x.ravel(), low.ravel(), high.ravel(), colors=colours, linewidth=1.2, zorder=1.5)
    # The caps are wider than a marker, so that a short bar still shows.
    ends, middles = np.r_[low.ravel(), high.ravel()], np.tile(x.ravel(), 2)
    cap = 0.07 * len(tests) / (axes.bbox.width / axes.figure.dpi)
    axes.hlines(ends, middles - cap, middles + cap, colors=colours * 2, linewidth=0.6, zorder=1.5)
    lines = [
        axes.plot(x[i], value[i], label=paper.distribution_label(name), **MARKER_EDGE, **look)[0]
        for i, (name, look) in enumerate(appearance.items())
    ]
    labels = [built_in.label(t).replace("–", "–\n").replace(" ", "\n") for t in tests]
    axes.set_xticks(range(len(tests)), labels)
    bottom, top = np.nanmin([*low.flat, *keep_in_view]), np.nanmax([*high.flat, *keep_in_view])
    room = 0.08 * (top - bottom) or 0.01
    axes.set(xlim=(-0.4, len(tests) - 0.6), ylim=(bottom - room, top + room))
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    return lines


def _draw_type1(
    axes: Axes, rows: pd.DataFrame, config: Config, style: Style, appearance: dict[str, Any]
) -> list[Any]:
    alpha = config.figures.alpha
    bands = draw_bands(axes, style, alpha)
    strict = tuple(alpha * factor for factor in paper.STRICT_BAND)
    axes.set_ylabel("Type I error rate")
    lines = _draw_lines(axes, rows, ("rate", "mcse"), config.tests, appearance, strict)
    low, high = min(strict[0], rows["rate"].min()), rows["rate"].max()
    if high > LINEAR_UP_TO * alpha and low > 0:
        axes.set(
            ylim=(low / 1.25, high * 1.25), yscale="log", ylabel="Type I error rate (log scale)"
        )
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()
    return lines + bands


def _draw_power(
    panels: list[Axes], rows: pd.DataFrame, config: Config, appearance: dict[str, Any]
) -> list[Any]:
    power, consistency = panels
    power.set_ylabel("Power")
    defined = rows.dropna(subset="consistency")
    if defined.empty:
        say(consistency, "These tests have no expected power,\nand so no consistency.")
    else:
        tests, columns = tuple(defined["test"].unique()), ("consistency", "consistency_mcse")
        consistency.axhline(0, color="0.25", linestyle="--", linewidth=0.8)
        consistency.set_ylabel("Consistency, (O − E)/E")
        _draw_lines(consistency, defined, columns, tests, appearance, (0,))
    return _draw_lines(power, rows, ("rate", "mcse"), config.tests, appearance)


def draw(spec: PaperFigure, k: int, cells: pd.DataFrame, config: Config, style: Style) -> Figure:
    rows, names = figure_rows(spec, k, cells, config), config.plotted()
    panels = 1 if spec.outcome == "type1" or rows.empty else 2
    width = (6.4 if panels == 1 else 7.4) + 0.7 * panels * max(0, len(config.tests) - 4)
    longest = max(27 if panels == 1 else 0, *(len(paper.distribution_label(n)) for n in names))
    columns = max(1, min(4, int(width * LEGEND_CHARACTERS_PER_INCH / longest)))
    entries = min(len(names), MOST_IN_LEGEND) + (3 if panels == 1 else 0)
    below = AXIS + LEGEND_ROW * math.ceil(entries / columns) + 0.1
    height = ABOVE + PANEL_HEIGHT + below
    figure = new_figure(width, height)
    slot = (width - RIGHT) / panels
    axes = [
        figure.add_axes(
            (
                (i * slot + LEFT) / width,
                below / height,
                (slot - LEFT) / width,
                PANEL_HEIGHT / height,
            )
        )
        for i in range(panels)
    ]
    for panel in axes:  # fixed places spare Matplotlib from measuring every tick label
        panel.yaxis.set_label_coords(-0.58 / (slot - LEFT), 0.5)
        panel.xaxis.set_label_coords(0.5, 0)
        panel.set_title("", y=1)
    note = f"k = {k}, α = {config.figures.alpha:g}"
    if rows.empty:
        say(axes[0], why_empty(spec, k, config))
    else:
        appearance = looks(style, names)
        if panels == 1:
            handles = _draw_type1(axes[0], rows, config, style, appearance)
        else:
            handles = _draw_power(axes, rows, config, appearance)
        del handles[MOST_IN_LEGEND : len(names)]
        labels = [handle.get_label() for handle in handles]
        figure.legend(handles, labels, loc="lower center", ncols=columns)
        note += f". Means of {rows['scenarios'].iloc[0]} scenarios, with 95% Monte Carlo intervals."
        note += trimmed_caveat(config)
    add_heading(figure, f"Figure {spec.number}. {spec.subject}", note)
    return figure


def write_figures(cells: pd.DataFrame, k: int, config: Config, style: Style, folder: Path) -> None:
    for spec in figures_for(k, config):
        save(draw(spec, k, cells, config, style), folder / spec.name)

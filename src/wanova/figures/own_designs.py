"""The user's named designs: a row each, with a marker for each test."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wanova.config.model import Config
from wanova.config.style import Style
from wanova.figures import canvas
from wanova.figures.labels import footnote, marked_label, wrapped
from wanova.figures.panel import MARKER_EDGE

MOST_DESIGNS = 60
NAME_CHARACTERS = 28
# In inches.
WIDTH, AXIS, MARKER_ROW = 7.4, 0.65, 0.1


class Measure(NamedTuple):
    title: str
    outcome: str
    value: str
    error: str


MEASURES = (
    Measure("Type I error rate (equal means)", "type1", "rate", "mcse"),
    Measure("Power (unequal means)", "power", "rate", "mcse"),
    Measure("Size-adjusted power", "power", "adjusted_power", "adjusted_power_mcse"),
)


def draw_designs(designs: pd.DataFrame, config: Config, style: Style) -> Figure:
    alpha, tests = config.figures.alpha, config.tests
    rows = designs[designs["alpha"] == alpha].head(MOST_DESIGNS * len(tests))
    panels = {m: rows[rows["outcome"] == m.outcome] for m in MEASURES}
    panels = {m: panel for m, panel in panels.items() if panel[m.value].notna().any()}
    names = {name: wrapped(name, NAME_CHARACTERS) for name in rows["design"]}
    lines = 1 + max(name.count("\n") for name in names.values())
    row_height = 0.14 + max(MARKER_ROW * len(tests), 0.16 * lines)
    heights = [row_height * len(panel) / len(tests) for panel in panels.values()]
    labels = [marked_label(test) for test in tests]
    has_bands = any(measure.outcome == "type1" for measure in panels)
    columns, below = canvas.legend_layout(labels + canvas.band_labels(alpha) * has_bands, WIDTH)
    note = "With 95% Monte Carlo intervals."
    if (rows["undefined"] > 0).any():
        note += " A data set in which a test is undefined counts as no rejection."
    note = f"{note}\n{footnote(tests)}".strip()
    top = below + sum(heights) + AXIS * len(panels)
    figure = canvas.new_figure(WIDTH, top + 0.62 + 0.15 * note.count("\n"))
    left = 0.3 + canvas.widest(names.values())
    markers: list[Any] = []
    bands = []
    for (measure, panel), height in zip(panels.items(), heights, strict=True):
        axes = canvas.add_axes(figure, left, top - height, WIDTH - left - 0.25, height)
        top -= height + AXIS
        shown, markers = panel["design"].unique(), []
        for i, (test, label) in enumerate(zip(tests, labels, strict=True)):
            own = panel[panel["test"] == test]
            y = np.arange(len(shown)) + 0.8 * ((i + 0.5) / len(tests) - 0.5)
            value, reach = own[measure.value], canvas.ERROR_BAR * own[measure.error]
            look: dict[str, Any] = canvas.look(style, i) | MARKER_EDGE | {"linestyle": ""}
            axes.hlines(y, value - reach, value + reach, color=look["color"])
            markers += axes.plot(value, y, label=label, **look)
        if measure.outcome == "type1":
            bands = canvas.draw_bands(axes, style, alpha, upright=True)
        for border in range(1, len(shown)):
            axes.axhline(border - 0.5, color="0.7", linewidth=0.5)
        axes.use_sticky_edges = False
        axes.set_yticks(range(len(shown)), [names[name] for name in shown])
        axes.set(ylim=(len(shown) - 0.5, -0.5), xlabel=measure.title)
    first = f": the first {MOST_DESIGNS}" if len(config.designs) > MOST_DESIGNS else ""
    canvas.add_heading(figure, f"The named designs (α = {alpha:g}){first}", note)
    canvas.add_legend(figure, markers + bands, columns)
    return figure

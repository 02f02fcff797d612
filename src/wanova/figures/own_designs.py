"""The user's named designs: a row each, with a marker for each test."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wanova.catalogue import built_in
from wanova.config.model import Config
from wanova.config.style import Style
from wanova.figures.canvas import ERROR_BAR, draw_bands, look, new_figure

OUTCOMES = {"type1": "Type I error rate (equal means)", "power": "Power (unequal means)"}
MOST_DESIGNS = 60


def draw_designs(designs: pd.DataFrame, config: Config, style: Style) -> Figure:
    alpha, tests = config.figures.alpha, config.tests
    rows = designs[designs["alpha"] == alpha].head(MOST_DESIGNS * len(tests))
    panels = {o: rows[rows["outcome"] == o] for o in OUTCOMES if (rows["outcome"] == o).any()}
    heights = [0.7 + 0.12 * len(panel) for panel in panels.values()]
    figure = new_figure(7.4, sum(heights) + 1.4, layout="constrained")
    all_axes = figure.subplots(len(panels), squeeze=False, height_ratios=heights)[:, 0]
    bands = []
    for axes, (outcome, panel) in zip(all_axes, panels.items(), strict=True):
        names, markers = list(panel["design"].unique()), []
        for i, test in enumerate(tests):
            own = panel[panel["test"] == test]
            y = np.arange(len(names)) + 0.7 * ((i + 0.5) / len(tests) - 0.5)
            marker = look(style, i) | {"linestyle": "", "label": built_in.label(test)}
            markers.append(axes.errorbar(own["rate"], y, xerr=ERROR_BAR * own["mcse"], **marker))
        if outcome == "type1":
            bands = draw_bands(axes, style, alpha, upright=True)
        axes.set_yticks(range(len(names)), names)
        axes.set(ylim=(len(names) - 0.5, -0.5), xlabel=OUTCOMES[outcome])
    title = f"Your designs (α = {alpha:g}, with 95% Monte Carlo intervals)"
    if len(config.designs) > MOST_DESIGNS:
        title += f": the first {MOST_DESIGNS}"
    figure.suptitle(title, x=0.015, ha="left", weight="bold", size="medium")
    figure.legend(handles=markers + bands, loc="outside lower center", ncols=3)
    return figure

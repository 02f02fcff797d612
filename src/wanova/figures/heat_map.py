"""Every null scenario's Type I error, which the paper's averages hide."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from numpy.typing import NDArray

from wanova.catalogue import built_in
from wanova.config.model import Config
from wanova.config.style import Style
from wanova.design import paper
from wanova.figures.canvas import add_heading, new_figure
from wanova.figures.selection import trimmed_caveat

# Multiples of α: Bradley's bands, and a step beyond them on each side.
STEPS = sorted([0.25, *paper.LIBERAL_BAND, *paper.STRICT_BAND, 2.5])
MOST_LABELS = 16


def _runs(labels: pd.Index) -> tuple[list[str], NDArray[Any], NDArray[Any]]:
    """Each run of equal labels, its middle, and the borders between runs."""
    starts = np.flatnonzero(np.r_[True, labels[1:] != labels[:-1]])
    return list(labels[starts]), (starts + np.r_[starts[1:], len(labels)]) / 2, starts[1:]


def draw_heat_map(rates: pd.DataFrame, config: Config, style: Style) -> Figure:
    alpha, tests = config.figures.alpha, config.tests
    null = rates[(rates["shift"] == 0) & (rates["alpha"] == alpha)]
    order = pd.MultiIndex.from_product([config.named_distributions(), config.grid.groups])
    panel = float(np.clip(0.06 * len(order), 0.9, 3.0))
    height = len(tests) * (panel + 0.5) + 1.3
    longest = max(len(paper.distribution_label(name)) for name in config.named_distributions())
    left = 0.3 + 0.065 * max(longest, 12)
    width = 6.4 + left
    figure = new_figure(width, height)
    colours = ListedColormap(sns.color_palette(style.heat_map, len(STEPS) + 1))
    norm = BoundaryNorm(np.multiply(STEPS, alpha), colours.N, extend="both")
    for i, test in enumerate(tests):
        bottom = height - 0.35 - (i + 1) * (panel + 0.5)
        axes = figure.add_axes((left / width, bottom / height, 6.25 / width, panel / height))
        grid = null[null["test"] == test].pivot(
            index=["distribution", "k"], columns=["cell", "sd_last", "n", "n_last"], values="rate"
        )
        grid = grid.reindex(order).sort_index(axis=1)
        axes.pcolormesh(grid.to_numpy(), cmap=colours, norm=norm, rasterized=True)
        axes.invert_yaxis()
        cells, middles, borders = _runs(grid.columns.get_level_values(0))
        axes.set_xticks(middles, cells)
        axes.vlines(borders, 0, len(order), color="0.2", linewidth=0.5)
        names, middles, borders = _runs(order.get_level_values(0))
        every = -(-len(names) // MOST_LABELS)
        labels = [paper.distribution_label(name) for name in names]
        axes.set_yticks(middles[::every], labels[::every], size="small")
        axes.hlines(borders[every - 1 :: every], 0, grid.shape[1], color="0.2", linewidth=0.5)
        axes.set_title(built_in.label(test), loc="left", weight="bold", size="medium")
        axes.tick_params(length=0)
        axes.spines[:].set_visible(True)
    scale = figure.add_axes((left / width, 0.5 / height, 6.25 / width, 0.13 / height))
    bar = figure.colorbar(axes.collections[0], scale, orientation="horizontal", format="%.3g")
    bar.set_label("Type I error rate. The middle colour is Bradley's strict band.")
    title = f"Type I error in every scenario, by cell of Table 1 (α = {alpha:g})"
    groups = ", ".join(map(str, config.grid.groups[:12]))
    note = (
        f"Rows within a distribution: k = {groups}. Columns within a cell: by last SD, then size."
    )
    note += trimmed_caveat(config)
    add_heading(figure, title, note)
    return figure

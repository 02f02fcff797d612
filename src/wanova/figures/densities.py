"""Appendix 2: the density of each shape at the SDs of the paper's grid."""

import math

import numpy as np
from matplotlib.figure import Figure

from wanova.config.style import Style
from wanova.design import paper
from wanova.design.groups import Shape
from wanova.figures.canvas import add_heading, look, new_figure
from wanova.stats.shapes import density

SDS = (1, 2, 4, 8)
# χ² on 2 df has SD 2, and the paper never scales it.
CHI_SQUARE_SD = 2
TITLES = dict(
    zip(
        paper.SHAPES,
        ("Normal", "Laplace", "Mixed normal", "Right-skewed", "Left-skewed", "χ² on 2 df, centred"),
        strict=True,
    )
)
COLUMNS = 3
MOST_SHAPES = 30


def draw_densities(shapes: dict[str, Shape], style: Style) -> Figure:
    shown = list(shapes.items())[:MOST_SHAPES]
    rows = math.ceil(len(shown) / COLUMNS)
    height = 2.2 * rows + 0.75
    figure = new_figure(7.4, height)
    figure.subplots_adjust(0.08, 0.75 / height, 0.98, 1 - 0.62 / height, wspace=0.25, hspace=0.42)
    x = np.linspace(-16, 16, 1281)
    for panel, (name, shape) in enumerate(shown, 1):
        axes = figure.add_subplot(rows, COLUMNS, panel)
        for index, sd in enumerate(SDS):
            if name != "chi2" or sd == CHI_SQUARE_SD:
                line = look(style, index)
                del line["marker"]
                axes.plot(x, density(shape, x / sd) / sd, label=f"SD = {sd}", **line)
        axes.set_title(TITLES.get(name, name), size="medium")
        axes.set(
            xlim=(x[0], x[-1]), ylim=(0, None), ylabel="Density" if panel % COLUMNS == 1 else ""
        )
        axes.locator_params(nbins=4)
    add_heading(figure, "Appendix 2. The shapes, each with mean 0")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower center", ncols=len(SDS))
    return figure

"""Headings and legends that are quick to draw again, since they go into many files.

This saves about a third of the time of Figures 1–14, or 3 CPU seconds of a build.
"""

from functools import cache
from typing import Any

from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D


@cache
def _outline(line: str, font: FontProperties) -> TextPath:
    return TextPath((0, 0), line, prop=font)


class Lettering(Text):
    """A line of text that starts on its baseline at its position, and keeps its outline."""

    def draw(self, renderer: RendererBase) -> None:
        line = self.get_text()
        if not (self.get_path_effects() and self.get_visible() and line.strip()) or "\n" in line:
            super().draw(renderer)
            return
        start = self.get_transform().transform(self.get_position())
        pixels: Any = renderer.points_to_pixels(1)
        placed = Affine2D().scale(pixels).translate(*start)
        context = renderer.new_gc()
        context.set_linewidth(0)
        context.set_snap(False)
        outline = _outline(line, self.get_fontproperties().copy())
        renderer.draw_path(context, outline, placed, to_rgba(self.get_color()))
        context.restore()


def fix_in_place(figure: Figure) -> None:
    """Pin down the axes' titles and the legend's parts, which every file would lay out again."""
    for axes in figure.axes:
        axes.set_title("", y=1)
        for axis in axes.xaxis, axes.yaxis:
            pixels = axis.label.get_transform().transform(axis.label.get_position())
            axis.set_label_coords(*axes.transAxes.inverted().transform(pixels))
    (legend,) = figure.legends
    legend.draw(RendererAgg(1, 1, figure.dpi))  # type: ignore[no-untyped-call]
    legend.remove()
    to_any_dpi = Affine2D().scale(1 / figure.dpi) + figure.dpi_scale_trans
    names = [Lettering(*text.get_position(), text.get_text()) for text in legend.texts]
    for name, text in zip(names, legend.texts, strict=True):
        name.update_from(text)
    for part in [legend.get_frame(), *legend.findobj(Line2D), *legend.get_patches(), *names]:
        in_pixels = Affine2D(Artist.get_transform(part).get_matrix())
        part.set_transform(in_pixels + to_any_dpi)
        figure.add_artist(part)

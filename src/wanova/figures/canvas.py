"""What all figures share: the style, each distribution's look, and saving."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from wanova import files, project
from wanova.config.style import Style
from wanova.design import paper
from wanova.errors import InputError
from wanova.figures.selection import FORMATS

# Without dates and with fixed ids, the same figure is the same bytes.
_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 3}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}
# Names that users give are text, never formulas.
_FIXED: Any = {"svg.hashsalt": "wanova", "text.parse_math": False, "text.usetex": False}
# A 95% interval, in standard errors.
ERROR_BAR = 1.96


def apply_style(style: Style) -> None:
    """Set Matplotlib's defaults from the style alone, whatever the user's matplotlibrc says."""
    mpl.rcdefaults()
    try:
        mpl.rcParams.update(style.matplotlib | _FIXED)
        for colour in (*style.colours, style.strict_band, style.liberal_band):
            to_rgba(colour)
        for index in range(max(len(style.markers), len(style.line_styles))):
            Line2D([], [], **look(style, index))
        mpl.colormaps[style.heat_map]
    except (KeyError, ValueError) as error:
        raise InputError(f"{project.STYLE}: {str(error.args[0])[:200]}") from None


def look(style: Style, index: int) -> dict[str, Any]:
    """Colour, marker and line of a series. Marker and line tell series apart in grey, too."""
    lap = index // len(style.colours)
    return {
        "color": style.colours[index % len(style.colours)],
        "marker": style.markers[(index + lap) % len(style.markers)],
        "linestyle": style.line_styles[index % len(style.line_styles)],
    }


def looks(style: Style, distributions: Sequence[str]) -> dict[str, dict[str, Any]]:
    """The paper's distributions keep their look whichever others are shown."""
    order = [*paper.PLOTTED, *(name for name in distributions if name not in paper.PLOTTED)]
    return {name: look(style, order.index(name)) for name in distributions}


def new_figure(width: float, height: float, **options: Any) -> Figure:
    figure = Figure(figsize=(width, height), **options)
    FigureCanvasAgg(figure)
    return figure


def add_heading(figure: Figure, title: str, note: str = "") -> None:
    height = figure.get_figheight()
    figure.text(0.015, 1 - 0.24 / height, title, weight="bold")
    figure.text(0.015, 1 - 0.33 / height, note, color="0.3", size="small", va="top")


def say(axes: Axes, message: str) -> None:
    """Put a message where the data would be."""
    axes.set_axis_off()
    axes.text(0.5, 0.5, message, ha="center", va="center", transform=axes.transAxes)


def draw_bands(axes: Axes, style: Style, alpha: float, *, upright: bool = False) -> list[Any]:
    """Bradley's bands and the line at α, as labelled artists for a legend."""
    span, line = (axes.axvspan, axes.axvline) if upright else (axes.axhspan, axes.axhline)
    bands = [
        span(
            low * alpha,
            high * alpha,
            color=colour,
            linewidth=0,
            zorder=0,
            label=f"Bradley's {name} band, {low * alpha:.3g}–{high * alpha:.3g}",
        )
        for name, (low, high), colour in (
            ("liberal", paper.LIBERAL_BAND, style.liberal_band),
            ("strict", paper.STRICT_BAND, style.strict_band),
        )
    ]
    nominal = line(alpha, color="0.25", linestyle="--", linewidth=0.8, label=f"α = {alpha:g}")
    return [nominal, *reversed(bands)]


def render(figure: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(buffer, format=format, **_OPTIONS[format])
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    """In every format, whichever of them the path names."""
    for format in FORMATS:
        files.write(path.with_suffix(f".{format}"), render(figure, format))
        figure.set_layout_engine("none")  # once laid out, it stays

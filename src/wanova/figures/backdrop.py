"""A figure that is saved many times, with little changed in between."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure


class BackdropFigure(Figure):
    """Its pixels are drawn once, but for the `changing` artists, which go on top each time."""

    changing: Sequence[Artist] = ()
    _backdrops: dict[tuple[float, ...], Any]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._backdrops = {}

    def draw(self, renderer: RendererBase) -> None:
        # A layout engine, or a style that crops each figure to its contents, moves the backdrop.
        moves = self.get_layout_engine() or mpl.rcParams["savefig.bbox"] == "tight"
        if moves or not self.changing or not isinstance(renderer, RendererAgg):
            super().draw(renderer)
            return
        if (size := self.bbox.bounds) not in self._backdrops:
            for artist in self.changing:
                artist.set_visible(False)
            super().draw(renderer)
            self._backdrops[size] = renderer.copy_from_bbox(self.bbox)
            for artist in self.changing:
                artist.set_visible(True)
        renderer.restore_region(self._backdrops[size])  # type: ignore[no-untyped-call]
        for artist in self.changing:
            artist.draw(renderer)

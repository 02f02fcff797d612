"""The figures as the page shows them: image, alt text and numbers."""

from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from wanova.catalogue import built_in
from wanova.config.model import Config
from wanova.design.paper import PaperFigure
from wanova.figures.selection import figure_rows, figures_for, supplement_groups, why_empty
from wanova.report.rendering import data_uri

# For Figures 1–14 and the supplement. What does not fit of the latter stays in its folder.
FIGURE_BYTES = 5_600_000


class Exhibit(NamedTuple):
    spec: PaperFigure
    k: int
    image: str
    alt: str
    rows: dict[str, list[Any]]  # by distribution, a row of cells.csv for each test

    @property
    def size(self) -> int:
        """Roughly, in bytes on the page."""
        return len(self.image) + 120 * sum(map(len, self.rows.values()))


def embed(path: Path) -> str:
    return data_uri(path.read_bytes(), path.suffix[1:])


def _exhibit(
    spec: PaperFigure, k: int, cells: pd.DataFrame, config: Config, folder: Path
) -> Exhibit:
    rows = figure_rows(spec, k, cells, config)
    ranges = [
        f"{built_in.label(test)} {rates.min():.3f} to {rates.max():.3f}"
        for test, rates in rows.groupby("test", sort=False)["rate"]
    ]
    shown = f"Across distributions: {'; '.join(ranges)}." if ranges else why_empty(spec, k, config)
    by_distribution: dict[str, list[Any]] = {}
    for row in rows.itertuples():
        by_distribution.setdefault(row.distribution, []).append(row)
    alt = f"Line chart. {spec.subject}, k = {k}. {shown}"
    return Exhibit(spec, k, embed(folder / f"{spec.name}.svg"), alt, by_distribution)


def exhibits(k: int, cells: pd.DataFrame, config: Config, folder: Path) -> list[Exhibit]:
    return [_exhibit(spec, k, cells, config, folder) for spec in figures_for(k, config)]


def supplement(
    cells: pd.DataFrame, config: Config, figures: Path, main: list[Exhibit]
) -> dict[int, list[Exhibit]]:
    """For each other k its exhibits, or none where the page has no room."""
    room, by_k = FIGURE_BYTES - sum(exhibit.size for exhibit in main), {}
    for k in supplement_groups(config):
        found = exhibits(k, cells, config, figures / f"supplement/k{k}") if room > 0 else []
        room -= sum(exhibit.size for exhibit in found)
        by_k[k] = found if room > 0 else []
    return by_k

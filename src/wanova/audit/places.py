"""The paper's own scenarios and cell means: the only places at which its claims are judged."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import Literal, NamedTuple

from wanova.design import paper
from wanova.design.paper import PLOTTED, SKEWED
from wanova.prose import in_words
from wanova.scenarios.grid import PAPERS_GRID

GRID = PAPERS_GRID
GROUP_COUNTS = {"type1": GRID.groups, "power": GRID.power_groups}

NORMAL = ("normal",)
HEAVY_TAILED = ("laplace", "mixed_normal")
NON_NORMAL = (*HEAVY_TAILED, *SKEWED)
# The narrowest first.
FAMILIES: dict[tuple[str, ...], str] = {
    **{(name,): f"{paper.distribution_label(name)} data" for name in paper.DISTRIBUTIONS},
    NORMAL: "normal data",
    ("chi2_right_skewed", "chi2_left_skewed"): "χ² data",
    ("right_left_skewed", "chi2_left_skewed"): "opposite skews",
    ("right_skewed", "chi2_right_skewed"): "skews in one direction",
    HEAVY_TAILED: "heavy tails",
    (*NORMAL, *HEAVY_TAILED): "symmetric data",
    SKEWED: "skewed data",
    NON_NORMAL: "non-normal data",
    PLOTTED: "all plotted distributions",
}


@cache
def _cell(n_ratio: float, sd_ratio: float) -> str:
    return paper.cell_of(2, round(2 * n_ratio), 1, sd_ratio)


class Place(NamedTuple):
    """A scenario or, where n is 0, the mean of a cell. A mean's ratios are 0.5, 1 or 2."""

    outcome: str
    distribution: str
    k: int
    n: int
    n_ratio: float
    sd_ratio: float

    @property
    def cell(self) -> str:
        return _cell(self.n_ratio, self.sd_ratio)

    @property
    def mean(self) -> "Place":
        return cell_mean(*self[:3], self.cell)

    def __str__(self) -> str:
        start = f"{paper.distribution_label(self.distribution)}, k = {self.k}"
        if not self.n:
            return f"{start}, cell {self.cell}"
        sizes = f"n = {self.n} and {self.n * self.n_ratio:g}"
        return f"{start}, {sizes}, SD = {GRID.sd:g} and {GRID.sd * self.sd_ratio:g}"


_RATIOS = {_cell(*ratios): ratios for ratios in product((0.5, 1, 2), repeat=2)}


def cell_mean(outcome: str, distribution: str, k: int, cell: str) -> Place:
    return Place(outcome, distribution, k, 0, *_RATIOS[cell])


@cache
def scenarios_by_mean() -> dict[Place, list[Place]]:
    found: dict[Place, list[Place]] = {}
    for outcome, counts in GROUP_COUNTS.items():
        axes = paper.DISTRIBUTIONS, counts, GRID.sizes, GRID.size_ratios, GRID.sd_ratios
        for keys in product(*axes):
            scenario = Place(outcome, *keys)
            found.setdefault(scenario.mean, []).append(scenario)
    return found


def cells_in_words(cells: Sequence[str]) -> str:
    return f"{'cell' if len(cells) == 1 else 'cells'} {in_words(cells)}"


class Scope(NamedTuple):
    """The places that a sentence is about."""

    outcome: Literal["type1", "power"]
    distributions: tuple[str, ...]
    cells: str
    group_counts: tuple[int, ...] = (paper.GROUPS_SHOWN,)
    # Whether it speaks of cell means, as the figures do, or of single scenarios only.
    of_means: bool = True
    condition: tuple[str, Callable[[Place], bool]] | None = None

    def at_k(self, *group_counts: int) -> "Scope":
        """Without arguments, at every k that the paper ran."""
        return self._replace(group_counts=group_counts or GROUP_COUNTS[self.outcome])

    def singly(self) -> "Scope":
        return self._replace(of_means=False)

    def where(self, words: str, keep: Callable[[Place], bool]) -> "Scope":
        return self._replace(of_means=False, condition=(words, keep))

    def levels(self) -> list[list[Place]]:
        """The means, if it speaks of them, and then the scenarios."""
        keys = product(self.distributions, self.group_counts, self.cells)
        means = [cell_mean(self.outcome, *key) for key in keys]
        scenarios = [scenario for mean in means for scenario in scenarios_by_mean()[mean]]
        if self.condition:
            scenarios = list(filter(self.condition[1], scenarios))
        return [means, scenarios] if self.of_means else [scenarios]

    def __str__(self) -> str:
        labels = map(paper.distribution_label, self.distributions)
        whole = len(self.cells) == len(paper.CELLS)
        return "; ".join(
            [
                "Power" if self.outcome == "power" else "Type I error",
                FAMILIES.get(self.distributions) or ", ".join(labels),
                "every cell" if whole else cells_in_words(self.cells),
                f"k = {in_words(self.group_counts)}",
                *([self.condition[0]] if self.condition else []),
            ]
        )


def type1(distributions: tuple[str, ...] = PLOTTED, cells: str = "abcdefghi") -> Scope:
    return Scope("type1", distributions, cells)


def power(distributions: tuple[str, ...] = PLOTTED, cells: str = "abcdefghi") -> Scope:
    return Scope("power", distributions, cells)

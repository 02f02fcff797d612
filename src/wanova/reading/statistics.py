"""Whether numbers are a statistic of some scores, and how easily scores could pass for one."""

import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from wanova.stats.anova import Floats

# Scores often equal these, and sheets seldom show them alone, so a match counts for less.
DISCOUNTS = {"median": 3, "minimum": 20, "maximum": 20, "variance": 3, "CV": 10}
# Above this chance a match is an everyday event, as on a rating scale.
COARSE = 0.1
FAR_OFF = 4  # SDs
# Numbers up to this size can be squared and summed.
LARGEST = 1e100


class Match(NamedTuple):
    statistic: str
    chance: float  # roughly, that true scores would match as well


def _last_place(number: float) -> float:
    """0.01 for 1.25, and 1 for 300."""
    return 10.0 ** min(0, int(Decimal(str(number)).normalize().as_tuple().exponent))


class Sample:
    def __init__(self, scores: Floats) -> None:
        self.scores = scores = scores[np.abs(scores) < LARGEST]
        self.statistics: list[tuple[str, float]] = []
        if (n := len(scores)) < 2:
            return
        self.mean, self.sd = mean, sd = float(scores.mean()), float(scores.std(ddof=1))
        self.resolution = min(map(_last_place, scores[:20].tolist()))
        self.statistics = [("mean", mean), ("sum", mean * n), ("count", n)]
        for spread in (sd, sd * math.sqrt(1 - 1 / n)):  # of a sample, and of a population
            self.statistics += [("SD", spread), ("SEM", spread / n**0.5), ("variance", spread**2)]
        self.statistics += [("minimum", scores.min()), ("maximum", scores.max())]
        self.statistics += [("median", float(np.median(scores)))]
        self.statistics += [("CV", 100 * sd / mean)] if mean else []

    def is_coarser_than(self, number: float) -> bool:
        """Whether the number has more decimals than the scores."""
        return (
            bool(self.statistics)
            and math.isfinite(number)
            and _last_place(number) < self.resolution / 5
        )

    def is_far_from(self, number: float) -> bool:
        return len(self.scores) >= 5 and 0 < FAR_OFF * self.sd < abs(number - self.mean)

    def chance_of(self, number: float) -> float:
        """That one more score is this very number. It errs on the high side."""
        place = max(_last_place(number), 1e-12 * abs(number), 1e-300)
        width = min(place, self.resolution)
        spread = max(self.sd, self.resolution, 1e-300)
        distance = min(1e6, abs(number - self.mean) / spread)
        chance = 0.4 * width / spread / max(1, distance / 2) ** 4
        gaps = np.abs(self.scores - number)
        if self.scores.min() <= number <= self.scores.max():  # skewed scores crowd in one place
            near = max(2, math.isqrt(len(gaps)))
            reach = max(float(np.partition(gaps, near - 1)[near - 1]), self.resolution)
            chance = max(chance, width * (near - 1) / (2 * reach * len(gaps)))
        if self.is_coarser_than(number):
            chance /= len(self.scores)
        chance = max(chance, float((gaps == 0).mean()) / 2, 1e-12)
        return math.sqrt(chance) if chance > COARSE else chance


def _rounds_to(exact: float, number: float, place: float) -> bool:
    if number == 0:
        place = min(place, 0.1)
    return abs(exact - number) <= 0.51 * place + 1e-9 * abs(exact)


def explain(numbers: Iterable[float], samples: Sequence[Sample]) -> Match | None:
    """The statistic that the numbers are, each of its own sample and to its printed digits."""
    pairs = [
        (float(number), sample)
        for number, sample in zip(numbers, samples, strict=True)
        if not math.isnan(number) and sample.statistics
    ]
    places = [_last_place(number) for number, _ in pairs]
    # 13 beside 16.9 is 13.0, whose zero was not saved.
    coarsest = 0.1 if min(places, default=1) < 1 else 1
    chances: dict[str, list[float]] = {}
    for (number, sample), place in zip(pairs, places, strict=True):
        place = min(place, coarsest) if abs(number) < 100 else place
        fitting = (name for name, exact in sample.statistics if _rounds_to(exact, number, place))
        for name in dict.fromkeys(fitting):
            chances.setdefault(name, []).append(sample.chance_of(number))
    matches = []
    for name, found in chances.items():
        chance = math.prod(found) * DISCOUNTS.get(name, 1)
        if len(found) == len(pairs):
            matches.append(Match(name, min(1, chance)))
        elif len(found) >= max(2, len(pairs) / 2):  # one formula may cover the wrong cells
            chance *= 10 * math.comb(len(pairs), len(found))
            matches += [Match(name, chance)] if chance < 0.01 else []
    return min(matches, key=lambda match: match.chance, default=None)


def jointly(matches: Iterable[Match | None]) -> float:
    """The chance of several rows. Each could have matched any of several statistics."""
    chances = [min(1, 5 * match.chance) if match else 30 for match in matches]
    return math.exp(min(0, sum(math.log(max(chance, 1e-300)) for chance in chances))) / 5

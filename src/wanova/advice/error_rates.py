"""Each test's Type I error for a data set's own sizes and SDs, under the paper's distributions."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from wanova.advice.descriptives import Groups
from wanova.advice.omnibus import LABELS, Undefined, require_variances
from wanova.advice.settings import AnalysisSettings
from wanova.audit.trimmed_null import trimmed_means_differ
from wanova.config.values import LARGEST_RATIO
from wanova.design import paper
from wanova.design.groups import Design
from wanova.engine.batches import BLOCK
from wanova.stats.montecarlo import binomial_mcse

# Scaling a large data set down leaves small groups at least this large.
SMALLEST_SCALED_GROUP = 20
RANK_TILE = 100


@dataclass(frozen=True)
class ErrorRates:
    """`rates` and `mcse` are by distribution, then by test."""

    replications: int
    seed: int
    sizes: dict[str, int]
    scaled_down: bool
    last_group: str
    rates: dict[str, dict[str, float]]
    mcse: dict[str, dict[str, float]]
    trimmed_means_differ: list[str]


def kruskal_wallis_rejections(design: Design, alpha: float, replications: int, seed: int) -> int:
    """On the engine's draws. They are continuous, so ranks need no correction for ties."""
    from wanova.engine.streams import observations, streams_of

    sizes = np.array([group.n for group in design])
    total, member = sizes.sum(), np.repeat(np.arange(len(design), dtype=np.int32), sizes)
    ranks, rejections = np.tile(np.arange(1.0, total + 1), RANK_TILE), 0
    for block, done in enumerate(range(0, replications, BLOCK)):
        draws = [
            observations(stream, seed, block, group.n)[: replications - done]
            for stream, group in zip(streams_of(design, "shared"), design, strict=True)
        ]
        for low in range(0, len(draws[0]), RANK_TILE):
            tiles = (z[low : low + RANK_TILE] for z in draws)
            scores = [g.mean + g.sd * z for g, z in zip(design, tiles, strict=True)]
            owner = member[np.argsort(np.ascontiguousarray(np.hstack(scores)), axis=1)]
            owner += len(design) * np.arange(len(owner), dtype=np.int32)[:, None]
            sums = np.bincount(owner.ravel(), ranks[: owner.size]).reshape(-1, len(design))
            h = 12 / (total * (total + 1)) * (sums**2 / sizes).sum(1) - 3 * (total + 1)
            rejections += int((h > special.chdtri(len(design) - 1, alpha)).sum())
    return rejections


def simulate_error_rates(groups: Groups, settings: AnalysisSettings) -> ErrorRates:
    from wanova.engine.simulate import count_rejections  # loads the compiler, which is slow

    n, _, variance = require_variances(groups)
    # Rounded, so that the scores' unit cannot change a draw's decision.
    sds = [float(f"{sd:.12g}") for sd in np.sqrt(variance / variance.max())]
    if min(sds) < 1 / LARGEST_RATIO:
        raise Undefined(f"one SD is over {LARGEST_RATIO:g} times another")
    # Sizes that cannot be kept need not be the largest affordable ones.
    factor = 1 if n.sum() <= settings.simulate_up_to else settings.simulate_up_to / 2 / n.sum()
    sizes = np.maximum(np.round(n * factor), np.minimum(n, SMALLEST_SCALED_GROUP)).astype(int)
    # In an order of their own, so that the file's does not matter. The widest group goes last.
    order = sorted(range(len(n)), key=lambda j: (sds[j], -sizes[j]))
    population = [(int(sizes[j]), 0.0, sds[j]) for j in order]
    designs = {name: paper.DISTRIBUTIONS[name].design(population) for name in paper.PLOTTED}
    tests, replications = list(paper.TEST_LABELS), settings.replications
    counts = count_rejections(
        list(designs.values()), tests, [settings.alpha], range(replications), settings.seed
    ).sum((2, 3))
    rates = {}
    for (name, design), row in zip(designs.items(), counts.tolist(), strict=True):
        found = dict(zip(tests, row, strict=True))
        found["kruskal_wallis"] = kruskal_wallis_rejections(
            design, settings.alpha, replications, settings.seed
        )
        rates[name] = {test: found[test] / replications for test in LABELS}
    return ErrorRates(
        replications,
        settings.seed,
        dict(zip(groups.labels, sizes.tolist(), strict=True)),
        scaled_down=bool((sizes != n).any()),
        last_group=groups.labels[order[-1]],
        rates=rates,
        mcse={
            name: {test: float(binomial_mcse(rate, replications)) for test, rate in row.items()}
            for name, row in rates.items()
        },
        trimmed_means_differ=[name for name, d in designs.items() if trimmed_means_differ(d)],
    )

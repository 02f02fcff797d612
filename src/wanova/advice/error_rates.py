"""Each test's Type I error for a data set's own sizes and SDs, under the paper's distributions."""

from dataclasses import dataclass

import numpy as np

from wanova.advice.descriptives import Groups
from wanova.advice.omnibus import LABELS, Undefined, require_variances
from wanova.advice.settings import AnalysisSettings
from wanova.audit.trimmed_null import trimmed_means_differ
from wanova.config.values import LARGEST_RATIO
from wanova.design import paper
from wanova.stats.montecarlo import binomial_mcse

# Scaling a large data set down leaves small groups at least this large.
SMALLEST_SCALED_GROUP = 20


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
    tests, replications = list(LABELS), settings.replications
    counts = count_rejections(
        list(designs.values()), tests, [settings.alpha], range(replications), settings.seed
    ).sum((2, 3))
    rates = {
        name: dict(zip(tests, row, strict=True))
        for name, row in zip(designs, (counts / replications).tolist(), strict=True)
    }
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

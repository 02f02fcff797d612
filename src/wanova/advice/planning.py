"""Power for a planned design, or the sizes that reach a target, confirmed by simulation."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from wanova.advice.settings import PowerSettings
from wanova.catalogue import built_in
from wanova.config.values import LARGEST_GROUP
from wanova.design import paper
from wanova.engine.batches import BLOCK
from wanova.errors import InputError
from wanova.stats.anova import Floats, Summary
from wanova.stats.montecarlo import DECISIVE_Z, binomial_mcse
from wanova.stats.power import expected_power

REPLICATIONS = 100_000
# Large designs get fewer replications by default, so that the answer comes in seconds.
MOST_DRAWS = 1_000_000_000
SIZES_AT_A_TIME = 2_000
NOTABLE_GAP = 0.01


@dataclass(frozen=True)
class TestPower:
    expected: float
    simulated: float
    mcse: float
    type1_error: float


@dataclass(frozen=True)
class Power:
    sizes: list[int]
    means: list[float]
    sds: list[float]
    alpha: float
    test: str
    target: float | None
    shape: str
    replications: int
    seed: int
    tests: dict[str, TestPower]
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """What `wanova power --json` prints."""
        return asdict(self)


def _expected(test: str, sizes: Floats, means: Floats, sds: Floats, alpha: float) -> Any:
    return expected_power(
        test, Summary(sizes, (means - means[0]) / sds[0], (sds / sds[0]) ** 2), alpha
    )


def _sizes_for(target: float, settings: PowerSettings, means: Floats, sds: Floats) -> Floats:
    """Try each size of the smallest group in turn; the others follow, rounded up."""
    ratios = np.broadcast_to(settings.ratios or 1.0, len(means))
    ratios = ratios / ratios.min()
    largest = int(LARGEST_GROUP / ratios.max())
    for low in range(2, largest + 1, SIZES_AT_A_TIME):
        smallest = np.arange(low, min(low + SIZES_AT_A_TIME, largest + 1))
        sizes = np.ceil(np.round(smallest[:, None] * ratios, 6))
        enough = _expected(settings.test, sizes, means, sds, settings.alpha) >= target
        if enough.any():
            return np.asarray(sizes[enough.argmax()])
    raise InputError(
        f"power: target = {target:g}: groups of up to {LARGEST_GROUP:,} do not reach it. "
        "Lower it, or check the means, SDs and ratios."
    )


def _warnings(result: TestPower, settings: PowerSettings, replications: int) -> list[str]:
    label, found = built_in.label(settings.test), []
    error = binomial_mcse(result.expected, replications) + 1 / replications
    if abs(result.simulated - result.expected) > max(DECISIVE_Z * error, NOTABLE_GAP):
        found.append(
            f"The simulation gives {label} a power of {result.simulated:.3f}, not the formula's "
            f"{result.expected:.3f}. Trust the simulation."
        )
    low, high = (factor * settings.alpha for factor in paper.LIBERAL_BAND)
    doubt = DECISIVE_Z * binomial_mcse(settings.alpha, replications)
    if not low - doubt <= result.type1_error <= high + doubt:
        found.append(
            f"With equal means {label} rejects at a rate of {result.type1_error:.3f}, outside "
            "Bradley's liberal band, so its power is misleading."
        )
    return found


def power(means: Sequence[float], sds: Sequence[float] | float, **options: Any) -> Power:
    """Power of W, F and F*, for given `sizes` or for the smallest that reach a `target`.

    The other options are those of `wanova power`: ratios, test, shape, alpha, replications and
    seed. Raises `InputError` where they cannot be used.
    """
    given = {"means": means, "sds": sds, **options}
    plain = {key: v.tolist() if hasattr(v, "tolist") else v for key, v in given.items()}
    settings = PowerSettings.checked(plain, source="power")
    from wanova.engine.simulate import count_rejections  # slow, so only once the input is good

    mean = np.array(settings.means)
    sd = np.broadcast_to(settings.sds, len(mean))
    if settings.target:
        sizes = _sizes_for(settings.target, settings, mean, sd)
    else:
        sizes = np.broadcast_to(np.array(settings.sizes, dtype=float), len(mean))
    affordable = max(BLOCK, int(MOST_DRAWS / sizes.sum()) // BLOCK * BLOCK)
    replications = settings.replications or min(REPLICATIONS, affordable)
    shape = paper.SHAPES.get(settings.shape)
    distribution = (
        paper.Distribution("", shape, shape) if shape else paper.DISTRIBUTIONS[settings.shape]
    )
    whole = sizes.astype(int).tolist()
    designs = [
        distribution.design(list(zip(whole, centres.tolist(), sd.tolist(), strict=True)))
        for centres in (mean, np.zeros_like(mean))
    ]
    tests = sorted(paper.TESTS, key=lambda test: test != settings.test)
    counts = count_rejections(designs, tests, [settings.alpha], range(replications), settings.seed)
    simulated, null = (counts.sum((2, 3)) / replications).tolist()
    results = {
        test: TestPower(
            float(_expected(test, sizes, mean, sd, settings.alpha)),
            rate,
            float(binomial_mcse(rate, replications)),
            type1_error,
        )
        for test, rate, type1_error in zip(tests, simulated, null, strict=True)
    }
    return Power(
        whole,
        mean.tolist(),
        sd.tolist(),
        settings.alpha,
        settings.test,
        settings.target,
        settings.shape,
        replications,
        settings.seed,
        results,
        _warnings(results[settings.test], settings, replications),
    )

"""Power for a planned design, or the sizes that reach a target, confirmed by simulation."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np

from wanova.advice.level import Rate, alpha_warnings, can_judge
from wanova.advice.power.settings import BEST, WITH_FORMULA, PowerSettings
from wanova.advice.power.sizes import Answer, Trial, out_of_reach, smallest_sizes, try_out
from wanova.advice.power.study import NOTABLE_GAP, Sizes, Study, disagrees
from wanova.advice.wording import rate_text
from wanova.catalogue import built_in

# A group under this size says little about its own mean and SD.
TINY_GROUP = 10


@dataclass(frozen=True)
class TestPower:
    expected: float | None  # where the test has a formula
    simulated: float
    mcse: float
    type1_error: float


@dataclass(frozen=True)
class Alternative:
    """An alternative gives other sizes, and the chosen test's rates there."""

    sizes: list[int]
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
    notes: list[str]
    found_by: Literal["formula", "simulation"] | None
    formula: Alternative | None
    best_ratios: list[float] | None
    balanced: Alternative | None

    def to_dict(self) -> dict[str, Any]:
        """Return what `wanova power --json` prints."""
        return asdict(self)


def _alternative(found: Trial) -> Alternative:
    mcse = Rate(found.power, found.replications).mcse
    return Alternative(found.sizes.tolist(), found.power, mcse, found.type1_error)


def _search(study: Study, target: float, ratios: Any) -> tuple[Answer, Trial | None]:
    """Find the sizes for the target, and beside the best ratios also those of equal groups."""
    given = np.broadcast_to(1.0 if ratios in (None, BEST) else ratios, len(study.means))
    answer = smallest_sizes(study, given, target)
    if ratios == BEST:
        from wanova.advice.power.allocation import best_allocation  # loads SciPy's optimisers

        balanced = answer.found if answer else None
        return best_allocation(study, target, balanced), balanced
    if not answer:
        raise out_of_reach(target)
    return answer, None


def _results(study: Study, found: Trial) -> dict[str, TestPower]:
    results = {}
    for test, (simulated, type1_error) in found.rates.items():
        expected = float(study.expected(found.sizes, test)) if test in WITH_FORMULA else None
        mcse = Rate(simulated, found.replications).mcse
        results[test] = TestPower(expected, simulated, mcse, type1_error)
    return results


def _shortfall_notes(study: Study, result: TestPower, target: float | None) -> list[str]:
    """Explain why the formula's sizes stand although their simulated power is under the target."""
    if not target or result.simulated >= target:
        return []
    why = (
        "is exact for F with normal data and equal SDs"
        if study.formula_is_exact
        else "cannot be corrected by so few data sets (raise --replications)"
    )
    return [
        f"These sizes reach the target by the formula, which {why}. The simulated "
        f"{result.simulated:.4f} is lower by Monte Carlo error."
    ]


def _doubts(study: Study, result: TestPower, replications: int, *, searched: bool) -> list[str]:
    label, alpha, found = built_in.label(study.test), study.alpha, []
    if result.mcse > NOTABLE_GAP:
        found.append(
            f"Too few data sets were simulated to tell the power: its standard error is "
            f"{result.mcse:.3f}. Raise --replications."
        )
    elif (
        not searched
        and result.expected
        and disagrees(result.simulated, result.expected, replications)
    ):
        found.append(
            f"The simulation gives {label} a power of {result.simulated:.3f}, not the formula's "
            f"{result.expected:.3f}. Trust the simulation."
        )
    if not can_judge(alpha, replications):
        found.append("Too few data sets were simulated to judge the Type I error at this α.")
    elif not Rate(result.type1_error, replications).possibly(alpha).holds(result.type1_error):
        found.append(
            f"With equal means {label} rejects at a rate of {rate_text(result.type1_error, alpha)}"
            ", outside Bradley's liberal band, so its power is misleading."
        )
    return found


def _allocation_doubts(sizes: Sizes) -> list[str]:
    found = [
        "This allocation rests on the guessed means and SDs, and on the shape. If they are wrong, "
        "it can have less power than equal groups of the same total, and lose its Type I error. "
        "Try other plausible values with --sizes."
    ]
    if sizes.min() < TINY_GROUP < sizes.mean():
        found.append(
            f"A group of {sizes.min()} serves the omnibus test only. It is too small for a pair or "
            "a contrast, so give --ratios of your own if that group's mean matters."
        )
    return found


def power(means: Sequence[float], sds: Sequence[float] | float, **options: Any) -> Power:
    """Give the power of `test`, W, F and F*, at given `sizes` or at those that reach a `target`.

    The other options are those of `wanova power`: ratios (numbers, or "best"), shape, alpha,
    replications and seed. Raises `InputError` where they cannot be used.
    """
    settings = PowerSettings.checked({"means": means, "sds": sds, **options}, source="power")
    k, best = len(settings.means), settings.ratios == BEST
    study = Study(
        np.array(settings.means),
        np.broadcast_to(settings.sds, k),
        settings.shape,
        settings.test,
        settings.alpha,
        settings.seed,
        settings.replications,
    )
    answer = balanced = None
    if settings.target:
        answer, balanced = _search(study, settings.target, settings.ratios)
        found = answer.found
    else:
        given_sizes = np.broadcast_to(np.array(settings.sizes), (1, k))
        (found,) = try_out(study, given_sizes, study.replications_at(given_sizes))
    sizes, replications = found.sizes, found.replications
    searched = answer is not None and not np.array_equal(sizes, answer.formula.sizes)
    results = _results(study, found)
    return Power(
        sizes=sizes.tolist(),
        means=study.means.tolist(),
        sds=study.sds.tolist(),
        alpha=settings.alpha,
        test=settings.test,
        target=settings.target,
        shape=settings.shape,
        replications=replications,
        seed=settings.seed,
        tests=results,
        warnings=[
            *alpha_warnings(settings.alpha),
            *_doubts(study, results[settings.test], replications, searched=searched),
            *(_allocation_doubts(sizes) if best else ()),
        ],
        notes=_shortfall_notes(study, results[settings.test], settings.target),
        found_by=None if not answer else "simulation" if searched else "formula",
        formula=_alternative(answer.formula) if answer else None,
        best_ratios=(sizes / sizes.min()).round(1).tolist() if best else None,
        balanced=_alternative(balanced) if balanced else None,
    )

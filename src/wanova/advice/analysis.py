"""Analyse one data set as the paper advises."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from wanova.advice.descriptives import Descriptives, describe
from wanova.advice.error_rates import ErrorRates, simulate_error_rates
from wanova.advice.omnibus import Outcome, Undefined, run_tests
from wanova.advice.pairs import MOST_GROUPS_PAIRED, Pair, games_howell
from wanova.advice.settings import AnalysisSettings
from wanova.design.paper import advised_group_size
from wanova.errors import InputError
from wanova.reading.data import Data, add_summary, read_data
from wanova.stats.anova import Floats

# The paper gives no cut-off. Its mildest skewed shape has a skewness of about 1.
NOTABLE_SKEWNESS = 0.5


@dataclass(frozen=True)
class Analysis:
    read_as: str
    alpha: float
    groups: list[Descriptives]
    tests: dict[str, Outcome]
    omega_squared: float | None
    games_howell: list[Pair]
    apa: str
    type1_error: ErrorRates | None
    dropped: int
    warnings: list[str]
    notes: list[str]
    scores: dict[str, Floats] = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """What `wanova analyse --json` prints."""
        plain = asdict(replace(self, scores={}))
        del plain["scores"]
        for test, outcome in plain["tests"].items():
            plain["tests"][test] = {key: v for key, v in outcome.items() if v is not None}
        return plain


def apa_decimal(value: float, digits: int) -> str:
    """Without the leading zero, as APA style has it for values that cannot exceed 1."""
    return f"{value:.{digits}f}".removeprefix("0")


def apa_p(p: float) -> str:
    return "< .001" if p < 0.001 else "> .999" if p > 0.999 else f"= {apa_decimal(p, 3)}"


def _omega_squared(w: Outcome, total: int) -> float | None:
    """The usual ω² with W in place of F, so that no variances are pooled."""
    if w.statistic is None or w.df1 is None:
        return None
    excess = w.df1 * max(0.0, w.statistic - 1)
    return excess / (excess + total)


def _apa_sentence(w: Outcome, omega_squared: float | None, k: int) -> str:
    if w.p is None or omega_squared is None:
        return f"Welch's ANOVA is undefined: {w.undefined}."
    return (
        f"Welch's ANOVA showed {'a' if w.significant else 'no'} significant difference between the "
        f"means of the {k} groups, F({w.df1}, {w.df2:.2f}) = {w.statistic:.2f}, p {apa_p(w.p)}, "
        f"ω² = {apa_decimal(omega_squared, 2)}."
    )


def _small_sample_advice(groups: list[Descriptives]) -> tuple[list[str], list[str]]:
    """The paper's third recommendation, as warnings and as notes."""
    advised = advised_group_size(len(groups))
    if min(group.n for group in groups) >= advised:
        return [], []
    risk = f"With a group of under {advised}, W may not keep its Type I error on skewed data"
    if skewed := [g.group for g in groups if abs(g.skewness or 0) >= NOTABLE_SKEWNESS]:
        return [
            f"{risk}, and these groups look skewed: {', '.join(map(repr, skewed))}. Compare W with "
            "the trimmed and rank tests, which ask a different question."
        ], []
    return [], [f"{risk}. Samples this small can hide skew."]


def _analyse(data: Data, settings: AnalysisSettings) -> Analysis:
    groups = describe(data)
    k, total = len(groups.labels), int(groups.summary.n.sum())
    tests = run_tests(groups, list(data.scores.values()), settings.alpha)
    omega_squared = _omega_squared(tests["welch"], total)
    warnings, notes = _small_sample_advice(groups.descriptives)
    if k > MOST_GROUPS_PAIRED:
        notes.append(f"Pairs are compared for up to {MOST_GROUPS_PAIRED} groups.")
    error_rates = None
    try:
        if settings.replications:
            error_rates = simulate_error_rates(groups, settings)
    except Undefined as reason:
        notes.append(f"Type I error was not simulated: {reason}.")
    return Analysis(
        data.read_as,
        settings.alpha,
        groups.descriptives,
        tests,
        omega_squared,
        games_howell(groups, settings.alpha) if k <= MOST_GROUPS_PAIRED else [],
        _apa_sentence(tests["welch"], omega_squared, k),
        error_rates,
        data.dropped,
        warnings,
        data.notes + notes,
        data.scores,
    )


def analyse(data: Any, **options: Any) -> Analysis:
    """Analyse a file, a pandas data frame, or a mapping of group labels to scores.

    The options are those of `wanova analyse`: group, value, layout, sheet, decimal, encoding,
    missing, alpha, replications (0 skips the simulation), simulate_up_to and seed.
    Raises `InputError` where the data or an option cannot be used.
    """
    settings = AnalysisSettings.checked(options, source="analyse")
    return _analyse(read_data(data, settings), settings)


def analyse_summary(
    sizes: Sequence[int],
    means: Sequence[float],
    sds: Sequence[float],
    labels: Sequence[str] | None = None,
    **options: Any,
) -> Analysis:
    """As `analyse`, from each group's size, mean and SD."""
    names = [f"group {j + 1}" for j in range(len(sizes))] if labels is None else labels
    if not len(sizes) == len(means) == len(sds) == len(names):
        raise InputError("sizes, means, sds and labels must have one entry for each group.")
    data = Data("summary table")
    for label, n, mean, sd in zip(names, sizes, means, sds, strict=True):
        add_summary(data, str(label), n, mean, sd)
    return _analyse(data.checked(), AnalysisSettings.checked(options, source="analyse"))

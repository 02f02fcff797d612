"""Each test on one data set, or the reason why it is undefined there."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from wanova.advice.descriptives import Groups
from wanova.catalogue import built_in
from wanova.design import paper
from wanova.stats import anova, second_order
from wanova.stats.anova import ChiSquare, Floats, FRatio, Summary

# W first, as the paper advises.
LABELS = {
    test: built_in.label(test)
    for test in (
        "welch",
        *paper.TESTS,
        "james",
        "alexander_govern",
        "trimmed_welch",
        "kruskal_wallis",
    )
}


@dataclass(frozen=True)
class Outcome:
    statistic: float | None = None
    df1: int | None = None
    df2: float | None = None
    p: float | None = None
    critical: float | None = None  # James's test has this in place of a p-value
    significant: bool | None = None
    undefined: str | None = None


class Undefined(Exception):
    pass


def _refuse(labels: Sequence[str], which: Sequence[bool], fault: str) -> None:
    if named := [repr(label) for label, chosen in zip(labels, which, strict=True) if chosen]:
        subject = f"group {named[0]} has" if len(named) == 1 else f"groups {', '.join(named)} have"
        raise Undefined(f"{subject} {fault}")


def require_variances(groups: Groups, *, each_positive: bool = True) -> Summary:
    n, _, variance = groups.summary
    _refuse(groups.labels, (n < 2).tolist(), "only one score")
    if each_positive or not variance.any():
        _refuse(groups.labels, (variance == 0).tolist(), "no variance")
    return groups.summary


def _require_scores(groups: Groups) -> None:
    if not groups.deviations:
        raise Undefined("it needs the raw scores")


def _classical_f(groups: Groups) -> FRatio:
    if not groups.summary.variance.any():
        _refuse(groups.labels, [True] * len(groups.labels), "no variance")
    return anova.classical_f(groups.summary)


def _trimmed_welch(groups: Groups) -> FRatio:
    _require_scores(groups)
    require_variances(groups)
    kept, means, variances = zip(*map(anova.trim, groups.deviations), strict=True)
    flat = [np.ptp(anova.middle(np.sort(d))) == 0 for d in groups.deviations]
    _refuse(groups.labels, flat, "no variance after trimming")
    return anova.welch(Summary.of(kept, groups.origins + means, variances))


def _kruskal_wallis(groups: Groups, scores: Sequence[Floats]) -> ChiSquare:
    _require_scores(groups)
    if not groups.summary.variance.any() and not groups.summary.mean.any():
        raise Undefined("all scores are equal")
    return ChiSquare(stats.kruskal(*scores).statistic, len(scores) - 1)


def _james(groups: Groups, alpha: float) -> Outcome:
    summary = require_variances(groups)
    q, critical = float(anova.welch_q(summary)), float(second_order.james_critical(summary, alpha))
    return Outcome(q, critical=critical, significant=q > critical)


def run_tests(groups: Groups, scores: Sequence[Floats], alpha: float) -> dict[str, Outcome]:
    """Ranks are taken of `scores` as they were given, so that ties stay ties."""
    tests: dict[str, Callable[[], FRatio | ChiSquare | Outcome]] = {
        "welch": lambda: anova.welch(require_variances(groups)),
        "f": lambda: _classical_f(groups),
        "brown_forsythe": lambda: anova.brown_forsythe(
            require_variances(groups, each_positive=False)
        ),
        "james": lambda: _james(groups, alpha),
        "alexander_govern": lambda: second_order.alexander_govern(require_variances(groups)),
        "trimmed_welch": lambda: _trimmed_welch(groups),
        "kruskal_wallis": lambda: _kruskal_wallis(groups, scores),
    }

    def outcome(test: str) -> Outcome:
        try:
            with np.errstate(all="ignore"):
                result = tests[test]()
            if not math.isfinite(result.statistic or 0):
                raise Undefined("the groups' variances are too far apart to compute with")
        except Undefined as reason:
            return Outcome(undefined=str(reason))
        if isinstance(result, Outcome):
            return result
        df2, p = float(result.df2) if isinstance(result, FRatio) else None, float(result.p)
        return Outcome(float(result.statistic), result.df1, df2, p, significant=p < alpha)

    return {test: outcome(test) for test in LABELS}

"""Every claim with its verdict, as tables."""

from collections.abc import Collection, Iterator

import pandas as pd

from wanova.audit import authors, background_claims, findings, power_claims, type1_claims
from wanova.audit.evidence import Evidence
from wanova.audit.patterns import pattern
from wanova.audit.recommendations import RECOMMENDATIONS
from wanova.audit.untestable import UNTESTABLE_CLAIMS, Untestable
from wanova.audit.verdicts import (
    FAILS,
    NOT_SIMULATED,
    OUT_OF_REACH,
    SLIP,
    UNTESTABLE,
    VERDICT_OF,
    Claim,
    Judgement,
    Votes,
    weakest,
)

TOPICS = {
    "Recommendations": RECOMMENDATIONS,
    "Conclusions on Type I error": type1_claims.CONCLUSIONS,
    "Conclusions on power": power_claims.CONCLUSIONS,
    "Beside the figures of Type I error": type1_claims.BESIDE_THE_FIGURES,
    "Beside the figures of power": power_claims.BESIDE_THE_FIGURES,
    "In the introduction and review": background_claims.INTRODUCTION,
    "In the method": background_claims.METHOD,
}
CLAIMS = tuple(claim for claims in TOPICS.values() for claim in claims)
COUNTS = ["comparisons", "supported", "contradicted"]
MEAN_COUNTS = ["means", "means_supported", "means_contradicted"]
COLUMNS = [
    *("topic", "claim", "source", "statement", "verdict", "part", "criterion", "part_verdict"),
    *(*COUNTS, "least_favourable", "note", "outcome", "cause", "finding"),
    *("part_outcome", "authors_outcome", "pattern", "evidence"),
    *(*MEAN_COUNTS, "scenarios", "scenarios_in_paper"),
]
EXCEPTION_COLUMNS = [
    *("claim", "part", "where", "predicted_larger", "predicted_smaller", "margin", "mcse"),
    *("level", "distribution", "k", "cell", "test"),
]
Row = dict[str, object]


def _counts(names: list[str], *levels: Votes) -> Row:
    supported, close, against = (sum(votes[side] for votes in levels) for side in range(3))
    return dict(zip(names, (supported + close + against, supported, against), strict=True))


def _of_a_part(judged: Judgement, tests: Collection[str]) -> Row:
    votes = [level.votes for level in judged.levels]
    candidates = judged.exceptions[:1] or judged.levels[0].checks
    lacking = findings.what_is_lacking(judged, tests) if judged.outcome == NOT_SIMULATED else ""
    return {
        "criterion": findings.criterion(judged),
        "part_verdict": VERDICT_OF.get(judged.outcome, judged.outcome),
        **_counts(COUNTS, *votes),
        **_counts(MEAN_COUNTS, *votes[:-1]),
        "least_favourable": str(min(candidates, key=lambda c: c.margin, default="")),
        "note": judged.note,
        "pattern": pattern(findings.telling_level(judged)),
        "evidence": f"{findings.tally(judged)} {lacking}".strip(),
        "scenarios": judged.scenarios,
        "scenarios_in_paper": judged.scenarios_in_paper,
    }


def _rows(claim: Claim, parts: list[Judgement], tests: Collection[str]) -> Iterator[Row]:
    theirs = [authors.recorded(claim, number) for number in range(1, len(parts) + 1)]
    causes = list(map(authors.cause, parts, theirs))
    # One part that disagrees with the authors' rates is enough to rule out a mere slip.
    cause = next((cause for cause in (authors.NOT_REPLICATED, SLIP) if cause in causes), "")
    outcome = weakest(judged.outcome for judged in parts)
    whole = {
        "claim": claim.id,
        "source": claim.source,
        "statement": claim.statement,
        "verdict": VERDICT_OF.get(outcome, outcome),
        "outcome": SLIP if outcome == FAILS and cause == SLIP else outcome,
        "cause": cause,
        "finding": findings.finding(parts, tests),
    }
    for index, judged in enumerate(parts):
        yield {
            **whole,
            **_of_a_part(judged, tests),
            "part": index + 1,
            "part_outcome": SLIP if causes[index] == SLIP else judged.outcome,
            "authors_outcome": theirs[index].outcome,
        }


def _exceptions(claim: Claim, parts: list[Judgement]) -> Iterator[tuple[object, ...]]:
    for number, judged in enumerate(parts, 1):
        for check in judged.exceptions:
            place = check.place
            yield (
                *(claim.id, number, str(place), *check.sides, check.margin, check.mcse),
                *("scenario" if place.n else "mean", place.distribution, place.k, place.cell),
                check.test,
            )


def _out_of_reach(claim: Untestable) -> Row:
    return {
        **dict.fromkeys(COLUMNS, ""),
        **dict.fromkeys([*COUNTS, *MEAN_COUNTS, "scenarios", "scenarios_in_paper"], 0),
        **dict.fromkeys(["verdict", "part_verdict"], UNTESTABLE),
        **dict.fromkeys(["outcome", "part_outcome"], OUT_OF_REACH),
        **dict.fromkeys(["note", "finding"], claim.why),
        "topic": "Beyond the reach of the simulation",
        "claim": claim.id,
        "source": claim.source,
        "statement": claim.statement,
        "part": 1,
    }


def audit_claims(evidence: Evidence) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each part of each claim, and a row for each exception, the worst mean first."""
    rows: list[Row] = []
    exceptions: list[tuple[object, ...]] = []
    for topic, claims in TOPICS.items():
        for claim in claims:
            parts = [Judgement(part, evidence) for part in claim.parts]
            rows += [{"topic": topic, **row} for row in _rows(claim, parts, evidence.by_test)]
            exceptions += _exceptions(claim, parts)
    rows += map(_out_of_reach, UNTESTABLE_CLAIMS)
    return pd.DataFrame(rows, columns=COLUMNS), pd.DataFrame(exceptions, columns=EXCEPTION_COLUMNS)

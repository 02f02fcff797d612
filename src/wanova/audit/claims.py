"""Every claim with its verdict, as tables."""

import pandas as pd

from wanova.audit import general_claims, power_claims, type1_claims
from wanova.audit.evidence import Evidence
from wanova.audit.verdicts import Claim, Part

TOPICS = {
    "Conclusions on Type I error": type1_claims.conclusions,
    "Conclusions on power": power_claims.conclusions,
    "Beside the figures of Type I error": type1_claims.beside_the_figures,
    "Beside the figures of power": power_claims.beside_the_figures,
    "In the method": general_claims.in_the_method,
    "Recommendations": general_claims.recommendations,
}
EXCEPTION_COLUMNS = [
    "claim",
    "part",
    "where",
    "predicted_larger",
    "predicted_smaller",
    "margin",
    "mcse",
]


def _row(claim: Claim, number: int, part: Part) -> dict[str, object]:
    return {
        "claim": claim.id,
        "source": claim.source,
        "statement": claim.statement,
        "verdict": claim.verdict,
        "part": number,
        "criterion": part.criterion,
        "part_verdict": part.verdict,
        "comparisons": len(part.checks),
        "supported": part.supported,
        "contradicted": len(part.exceptions),
        "least_favourable": str(part.checks[0]) if part.checks else "",
        "note": part.note,
    }


def audit_claims(results: Evidence) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each part of each claim, and a row for each exception, the worst first."""
    parts, exceptions = [], []
    for topic, claims in TOPICS.items():
        for claim in claims(results):
            for number, part in enumerate(claim.parts, 1):
                parts.append({"topic": topic, **_row(claim, number, part)})
                exceptions += [
                    (claim.id, number, c.where, str(c.larger), str(c.smaller), c.margin, c.mcse)
                    for c in part.exceptions
                ]
    return pd.DataFrame(parts), pd.DataFrame(exceptions, columns=EXCEPTION_COLUMNS)

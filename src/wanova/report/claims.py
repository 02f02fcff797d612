"""The audit's tables, arranged for the page."""

from collections import Counter
from pathlib import Path
from typing import Any

from wanova.audit import verdicts
from wanova.tables.csv import read_table

EXCEPTIONS_SHOWN = 6


def claims_context(results: Path) -> dict[str, Any]:
    parts = read_table(results / "claims.csv").fillna("")
    exceptions = read_table(results / "claim-exceptions.csv")
    shown = exceptions.groupby(["claim", "part"]).head(EXCEPTIONS_SHOWN)
    topics: dict[str, dict[str, list[dict[str, Any]]]] = {}
    for part in parts.to_dict("records"):
        own = shown[(shown["claim"] == part["claim"]) & (shown["part"] == part["part"])]
        part["exceptions"] = own.to_dict("records")
        topics.setdefault(part["topic"], {}).setdefault(part["claim"], []).append(part)
    claims = parts.drop_duplicates("claim")
    tally = Counter(claims["verdict"])
    return {
        "topics": topics,
        "all": claims.to_dict("records"),
        "tally": {verdict: tally[verdict] for verdict in verdicts.VERDICTS},
    }

"""The audit's tables, arranged for the page."""

from collections import Counter
from pathlib import Path
from typing import Any

from wanova.audit.authors import NOT_REPLICATED
from wanova.audit.verdicts import (
    CLEAR_MAJORITY,
    EXCEPTIONS,
    FAILS,
    HOLDS,
    NOT_SIMULATED,
    OUT_OF_REACH,
    SLIP,
    TOO_CLOSE,
    TOO_MANY_AGAINST,
)
from wanova.design import paper
from wanova.prose import in_words
from wanova.tables.csv import read_table

EXCEPTIONS_SHOWN = 3
MAIN_CLAIMS = (
    *("use-w", "use-w-power", "avoid-f-star"),
    *("type1-3", "type1-4", "small-samples", "sample-size"),
)

Row = dict[str, Any]


def _counted(number: int, one: str, several: str) -> str:
    return f"{number} {one if number == 1 else several}"


def _failures(claims: list[Row]) -> str:
    causes = Counter(claim["cause"] for claim in claims if claim["verdict"] == FAILS)
    start = f"{_counted(causes.total(), 'does', 'do')} not hold"
    if causes[SLIP] == causes.total():
        them = "it" if causes[SLIP] == 1 else "them"
        return f"{start}. The authors' own rates contradict {them} too: no failure to replicate."
    theirs = "that the authors' own rates contradict too"
    words = {SLIP: (theirs, theirs), NOT_REPLICATED: (NOT_REPLICATED, "failures to replicate")}
    known = [_counted(causes[cause], *words[cause]) for cause in words if causes[cause]]
    return f"{start} in this run, counting {in_words(known)}." if known else f"{start} in this run."


def _sentence(claims: list[Row], is_partial: bool) -> str:
    found = Counter(claim["outcome"] for claim in claims)
    borne_out = found[HOLDS] + found[EXCEPTIONS]
    exceptions = f", {found[EXCEPTIONS]} of them with exceptions" if found[EXCEPTIONS] else ""
    standing = f"{_counted(borne_out, 'is', 'are')} borne out{exceptions}"
    lines = [f"Of {len(claims)} claims in the text, {standing}."]
    if found[FAILS] or found[SLIP]:
        lines.append(_failures(claims))
    if undecided := [outcome for outcome in (TOO_CLOSE, NOT_SIMULATED) if found[outcome]]:
        lines.append(in_words(f"{_counted(found[o], 'is', 'are')} {o}" for o in undecided) + ".")
    if is_partial:
        lines.append("This run has only some of the paper's scenarios.")
    return " ".join(lines)


def claims_context(results: Path) -> dict[str, Any]:
    """The counts leave out what no simulation can test."""
    rows = read_table(results / "claims.csv").astype(object).fillna("")
    parts = rows[rows["outcome"] != OUT_OF_REACH]
    exceptions = read_table(results / "claim-exceptions.csv")
    shown = exceptions.groupby(["claim", "part"]).head(EXCEPTIONS_SHOWN).to_dict("records")
    topics: dict[str, dict[str, list[Row]]] = {}
    for part in parts.to_dict("records"):
        key = part["claim"], part["part"]
        part["exceptions"] = [row for row in shown if (row["claim"], row["part"]) == key]
        topics.setdefault(part["topic"], {}).setdefault(part["claim"], []).append(part)
    claims = parts.drop_duplicates("claim").to_dict("records")
    by_id = {claim["claim"]: claim for claim in claims}
    is_partial = parts["scenarios"].between(0, parts["scenarios_in_paper"], "neither").any()
    return {
        "topics": topics,
        "sentence": _sentence(claims, is_partial),
        "main": [by_id[name] for name in MAIN_CLAIMS],
        "untestable": rows[rows["outcome"] == OUT_OF_REACH].to_dict("records"),
        "version": paper.TEXT_AUDITED,
        "rule": {"for": CLEAR_MAJORITY, "against": TOO_MANY_AGAINST},
    }

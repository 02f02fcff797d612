"""How each criterion fares on the authors' own rates: a slip of theirs, or a failure to replicate?

The record holds our outcomes, and none of their rates. `make record` writes it.
"""

import json
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from wanova.audit.evidence import Evidence
from wanova.audit.places import GRID
from wanova.audit.verdicts import (
    EXCEPTIONS,
    FAILS,
    FOR,
    HOLDS,
    SLIP,
    Claim,
    Judgement,
    Part,
)
from wanova.design import paper

PATH = Path(__file__).with_name("authors.json")
NOT_REPLICATED = "failure to replicate"


class OnTheirRates(NamedTuple):
    outcome: str
    # By distribution, the cells in which their rates leave no doubt that the part is right.
    beyond_doubt: dict[str, str]


def _beyond_doubt(judged: Judgement) -> dict[str, str]:
    sure: dict[tuple[str, str], bool] = {}
    for level in judged.levels if judged.part.enough is None else []:
        for check in level.checks:
            key = check.place.distribution, check.place.cell
            agrees = check.sign == FOR if level is judged.levels[0] else check.margin > 0
            sure[key] = sure.get(key, True) and agrees
    cells: dict[str, str] = defaultdict(str)
    for distribution, cell in sorted(key for key, agrees in sure.items() if agrees):
        cells[distribution] += cell
    return dict(cells)


def _on_their_rates(part: Part, evidence: Evidence) -> OnTheirRates:
    judged = Judgement(part, evidence)
    # Whether a text fits its own figures is no matter of Monte Carlo error.
    contradicted = Judgement(part, evidence, z=0).outcome == FAILS
    return OnTheirRates(FAILS if contradicted else judged.outcome, _beyond_doubt(judged))


def record_text(claims: Iterable[Claim], published: pd.DataFrame) -> str:
    """`published` has the keys of rates.csv, with the authors' `rate` and `expected_power`."""
    known = {"alpha": paper.ALPHA, "sd": GRID.sd, "replications": paper.REPLICATIONS}
    evidence = Evidence(published.assign(**known))
    lines = [
        f'"{claim.id} {number}": {json.dumps(_on_their_rates(part, evidence))}'
        for claim in claims
        for number, part in enumerate(claim.parts, 1)
    ]
    return "{\n" + ",\n".join(lines) + "\n}\n"


@cache
def _record() -> dict[str, OnTheirRates]:
    stored = json.loads(PATH.read_text(encoding="utf-8"))
    return {key: OnTheirRates(*entry) for key, entry in stored.items()}


def recorded(claim: Claim, number: int) -> OnTheirRates:
    """Nothing is known of a part that was added since the record was written."""
    return _record().get(f"{claim.id} {number}", OnTheirRates("", {}))


def cause(judged: Judgement, theirs: OnTheirRates) -> str:
    """Why a part fails. Empty if it does not, or if the run has too little of the grid to tell."""
    if judged.outcome != FAILS:
        return ""
    places = (check.place for check in judged.exceptions)
    if any(place.cell in theirs.beyond_doubt.get(place.distribution, "") for place in places):
        return NOT_REPLICATED
    if theirs.outcome == FAILS:
        return SLIP
    return NOT_REPLICATED if judged.is_complete and theirs.outcome in (HOLDS, EXCEPTIONS) else ""

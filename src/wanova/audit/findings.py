"""A judgement in words."""

from collections.abc import Collection, Sequence

from wanova.audit.criteria import named
from wanova.audit.patterns import pattern
from wanova.audit.places import cells_in_words
from wanova.audit.verdicts import (
    EXCEPTIONS,
    FAILS,
    HOLDS,
    NOT_SIMULATED,
    OFTEN,
    TOO_CLOSE,
    WEAKEST_FIRST,
    Judgement,
    Level,
)
from wanova.design import paper


def _words(judged: Judgement) -> str:
    part = judged.part
    reach = ", for each distribution" * part.each_distribution + ", in general" * part.in_general
    return part.words + reach


def criterion(judged: Judgement) -> str:
    return f"{_words(judged)}. [{judged.part.scope}]"


def _of_means(level: Level) -> bool:
    return not level.checks[0].place.n


def _reversal(level: Level) -> str:
    """Names the cells that go the other way, where others bear the part out."""
    against: dict[str, list[str]] = {}
    for (test, cell), votes in sorted(level.by_cell.items()):
        if votes.reverse:
            against.setdefault(cell, []).append(test)
    doubtful = {cell for (_, cell), votes in level.by_cell.items() if not votes.support}
    clear = sorted({cell for _, cell in level.by_cell} - doubtful)
    if not (against and clear):
        return ""
    # What fails for one test must not seem to fail for the others.
    cells: dict[str, list[str]] = {}
    for cell, tests in sorted(against.items()):
        which = f" for {named(tests)}" if len(tests) < len(level.by_test) else ""
        cells.setdefault(which, []).append(cell)
    failing = ", ".join(f"in {cells_in_words(own)}{which}" for which, own in cells.items())
    return f"it fails {failing}{',' * (len(cells) > 1)} and holds in {cells_in_words(clear)}"


def _votes(level: Level) -> str:
    supported, close, against = level.votes
    where = _reversal(level) or pattern(level)
    counts = [f"{supported:,} for", f"{against:,} against" + (f" ({where})" if where else "")]
    return ", ".join(counts + [f"{close:,} too close to call"] * bool(close))


def tally(judged: Judgement) -> str:
    """The comparisons at each level."""
    if judged.part.enough is not None and judged.levels[0].checks:
        share = f"{OFTEN} of the scenarios" if judged.part.enough else "one scenario"
        deciding = "; ".join(map(str, judged.levels[0].checks))
        return f"It must be so in {share}, which turns on: {deciding}."
    return " ".join(
        f"{'Cell means' if _of_means(level) else 'Single scenarios'}: {_votes(level)}."
        for level in judged.levels
        if level.checks
    )


def telling_level(judged: Judgement) -> Level:
    """The one that the outcome rests on."""
    if judged.outcome not in (FAILS, EXCEPTIONS):
        return judged.levels[0]
    refuting = [level for level in judged.levels if level.refutes]
    return (refuting or [level for level in judged.levels if level.exceptions])[0]


def what_is_lacking(judged: Judgement, tests: Collection[str]) -> str:
    if not tests:
        return f"This run has none of the paper's scenarios at α = {paper.ALPHA}."
    missing = [test for test in judged.part.tests if test not in tests]
    if missing := missing or [test for test in paper.TESTS if test not in tests]:
        return f"This run lacks {named(missing)}, which the config's key “tests” can add."
    return f"This run lacks data sets for “{judged.part.words}”."


def _on_a_part(judged: Judgement) -> str:
    level = telling_level(judged)
    if judged.part.enough is not None:
        outcome = "is not so" if judged.outcome == FAILS else f"is {judged.outcome}"
        return f"“{judged.part.words}” {outcome}. {judged.note}"
    if judged.note and level.exceptions:
        shared = pattern(level)
        start = "This criterion fails" if judged.outcome == FAILS else "Exceptions occur"
        return f"{judged.note} {start} {shared}." if shared else judged.note
    places = "cell means" if _of_means(level) else "single scenarios"
    split = judged.outcome == TOO_CLOSE and level.votes.against > level.votes.close
    return f"{'A split vote on ' * split}“{_words(judged)}”, in {places}: {_votes(level)}."


def _if_all_hold(parts: Sequence[Judgement]) -> str:
    agreeing = sum(level.votes.supported for judged in parts for level in judged.levels)
    close = sum(level.votes.close for judged in parts for level in judged.levels)
    counts = f"Comparisons: {agreeing:,} for, none against"
    notes = (judged.note for judged in parts if judged.note)
    return next(notes, f"{counts}, {close:,} too close to call." if close else f"{counts}.")


def finding(parts: Sequence[Judgement], tests: Collection[str]) -> str:
    """One line on a claim, from its weakest part."""

    def strength(judged: Judgement) -> tuple[int, bool, int]:
        on_scenarios_alone = not judged.levels[0].exceptions
        exceptions = len(judged.exceptions) if judged.outcome == EXCEPTIONS else 0
        return WEAKEST_FIRST.index(judged.outcome), on_scenarios_alone, -exceptions

    weakest = min(parts, key=strength)
    if weakest.outcome == NOT_SIMULATED:
        lines = [what_is_lacking(weakest, tests)]
    else:
        lines = [_if_all_hold(parts) if weakest.outcome == HOLDS else _on_a_part(weakest).strip()]
    standing = sum(judged.outcome in (HOLDS, EXCEPTIONS) for judged in parts)
    if 0 < standing < len(parts):
        lines.append(f"Criteria met: {standing} of {len(parts)}.")
    if any(0 < judged.scenarios < judged.scenarios_in_paper for judged in parts):
        lines.append("The run has only some of the scenarios concerned.")
    return " ".join(lines)

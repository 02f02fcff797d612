"""The situations of `choices.csv`, and what they advise, in words."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from wanova.catalogue.built_in import label
from wanova.prose import in_words
from wanova.report.phrases import Row, listing, records, span
from wanova.tables.choices import FAILS, HOLDS, MEASURES, SAFE, SITUATION, STANDINGS, TOO_NEAR

# Advice is provisional where more of the rates behind it are too near to call.
MOST_DOUBT = 0.1


class Situation(NamedTuple):
    measure: str
    groups: tuple[int, int]
    sizes: list[int]  # none for named designs
    standing: str  # the best of any test
    chosen: Row | None
    tests: list[Row]

    @property
    def advised(self) -> str | None:
        """A few named designs can speak against a test, but are too few to advise one."""
        sound = self.sizes and self.standing in (HOLDS, SAFE)
        return self.chosen["test"] if sound and self.chosen else None

    @property
    def best_adjusted(self) -> float | None:
        known = (row["adjusted_power"] for row in self.tests if row["adjusted_scenarios"])
        return max(known, default=None)


def situations(choices: pd.DataFrame, sizes: tuple[int, ...]) -> list[Situation]:
    found = []
    for key, group in groupby(records(choices), lambda row: [row[name] for name in SITUATION]):
        (measure, k_from, k_to, n_from, n_to), rows = key, list(group)
        own = [n for n in sizes if n_from and n_from <= n <= n_to]
        standing = min((row["standing"] for row in rows), key=STANDINGS.index)
        chosen = next((row for row in rows if row["chosen"]), None)
        found.append(Situation(measure, (k_from, k_to), own, standing, chosen, rows))
    return found


def advised_tests(found: list[Situation]) -> list[str]:
    """From the one that is advised at the most sizes."""
    counts = Counter(situation.advised for situation in found for _ in situation.sizes)
    return [test for test, _ in counts.most_common() if test]


def _at_largest_sizes(found: list[Situation], measure: str) -> list[Situation]:
    return list({s.groups: s for s in found if s.measure == measure}.values())


def _clearly_outside(row: Row) -> int:
    return int(row["liberal_clearly_above"] + row["liberal_clearly_below"])


def _is_shaky(situation: Situation) -> bool:
    row = situation.chosen
    return row is not None and row["liberal_too_near"] > MOST_DOUBT * row["null_scenarios"]


def headline(found: list[Situation]) -> str:
    if not (tests := advised_tests(found)):
        if all(situation.standing == FAILS for situation in found if situation.sizes):
            return "No test of this run holds in any of its situations."
        return "This run cannot say: too many of its rates are too near to call."
    first, reaches, shaky = tests[0], [], False
    for measure, words in MEASURES.items():
        largest = _at_largest_sizes(found, measure)
        if largest and all(s.advised == first and s.standing == HOLDS for s in largest):
            reaches.append(f"from n = {max(s.sizes[0] for s in largest):,} for {words.phrase}")
            shaky |= any(map(_is_shaky, largest))
    if not reaches:
        return f"No one test serves every number of groups. {label(first)} is advised most often."
    text = f"{'Provisionally, use' if shaky else 'Use'} {label(first)} {in_words(reaches)}."
    if tests[1:]:
        text += f" Elsewhere the test to use, if any, is most often {label(tests[1])}."
    return text


def _for_the_grid(largest: list[Situation]) -> str:
    def words(situation: Situation) -> str:
        if not situation.advised:
            verdict = "no test holds" if situation.standing == FAILS else TOO_NEAR
            return f"{verdict} even at n = {situation.sizes[-1]:,}"
        caveat = ", erring on the safe side" if situation.standing == SAFE else ""
        return f"{label(situation.advised)} from n = {situation.sizes[0]:,}{caveat}"

    runs = [(text, [s.groups for s in alike]) for text, alike in groupby(largest, words)]
    return "; ".join(f"with {span(ks[0][0], ks[-1][1])} groups, {text}" for text, ks in runs)


def _for_designs(situation: Situation, advised: list[str]) -> str:
    best = [row["test"] for row in situation.tests if row["standing"] == situation.standing]
    verdict = {
        HOLDS: f"Holding in all: {listing(best)}",
        SAFE: f"No test holds in all. Never too high: {listing(best)}",
        TOO_NEAR: TOO_NEAR.capitalize(),
        FAILS: "No test holds in all",
    }[situation.standing]
    outside = [
        f"{label(row['test'])} in {count}"
        for row in situation.tests
        if row["test"] in advised and (count := _clearly_outside(row))
    ]
    warning = f" Failing: {', '.join(outside)}." if outside else ""
    total = situation.tests[0]["null_scenarios"]
    return f"{total:,} design{'s' * (total > 1)} with equal means. {verdict}.{warning}"


def advice(found: list[Situation]) -> dict[str, str]:
    """For each kind of measure, what to use up to the largest size; then the named designs."""
    advised, texts = advised_tests(found), {}
    for measure in dict.fromkeys(situation.measure for situation in found):
        own = _at_largest_sizes(found, measure)
        texts[measure] = _for_the_grid(own) if own[0].sizes else _for_designs(own[0], advised)
    return texts

"""An analysis or a power plan as titled tables, for the terminal and for the page alike."""

import math
import textwrap
from typing import NamedTuple

from tabulate import tabulate

from wanova.advice.analysis import Analysis, apa_decimal, apa_p
from wanova.advice.error_rates import ErrorRates
from wanova.advice.omnibus import LABELS, Outcome
from wanova.advice.planning import Power
from wanova.design import paper

WIDTH = 100


class Block(NamedTuple):
    title: str
    headers: list[str]
    rows: list[list[str]]
    remarks: list[str]


def _fixed(value: float | None, digits: int = 2) -> str:
    if value is None:
        return "–"
    return f"{value:z.{digits}f}" if abs(value) < 1e9 else f"{value:.3e}"


def _p(p: float | None) -> str:
    return "–" if p is None else apa_p(p).removeprefix("= ")


def _score(value: float | None, spread: float) -> str:
    """With the digits that matter at this spread, however large or small the unit."""
    digits = 2 - math.floor(math.log10(spread))
    if value is None or -6 <= digits <= 8:
        return "–" if value is None else f"{value:z.{max(0, digits)}f}"
    return f"{value:.4g}"


def _decision(outcome: Outcome) -> str:
    return "undefined" if outcome.undefined else "reject" if outcome.significant else "retain"


def _error_rates(found: ErrorRates, alpha: float) -> Block:
    low, high = (factor * alpha for factor in paper.LIBERAL_BAND)

    def cell(name: str, test: str) -> str:
        rate = found.rates[name][test]
        other_null = test == "trimmed_welch" and name in found.trimmed_means_differ
        mark = "†" if other_null else " " if low <= rate <= high else "!"
        return f"{apa_decimal(rate, 3)}{mark}"

    error = max(mcse for row in found.mcse.values() for mcse in row.values())
    remarks = [
        f"Equal means, {found.replications:,} data sets each; standard errors are at most "
        f"{error:.3f}. Where shapes differ, the second is that of {found.last_group!r}, which has "
        "the largest SD.",
        f"! Outside Bradley's liberal band, {low:g} to {high:g}. † The trimmed means differ, so "
        "this is no Type I error. Kruskal–Wallis tests equal distributions, not equal means.",
    ]
    if found.scaled_down:
        sizes = ", ".join(map(str, found.sizes.values()))
        remarks.append(f"To save time the sizes were scaled down to {sizes}; see --simulate-up-to.")
    rows = [
        [paper.distribution_label(name), *(cell(name, t) for t in LABELS)] for name in found.rates
    ]
    headers = ["Distribution", *(label.replace("–", "–\n") for label in LABELS.values())]
    return Block("Simulated Type I error for these sizes and SDs", headers, rows, remarks)


def analysis_blocks(analysis: Analysis) -> list[Block]:
    groups, tests, pairs = analysis.groups, analysis.tests, analysis.games_howell
    spread = min((g.sd for g in groups if g.sd), default=max(abs(g.mean) for g in groups) or 1)
    remarks = [f"{LABELS[t]} is undefined: {o.undefined}." for t, o in tests.items() if o.undefined]
    if (critical := tests["james"].critical) is not None:
        remarks.append(f"James's test has no p-value. It rejects above {critical:.3f}.")
    blocks = [
        Block(
            "Groups",
            ["Group", "n", "Mean", "SD", "Median", "Skewness", "Excess kurtosis"],
            [
                [
                    *(g.group, f"{g.n:,}"),
                    *(_score(value, spread) for value in (g.mean, g.sd, g.median)),
                    *(_fixed(g.skewness), _fixed(g.excess_kurtosis)),
                ]
                for g in groups
            ],
            [],
        ),
        Block(
            "Tests",
            ["Test", "Statistic", "df1", "df2", "p", f"At α = {analysis.alpha:g}"],
            [
                [
                    LABELS[t],
                    _fixed(o.statistic, 3),
                    _fixed(o.df1, 0),
                    _fixed(o.df2),
                    _p(o.p),
                    _decision(o),
                ]
                for t, o in tests.items()
            ],
            remarks,
        ),
        Block(
            f"Games–Howell pairs, with {100 * (1 - analysis.alpha):g}% simultaneous intervals",
            ["Pair", "Difference", "Lower", "Upper", "t", "df", "p", "d"],
            [
                [
                    f"{pair.a} − {pair.b}",
                    *(_score(value, spread) for value in (pair.diff, pair.ci_low, pair.ci_high)),
                    *(_fixed(pair.t), _fixed(pair.df), _p(pair.p), _fixed(pair.d)),
                ]
                for pair in pairs
            ],
            list(dict.fromkeys(f"Undefined where {p.undefined}." for p in pairs if p.undefined)),
        ),
    ]
    if analysis.type1_error:
        blocks.append(_error_rates(analysis.type1_error, analysis.alpha))
    return [block for block in blocks if block.rows]


def _wrapped(text: str) -> str:
    return textwrap.fill(text, WIDTH, break_on_hyphens=False)


def _as_text(block: Block) -> str:
    # A control character in a label must not reach the terminal.
    rows = [[cell if cell.isprintable() else repr(cell) for cell in row] for row in block.rows]
    align = ["left", *["right"] * (len(block.headers) - 1)]
    table = tabulate(
        rows, block.headers, disable_numparse=True, colalign=align, preserve_whitespace=True
    )
    return "\n".join([block.title, table, *map(_wrapped, block.remarks)])


def analysis_text(analysis: Analysis) -> str:
    reading = [f"Read as {analysis.read_as}.", *analysis.notes]
    parts = [
        "\n".join(map(_wrapped, reading)),
        *map(_as_text, analysis_blocks(analysis)),
        *(_wrapped(f"Warning: {warning}") for warning in analysis.warnings),
        analysis.apa,
    ]
    return "\n\n".join(parts)


def power_text(plan: Power) -> str:
    sizes = f"{', '.join(map(str, plan.sizes))} ({sum(plan.sizes):,} in all)"
    goal = f" for {LABELS[plan.test]} to reach a power of {plan.target:g}" if plan.target else ""
    block = Block(
        f"Sizes{goal}: {sizes}",
        ["Test", "Expected power", "Simulated power", "Standard error", "Simulated Type I error"],
        [
            [
                LABELS[test],
                *(_fixed(v, 4) for v in (r.expected, r.simulated, r.mcse, r.type1_error)),
            ]
            for test, r in plan.tests.items()
        ],
        [
            f"α = {plan.alpha:g}. Expected power is from the noncentral F, which assumes normal "
            f"data. The simulation drew {plan.replications:,} data sets of the shape {plan.shape}.",
            *(f"Warning: {warning}" for warning in plan.warnings),
        ],
    )
    return _as_text(block)

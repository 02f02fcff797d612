"""An analysis or a power plan for the terminal, with the conclusion first."""

import re
import textwrap

from tabulate import tabulate

from wanova.advice.analysis import Analysis
from wanova.advice.planning import Alternative, Power
from wanova.advice.presentation import Block, analysis_blocks, fixed, reliability
from wanova.advice.wording import rate
from wanova.catalogue.built_in import label

WIDTH = 100


def _printable(text: str) -> str:
    """A control character in a label must not reach the terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _wrapped(*paragraphs: str) -> str:
    return "\n".join(
        textwrap.fill(_printable(text), WIDTH, break_on_hyphens=False)
        for text in paragraphs
        if text
    )


def _table(block: Block) -> str:
    rows = [list(map(_printable, row)) for row in block.rows]
    align = ["left", *["right"] * (len(block.headers) - 1)]
    options = {"disable_numparse": True, "colalign": align, "preserve_whitespace": True}
    # As a row, the header is not padded. Where the table is still too wide, it takes two lines.
    table = str(tabulate([block.headers, *rows], tablefmt="plain", **options))
    if len(table.partition("\n")[0]) > WIDTH:
        broken = [re.sub(r"(?<=–)| (?=[A-Z]$)", "\n", header) for header in block.headers]
        table = tabulate([broken, *rows], tablefmt="plain", **options)
    return table


def _as_text(block: Block) -> str:
    parts = [_wrapped(block.title, block.lead), _table(block), _wrapped(*block.remarks)]
    return "\n".join(filter(None, parts))


def _warnings(warnings: list[str]) -> str:
    return _wrapped(*(f"Warning: {warning}" for warning in warnings))


def analysis_text(analysis: Analysis, *, full: bool = False) -> str:
    parts = [
        analysis.apa,  # on one line, to be copied
        _wrapped(*reliability(analysis)),
        _warnings(analysis.warnings),
        _wrapped(f"Read as {analysis.read_as}.", *analysis.notes),
        *map(_as_text, analysis_blocks(analysis, full=full)),
        "" if full else "--full adds the other tests, all pairs, and the errors by distribution.",
    ]
    return "\n\n".join(filter(None, parts))


def _sizes(sizes: list[int]) -> str:
    return f"{', '.join(map(str, sizes))} ({sum(sizes):,} in all)"


def _fares(other: Alternative, alpha: float) -> str:
    return (
        f"{_sizes(other.sizes)}, with a simulated power of {other.simulated:.4f} and a Type I "
        f"error of {rate(other.type1_error, alpha)}"
    )


def _plan(plan: Power) -> list[str]:
    test, result = label(plan.test), plan.tests[plan.test]
    if not plan.target:
        return [f"Sizes: {_sizes(plan.sizes)}. {test} has a power of {result.simulated:.3f}."]
    lines = [
        f"Sizes for {test} to reach a power of {plan.target:g}: {_sizes(plan.sizes)}",
        *plan.notes,
    ]
    if plan.best_ratios:
        lines.append(
            f"The ratios {' : '.join(f'{ratio:g}' for ratio in plan.best_ratios)} need the "
            f"smallest total found that keeps {test}'s Type I error in Bradley's liberal band."
        )
    if plan.balanced:
        lines.append(f"Equal groups need {_fares(plan.balanced, plan.alpha)}.")
    if plan.formula and plan.found_by == "simulation":
        lines.append(f"Found by simulation. The formula gives {_fares(plan.formula, plan.alpha)}.")
    return lines


def power_text(plan: Power) -> str:
    block = Block(
        "",
        ["Test", "Expected power", "Simulated power", "Standard error", "Simulated Type I error"],
        [
            [label(test), *(fixed(v, 4) for v in (r.expected, r.simulated, r.mcse, r.type1_error))]
            for test, r in plan.tests.items()
        ],
        [
            f"α = {plan.alpha:g}. Expected power is from the noncentral F, which assumes normal "
            f"data. The simulation drew {plan.replications:,} data sets of the shape {plan.shape}."
        ],
    )
    parts = [_wrapped(*_plan(plan)), _warnings(plan.warnings), _as_text(block)]
    return "\n\n".join(filter(None, parts))

"""Snakemake as `make` and `wanova run` start it: with a progress bar, and the verdict at the end.

`python -m wanova.cli.launch` takes the arguments of `snakemake`.
"""

import io
import re
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from contextlib import nullcontext, redirect_stderr
from pathlib import Path

from wanova.cli import internals
from wanova.cli.bridge import Bridge
from wanova.cli.terminal import progress_bar
from wanova.runs import receipts
from wanova.runs.stages import ARCHIVE, REPORT, Stage

VERDICT = "results/verdict.txt"
ENDINGS = {
    REPORT: ("Report", "report/index.html"),
    ARCHIVE: ("Archive", "archive/replication.zip"),
}


def _shown(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def last_lines(root: Path, bridge: Bridge) -> list[str]:
    """The verdict and where to read on, if the targets included them and they are up to date."""
    lines = []
    for rule, (label, name) in ENDINGS.items():
        stage = Stage(rule)
        key = bridge.run.keys.get(stage.receipt, "")
        if stage in bridge.needed and receipts.is_fresh(root / stage.receipt, key):
            if verdict := receipts.listed_outputs(root / stage.receipt).get(VERDICT):
                lines += verdict.read_text(encoding="utf-8").splitlines()
            lines.append(f"{label}: {_shown(root / name)}")
    return lines


def _asks_for_snakemakes_lines(options: Namespace) -> bool:
    wishes = (options.dryrun, options.verbose, options.debug, options.printshellcmds)
    return any(wishes) or options.quiet is not None or bool(options.logger)


def _read(arguments: Sequence[str], on_terminal: bool) -> internals.Command:
    try:
        with redirect_stderr(io.StringIO()) as said:
            return internals.Command(arguments)
    finally:
        # A mistyped flag gets its error without 150 lines of usage.
        notes = re.sub(r"(?s)usage: .*?: error: ", "snakemake: ", said.getvalue())
        if on_terminal:
            notes = re.sub(r"Using workflow specific profile .*\n", "", notes)
        sys.stderr.write(notes)


def launch(arguments: Sequence[str], amend: Callable[[Namespace], None] | None = None) -> int:
    """`amend` may change the options once they are read from the arguments and the profiles."""
    on_terminal = sys.stdout.isatty() and sys.stderr.isatty()
    command = _read(arguments, on_terminal)
    if amend:
        amend(command.options)
    with_bar = on_terminal and not _asks_for_snakemakes_lines(command.options)
    with progress_bar() if with_bar else nullcontext():
        succeeded = command.execute()
    for root, bridge in Bridge.opened.items():
        if succeeded and bridge.workflow.works and (lines := last_lines(root, bridge)):
            print("", *lines, sep="\n")
    return 0 if succeeded else 1


if __name__ == "__main__":
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        sys.exit(launch(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

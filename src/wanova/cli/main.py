"""The command line. Each command imports what it needs when it runs, so that `--help` is quick."""

import argparse
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from wanova import __version__
from wanova.errors import InputError


def _add_run(commands: Any) -> None:
    run = commands.add_parser(
        "run",
        help="build the tables, figures, report and archive in a folder",
        epilog="Other arguments go to Snakemake, such as --cores 4, --dry-run or a target.",
        allow_abbrev=False,
    )
    run.add_argument("directory", metavar="DIR", type=Path, help="made if it does not exist")
    run.add_argument(
        "--config",
        metavar="FILE",
        help="the keys that differ from the paper; used in place of DIR/config/config.yaml",
    )


def _add_verify(commands: Any) -> None:
    verify = commands.add_parser("verify", help="check an archive against its manifest")
    verify.add_argument("archive", metavar="ZIP", type=Path)
    verify.add_argument("--resimulate", action="store_true", help="also simulate some chunks again")
    verify.add_argument("--sample", type=int, default=2, metavar="N", help="how many (%(default)s)")


def _add_simulation_options(parser: argparse.ArgumentParser, replications: str) -> None:
    parser.add_argument("--alpha", help="the significance level")
    parser.add_argument("--replications", metavar="N", help=replications)
    parser.add_argument("--seed", help="of the simulation")
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")


def _add_analyse(commands: Any) -> None:
    analyse = commands.add_parser("analyse", help="compare the groups in your own data")
    option = analyse.add_argument
    option("file", metavar="FILE", type=Path, help="CSV, TSV, XLSX or SPSS .sav")
    option("--group", metavar="COLUMN", help="the column that names the groups")
    option("--value", metavar="COLUMN", help="the column of scores")
    option("--layout", help="long, wide or summary, where the columns leave it open")
    option("--sheet", help="of a workbook")
    option("--decimal", metavar="MARK", help="'.' or ','")
    option("--encoding", help="of a text file, such as cp1250")
    option("--missing", metavar="CODE", action="append", help="marks a missing value; repeatable")
    option("--html", metavar="PAGE", type=Path, help="also write a page with plots")
    option("--simulate-up-to", metavar="N", help="the largest N simulated at its own sizes")
    _add_simulation_options(analyse, "simulated data sets; 0 skips the simulation")


def _add_power(commands: Any) -> None:
    power = commands.add_parser("power", help="power of a design, or the sizes that reach a target")
    # argparse would take -1,0,1 and -1e-3 for flags.
    power._negative_number_matcher = re.compile(r"-\.?\d")
    option = power.add_argument
    option("--means", nargs="+", required=True, metavar="M", help="one for each group")
    option("--sds", nargs="+", required=True, metavar="SD", help="one for each group, or for all")
    option("--sizes", nargs="+", metavar="N", help="one for each group, or for all")
    option("--target", metavar="POWER", help="find the sizes that reach this, such as 0.8")
    option("--ratios", nargs="+", metavar="R", help="relative sizes, with --target")
    option("--test", help="whose power must reach the target: welch, f or brown_forsythe")
    option("--shape", help="to simulate: normal, laplace, mixed_normal, right_skewed, chi2, ...")
    _add_simulation_options(power, "simulated data sets")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wanova",
        description="Replicate Delacre, Leys, Mora and Lakens (2019), and apply it to your data.",
    )
    parser.add_argument("--version", action="version", version=f"wanova {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for add in (_add_run, _add_verify, _add_analyse, _add_power):
        add(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    known, rest = parser.parse_known_args(argv)
    options = {key: value for key, value in vars(known).items() if value is not None}
    command = options.pop("command")
    if command == "run":
        options["flags"] = rest
    elif rest:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    if hasattr(sys.stdout, "reconfigure"):  # a terminal without Greek letters is no reason to fail
        sys.stdout.reconfigure(errors="replace")
    try:
        return int(import_module(f"wanova.cli.{command}").command(**options))
    except (InputError, OSError) as error:
        print(f"wanova: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130

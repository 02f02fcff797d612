"""The arguments of each `wanova` command."""

import argparse
import re
from functools import partial
from pathlib import Path
from typing import Any

from wanova import __version__

SNAKEMAKES = "Other arguments go to Snakemake, such as --cores 4, --dry-run or a target."


class _Once(argparse.Action):
    """Refuse a second value, which argparse would let replace the first without a word."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        if getattr(namespace, self.dest) not in (None, values):
            raise argparse.ArgumentError(self, "given twice. Give it once.")
        setattr(namespace, self.dest, values)


class _Numbers(argparse.Action):
    """`0,0,1` is a list. In `0 0,5 1` the comma is a decimal mark, and is refused as one."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        setattr(namespace, self.dest, values[0].split(",") if len(values) == 1 else values)


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=Path, help="CSV, TSV, XLSX, XLS, ODS, SPSS .sav or Stata .dta"
    )
    section = parser.add_argument_group("reading the file", "Options marked * can be repeated.")
    once = partial(section.add_argument, action=_Once)
    many = partial(section.add_argument, action="append")
    once("--group", metavar="COLUMN", help="the column that names the groups")
    many("--value", metavar="COLUMN", help="the column of scores; * with --layout wide or rows")
    once("--weight", metavar="COLUMN", help="the column that says how often each row occurred")
    once("--filter", metavar="COLUMN", help="use only the rows where this column is not 0")
    many("--where", metavar="COLUMN=VALUE", help="* use only the rows that have this value")
    many("--ignore", metavar="COLUMN", help="* leave this column out")
    once("--layout", help="long, wide, rows, counts or summary, where the file leaves it open")
    once("--sheet", help="of a workbook")
    once("--hidden", metavar="skip|keep", help="what to do with rows that a workbook hides")
    once("--decimal", metavar="MARK", help="'.' or ','")
    once("--encoding", help="of a text, SPSS or Stata file, such as cp1250")
    many("--missing", metavar="CODE", help="* a code or value label that marks a missing value")
    many("--keep-label", metavar="LABEL", help="* a label such as NA that names a real group")
    many("--skip-lines", metavar="LINES", help="* leave these out, such as 9-11,14")
    many("--keep-lines", metavar="LINES", help="* these are data, though they look like totals")
    once("--skip-last", metavar="N", type=int, help="leave out the last N numbers of each column")


def _add_shared_options(parser: argparse.ArgumentParser, replications: str) -> None:
    # argparse would take -1,0,1 and -1e-3 for flags.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("--alpha", help="the significance level, such as 0.05")
    parser.add_argument("--replications", metavar="N", help=replications)
    parser.add_argument("--seed", help="of the simulation")
    parser.add_argument("--json", action="store_true", help="print JSON in place of tables")


def _add_analyse(commands: Any) -> None:
    analyse = commands.add_parser("analyse", help="compare the groups in your own data")
    _add_reading_options(analyse)
    option = analyse.add_argument
    option(
        "--contrast",
        dest="contrasts",
        nargs="+",
        action="append",
        metavar="WEIGHT",
        help="a planned contrast: 1 1 -2 in the groups' order, or each as GROUP=WEIGHT; repeatable",
    )
    option(
        "--test", metavar="ID", help="the test of means to report, if you planned another than W"
    )
    option("--full", action="store_true", help="print every test, pair and simulated error rate")
    option("--html", metavar="PAGE", type=Path, help="also write a page with plots")
    option("--simulate-up-to", metavar="N", help="the largest N simulated at its own sizes")
    _add_shared_options(analyse, "simulated data sets; 0 skips the simulation")


def _add_power(commands: Any) -> None:
    power = commands.add_parser("power", help="power of a design, or the sizes that reach a target")
    option, numbers = power.add_argument, partial(power.add_argument, nargs="+", action=_Numbers)
    numbers("--means", required=True, metavar="M", help="one for each group")
    numbers("--sds", required=True, metavar="SD", help="one for each group, or for all")
    numbers("--sizes", metavar="N", help="one for each group, or for all")
    option("--target", metavar="POWER", help="find the sizes that reach this, such as 0.8")
    numbers("--ratios", metavar="R", help="with --target: relative sizes, or best")
    option("--test", metavar="ID", help="the test of means to plan for; welch by default")
    option("--shape", help="to simulate: normal, mixed_normal, right_skewed, chi2, lognormal, ...")
    _add_shared_options(power, "simulated data sets")


def _add_run(commands: Any) -> None:
    run = commands.add_parser(
        "run",
        help="build the tables, figures, report and archive in a folder",
        epilog=SNAKEMAKES,
    )
    run.add_argument("directory", metavar="DIR", type=Path, help="made if it does not exist")
    run.add_argument(
        "--config",
        metavar="FILE",
        help="the keys that differ from the paper; used in place of DIR/config/config.yaml",
    )


def _add_beyond(commands: Any) -> None:
    beyond = commands.add_parser(
        "beyond",
        help="compare all tests on a survey and a wider grid, in DIR/beyond",
        epilog=SNAKEMAKES,
    )
    beyond.add_argument("directory", metavar="DIR", nargs="?", help="(the current folder)")
    beyond.add_argument(
        "--config", metavar="KEY=VALUE", help="a change to that study, or a file of changes"
    )


def _add_verify(commands: Any) -> None:
    verify = commands.add_parser("verify", help="check an archive against its manifest")
    verify.add_argument("archive", metavar="ZIP", type=Path)
    verify.add_argument("--resimulate", action="store_true", help="also simulate some chunks again")
    verify.add_argument("--sample", type=int, default=2, metavar="N", help="how many (%(default)s)")


def _add_advise(commands: Any) -> None:
    advise = commands.add_parser("advise", help="which test to plan on, for your group sizes")
    option = advise.add_argument
    option("--sizes", nargs="+", action=_Numbers, required=True, metavar="N", help="of each group")
    option("--skewness", metavar="S", help="the largest in any group's population, if you know it")
    option("--alpha", metavar="A", help="the significance level, such as 0.05")
    option("--json", action="store_true", help="print JSON in place of sentences")


def _add_scores(commands: Any) -> None:
    scores = commands.add_parser(
        "scores",
        help="print the raw scores of one simulated data set",
        epilog="Name a design, or a scenario by its columns in results/rates.csv.",
        allow_abbrev=False,
    )
    scores.add_argument("--replication", required=True, metavar="I", help="counted from 1")
    scores.add_argument("--config", metavar="FILE", type=Path, help="by default, what make reads")
    for column in "design", "distribution", "k", "n", "n-last", "sd", "sd-last", "shift":
        scores.add_argument(f"--{column}")


def new_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wanova",
        description="Replicate Delacre, Leys, Mora and Lakens (2019), and apply it to your data.",
    )
    parser.add_argument("--version", action="version", version=f"wanova {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    _add_run(commands)
    _add_beyond(commands)
    _add_verify(commands)
    _add_advise(commands)
    _add_power(commands)
    _add_analyse(commands)
    _add_scores(commands)
    return parser

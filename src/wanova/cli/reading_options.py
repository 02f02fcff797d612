"""The arguments that say which file to read, and how."""

import argparse
from pathlib import Path


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    option = parser.add_argument
    option("file", metavar="FILE", type=Path, help="CSV, TSV, XLSX or SPSS .sav")
    option("--group", metavar="COLUMN", help="the column that names the groups")
    option("--value", metavar="COLUMN", help="the column of scores")
    option("--layout", help="long, wide or summary, where the columns leave it open")
    option("--sheet", help="of a workbook")
    option("--decimal", metavar="MARK", help="'.' or ','")
    option("--encoding", help="of a text file, such as cp1250")
    option("--missing", metavar="CODE", action="append", help="marks a missing value; repeatable")

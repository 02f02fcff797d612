"""The simulation and aggregation without Snakemake: quick, and the clean run to compare with."""

import tempfile
from pathlib import Path

from wanova.chunks.plan import make_plan
from wanova.chunks.simulation import write_chunk
from wanova.config.loading import load
from wanova.tables.aggregate import aggregate
from wanova.tables.csv import write_table


def build(settings, folder):
    config = load(settings)
    plan = make_plan(config, folder)
    plan.record_checks()
    for name, chunk in plan.pending.items():
        write_chunk(chunk, folder / name)
    return plan, aggregate(config, plan.chunk_files)


def as_bytes(tables, folder):
    write_table(tables.rates, folder / "rates.csv")
    write_table(tables.cells, folder / "cells.csv")
    return {name: (folder / f"{name}.csv").read_bytes() for name in ("rates", "cells")}


def clean_tables(settings):
    with tempfile.TemporaryDirectory() as scratch:
        return as_bytes(build(settings, Path(scratch))[1], Path(scratch))

"""Rank the tests, and find the sizes that are enough and the test for each situation."""

from typing import TYPE_CHECKING

from wanova.cli.job import job
from wanova.tables.csv import read_table, write_table
from wanova.tables.ranking import rank_tests

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    rates, designs = read_table(snakemake.input.rates), read_table(snakemake.input.designs)
    for name, table in rank_tests(snakemake.params.config, rates, designs)._asdict().items():
        write_table(table, snakemake.output[name])

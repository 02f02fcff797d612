"""Pack the source and everything that it made."""

from pathlib import Path
from typing import TYPE_CHECKING

from wanova.archive.writing import write_archive
from wanova.chunks.format import FOLDER
from wanova.cli.job import job
from wanova.runs.receipts import listed_outputs

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with job(snakemake):
    params = snakemake.params
    outputs = {f"{FOLDER}/{chunk.name}": chunk for chunk in params.chunks}
    for receipt in params.receipts:
        outputs |= listed_outputs(receipt)
    path = Path(snakemake.output.zip)
    write_archive(path, params.config, outputs, params.provenance, params.own_tests)

"""What every script of the workflow does around its work."""

import sys
import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from wanova.build.receipts import write_receipt
from wanova.errors import InputError


@contextmanager
def job(snakemake: Any) -> Iterator[None]:
    """Keep a log, give a user's error in one line, and write the stage's receipt last."""
    started, log = time.monotonic(), Path(snakemake.log[0])
    try:
        yield
        if receipt := snakemake.output.get("receipt"):
            write_receipt(Path(receipt), snakemake.params.key, map(Path, snakemake.output))
        log.write_text(f"{snakemake.rule} took {time.monotonic() - started:.2f} s\n")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        with suppress(OSError):  # a full disk may be the very cause
            log.write_text(traceback.format_exc(), encoding="utf-8")
        if isinstance(error, InputError | OSError):
            sys.exit(f"wanova: {error}")
        raise

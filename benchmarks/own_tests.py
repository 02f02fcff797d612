"""Two tests as a user would write them. The first notes how long its own arithmetic takes."""

import atexit
import os
import time
from pathlib import Path
from typing import Any

from scipy import stats

# Names a file to which each process adds a line with its CPU seconds inside `on_moments`.
LEDGER_VARIABLE = "WANOVA_BENCHMARK_LEDGER"

_seconds = 0.0


def on_moments(groups: Any) -> Any:
    """The manual's example. Fetching its arrays is the workflow's time, not its own."""
    global _seconds
    n, mean, variance = groups.n, groups.mean, groups.variance
    started = time.process_time()
    w = n / variance
    centre = (w * mean).sum(1) / w.sum(1)
    p = stats.chi2.sf((w * (mean - centre[:, None]) ** 2).sum(1), len(n) - 1)
    _seconds += time.process_time() - started
    return p


def on_scores(groups: Any) -> Any:
    return stats.f_oneway(*groups.scores, axis=1).pvalue


@atexit.register
def _note_seconds() -> None:
    if _seconds and LEDGER_VARIABLE in os.environ:
        with Path(os.environ[LEDGER_VARIABLE]).open("a") as ledger:
            print(_seconds, file=ledger)

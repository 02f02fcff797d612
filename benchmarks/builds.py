"""Timed runs of the real workflow, in a scratch folder."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from wanova import files, project


class Stage(NamedTuple):
    jobs: int
    cpu_seconds: float
    peak_megabytes: int


class Build(NamedTuple):
    seconds: float
    stages: dict[str, Stage]


def _stages(logs: Path) -> dict[str, Stage]:
    jobs = defaultdict(list)
    for log in sorted(logs.rglob("*.log"), key=lambda log: log.stat().st_mtime):
        if match := re.match(r"(\w+): ([\d.]+) CPU s, (\d+) MB", log.read_text()):
            jobs[match[1]].append((float(match[2]), int(match[3])))
    return {
        rule: Stage(len(runs), sum(cpu for cpu, _ in runs), max(peak for _, peak in runs))
        for rule, runs in jobs.items()
    }


def build(folder: Path, cores: int, **config: Any) -> Build:
    """Numba's cache is inside the folder, so the first build there pays for compilation."""
    files.write(folder / project.CONFIG, json.dumps(config))
    shutil.rmtree(folder / "logs", ignore_errors=True)
    command = [sys.executable, "-m", "snakemake", "--cores", str(cores), "--directory", str(folder)]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "compiled")}
    started = time.perf_counter()
    done = subprocess.run(
        command, cwd=project.ROOT, env=environment, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stderr)
    return Build(time.perf_counter() - started, _stages(folder / "logs"))


def restyle(folder: Path, cores: int) -> Build:
    files.write(folder / project.STYLE, "strict_band: silver\n")
    return build(folder, cores)

"""The state of one run, which the rules consult."""

import glob
import os
import pickle
import re
import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from wanova import files, project
from wanova.chunks.format import FOLDER as CHUNKS
from wanova.chunks.plan import Plan, make_plan
from wanova.config.loading import load
from wanova.config.model import Config
from wanova.config.style import Style, load_style
from wanova.errors import InputError
from wanova.published import source
from wanova.report.provenance import Provenance, current_provenance
from wanova.runs import lock, receipts
from wanova.runs.keys import archive_key, stage_keys

# Written anew by each run, and so newer than every output.
LOCK = ".snakemake/wanova/run.lock"
SAVED = ".snakemake/wanova/run.pickle"
OUTPUT_FOLDERS = ("results", "figures", "report", "archive")


def base_config_file() -> Path:
    return Path(os.environ.get(project.CONFIG_VARIABLE) or project.editable(project.CONFIG))


@dataclass
class Run:
    root: Path
    config: Config
    style: Style
    provenance: Provenance
    plan: Plan
    downloading: bool = False
    _fresh: dict[str, bool] = field(default_factory=dict)

    @classmethod
    def begin(cls, root: Path, layers: Iterable[Path | Mapping[str, Any]]) -> "Run":
        """Check the config, take the folder, and plan the simulation."""
        config, style = load(*layers), load_style(project.editable(project.STYLE))
        lock.acquire(root / LOCK)
        run = cls(root, config, style, current_provenance(), make_plan(config, root / CHUNKS))
        run.plan.record_checks()
        files.write(root / SAVED, pickle.dumps(run))
        # Outputs dated in the future would look newer than the lock, and so never stale.
        for receipt in (root / receipts.FOLDER).glob("*.json"):
            if receipt.stat().st_mtime >= (root / LOCK).stat().st_mtime:
                receipt.unlink()
        return run

    @classmethod
    def join(cls, root: Path) -> "Run":
        """For a cluster job: the run as it began, whatever has been edited or finished since."""
        run: Run = pickle.loads((root / SAVED).read_bytes())
        return run

    @property
    def chunks(self) -> dict[Path, dict[str, int]]:
        return self.plan.chunk_files

    @property
    def workbook_folder(self) -> Path:
        given = self.config.published
        return Path(given).expanduser() if given else self.root / source.DOWNLOAD_FOLDER

    @cached_property
    def workbooks(self) -> dict[str, str] | None:
        """The checksums of the authors' workbooks; None for a run without the comparison."""
        absent = source.absent(self.workbook_folder)
        if self.downloading or not absent:
            return source.checksums(self.workbook_folder)
        if self.config.published:
            raise InputError(
                f"config: published = {self.config.published}: the folder lacks {absent[0]!r}. "
                "Correct the path, or run the target `published` to download the workbooks there."
            )
        return None

    @cached_property
    def keys(self) -> dict[str, str]:
        return stage_keys(self.config, self.style, self.provenance, self.workbooks)

    def key(self, stage: str) -> str:
        if stage == "archive":
            return archive_key(self.keys["report"], self.plan.needed)
        if stage not in self.keys:
            raise InputError(f"this config has nothing to build for {stage!r}.")
        return self.keys[stage]

    def is_fresh(self, stage: str) -> bool:
        if stage not in self._fresh:
            # The tables may be right although a chunk has gone, but the chunk must come back.
            waiting = stage == "rates" and bool(self.plan.pending)
            receipt = self.root / receipts.receipt_path(stage)
            self._fresh[stage] = not waiting and receipts.is_fresh(receipt, self.key(stage))
        return self._fresh[stage]

    def withdraw_stale(self, patterns: Iterable[str]) -> None:
        """Remove each output that no fresh receipt vouches for, and what a dead run left.

        If this run then fails, no old number is left standing beside the new ones.
        """
        keys, vouched = self.keys, set()
        if self.downloading and source.absent(self.workbook_folder):
            # The report without the comparison is still true, and must outlive a failed download.
            keys = stage_keys(self.config, self.style, self.provenance, None)
        for stage, key in keys.items():
            receipt = self.root / receipts.receipt_path(stage)
            if receipts.is_fresh(receipt, key):
                outputs = receipts.listed_outputs(receipt).values()
                vouched |= {receipt, *outputs, *(output.parent for output in outputs)}
        for pattern in patterns:
            for path in Path().glob(re.sub(r"\{k\b.*\}", "[0-9]*", glob.escape(pattern))):
                if path not in vouched:
                    shutil.rmtree(path) if path.is_dir() else path.unlink()
        for name in self.plan.damaged:
            (self.root / CHUNKS / name).unlink()
        for folder in OUTPUT_FOLDERS:
            for partial in (self.root / folder).rglob(f".*{files.PARTIAL}"):
                partial.unlink(missing_ok=True)

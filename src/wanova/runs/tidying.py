"""What a run clears away, so that nothing stale is left standing."""

import glob
import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from wanova import files
from wanova.chunks.format import FOLDER as CHUNKS
from wanova.runs import receipts
from wanova.runs.keys import edited_since_keyed
from wanova.runs.stages import AGGREGATE, ARCHIVE, WILDCARD, Rule, Stage, Stages

OUTPUT_FOLDERS = ("results", "figures", "report", "archive")
REPLACED = "results/replaced-chunks"


def _outputs_on_disk(rule: Rule) -> Iterator[Path]:
    """Of this config or any earlier one."""
    for pattern in rule.outputs:
        for path in glob.glob("*".join(map(glob.escape, WILDCARD.split(pattern)[::3]))):  # noqa: PTH207
            if rule.match(path):
                yield Path(path)


def _receipts_on_disk(stages: Stages) -> list[Path]:
    return list((stages.run.root / receipts.FOLDER).glob("*.json"))


def bring_dates_back(stages: Stages, now_ns: int) -> None:
    """Snakemake fails a job whose input is dated after its output, as one in the future is."""
    outputs = [path for rule in stages.rules.values() for path in _outputs_on_disk(rule)]
    for output in outputs + _receipts_on_disk(stages):
        for path in [output, *output.glob("*")]:
            with suppress(OSError):
                if path.stat().st_mtime_ns > now_ns:
                    os.utime(path, ns=(now_ns, now_ns))


def _vouched_for(stages: Stages) -> set[Path]:
    if stages.run.downloading and stages.run.lacks_workbooks:
        # The report without the comparison is still true, and must outlive a failed download.
        without = replace(stages.run, keys={})
        without.plan, without.workbooks = stages.run.plan, None
        stages = Stages(without, stages.rules)
    vouched = set()
    for stage in filter(stages.is_fresh, stages.wanted):
        receipt = stages.run.root / stage.receipt
        outputs = receipts.listed_outputs(receipt).values()
        vouched |= {receipt, *outputs, *(output.parent for output in outputs)}
    return vouched


def retire_counts(stages: Stages) -> int:
    """Before simulating afresh: no old count may return, even if this run is cut short.

    Gives the number of chunks set aside. They may hold more than this run will make again.
    """
    run = stages.run
    for stage in stages.wanted | {Stage(AGGREGATE), Stage(ARCHIVE)}:
        if stage.rule in stages.rules and Stage(AGGREGATE) in stages.leading_to(stage):
            (run.root / stage.receipt).unlink(missing_ok=True)
    for name in run.plan.pending:
        (run.root / CHUNKS / name).unlink(missing_ok=True)
    rivals = run.rival_chunks()
    for name in rivals:
        (run.root / REPLACED).mkdir(exist_ok=True)
        (run.root / CHUNKS / name).replace(run.root / REPLACED / name)
    return len(rivals)


def withdraw_stale(stages: Stages) -> None:
    """If this run then fails, no old number is left standing beside the new ones."""
    if not stages.wanted:
        return
    # An earlier archive stays: it holds its own config, and may be the only copy of that run.
    rules = [rule for name, rule in stages.rules.items() if name != ARCHIVE]
    found = {path for rule in rules for path in _outputs_on_disk(rule)}
    found |= {receipt for receipt in _receipts_on_disk(stages) if receipt.stem != ARCHIVE}
    for path in found - _vouched_for(stages):
        shutil.rmtree(path) if path.is_dir() else path.unlink()


def disown_edited(stages: Stages, root: Path) -> None:
    """After a run: a job may have met edited code, and would count as fresh once that is undone."""
    scripts = {stage: stages.rules[stage.rule].script for stage in stages.wanted}
    with suppress(OSError):
        edited = edited_since_keyed(scripts.values())
        for stage, script in scripts.items():
            if script in edited:
                (root / stage.receipt).unlink(missing_ok=True)


def remove_wreckage(stages: Stages) -> None:
    """Damaged chunks, and the half-written files of a run that died."""
    root = stages.run.root
    for name in stages.run.plan.damaged:
        (root / CHUNKS / name).unlink(missing_ok=True)
    for folder in OUTPUT_FOLDERS:
        for partial in (root / folder).rglob(f".*{files.PARTIAL}"):
            partial.unlink(missing_ok=True)

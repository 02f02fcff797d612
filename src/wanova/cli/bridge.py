"""Between the rules and the run: wanova decides what is stale, and Snakemake carries it out."""

import atexit
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from snakemake.io import ancient
from snakemake.logging import logger
from snakemake.shell import shell

from wanova import project
from wanova.chunks.format import FOLDER as CHUNKS
from wanova.cli import internals
from wanova.cli.job import LAST_ERROR
from wanova.cli.warm_start import start_servers
from wanova.errors import InputError
from wanova.runs import lock, tidying
from wanova.runs.run import Run
from wanova.runs.stages import AGGREGATE, ARCHIVE, REPORT, Rule, Stage, Stages, Wildcards

RESOURCES = {"mem_mb": 500, "runtime": 30}
# These leave no receipt: a chunk vouches for itself, and the others make nothing of ours.
WITHOUT_RECEIPT = ("simulate", "download", "prune")
AFRESH = "To simulate them again, use --forcerun simulate."


@contextmanager
def one_line_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"wanova: {error}")


def _tell(message: str) -> None:
    """Also where a progress bar stands in for Snakemake's lines."""
    logger.info(message, extra={"for_the_user": True})


@dataclass(eq=False)
class FromRun:
    """A param, or an input, that is looked up only when the jobs are planned."""

    bridge: "Bridge"
    look_up: Callable[..., Any]

    def __call__(self, wildcards: Wildcards) -> Any:
        with one_line_errors():
            self.bridge.begin()
            return self.look_up(self.bridge.run, **wildcards)


def _evaluate(item: Any, run: Run, wildcards: Wildcards) -> Any:
    if isinstance(item, FromRun):
        return item.look_up(run, **wildcards)
    return internals.call_with_wildcards(item, wildcards) if callable(item) else item


def _described(rule: internals.Rule) -> Rule:
    def inputs(run: Run, wildcards: Wildcards) -> Iterator[str]:
        for item in rule.inputs:
            if isinstance(item, str):
                yield str(item).format_map(wildcards)
            else:
                found = _evaluate(item, run, wildcards)
                yield from [found] if isinstance(found, str) else found

    def params(run: Run, wildcards: Wildcards) -> dict[str, Any]:
        return {name: _evaluate(item, run, wildcards) for name, item in rule.params.items()}

    return Rule(rule.script, rule.outputs, inputs, params)


class Bridge:
    # By folder. Snakemake reads a module anew for each `use rule`, but the run is one.
    opened: ClassVar[dict[Path, "Bridge"]] = {}

    def __init__(self, workflow: internals.Workflow, run: Run) -> None:
        self.workflow, self.run, self.stages = workflow, run, Stages(run)
        # The stages that the targets need, fresh or not.
        self.needed: set[Stage] = set()
        self._names: dict[str, str] = {}
        self._begun = workflow.is_cluster_job

    @classmethod
    def open(cls, snakemake_workflow: Any, config: Mapping[str, Any]) -> "Bridge":
        """Check the config. Nothing is written, locked or planned until jobs are asked for."""
        workflow = internals.Workflow(snakemake_workflow)
        root = Path(workflow.placed("results")).parent
        known = cls.opened.get(root.absolute())
        if known and known.workflow.is_same(workflow):
            return known
        # The files are read again because Snakemake's own reading hides a duplicate key.
        given = [project.config_file(), *workflow.config_given()]
        layers = [config] if workflow.is_module else given
        with one_line_errors():
            run = (workflow.is_cluster_job and Run.saved(root)) or Run.configured(root, layers)
        cls.opened[root.absolute()] = cls(workflow, run)
        return cls.opened[root.absolute()]

    def from_run(self, look_up: Callable[..., Any]) -> FromRun:
        return FromRun(self, look_up)

    def complete(self, rules: Any) -> None:
        """Give every rule with a script what they all have: resources, a log and a receipt."""
        self._names.setdefault("published", self.workflow.name_of(rules.published))
        for name, rule in self.workflow.script_rules(rules).items():
            self._names[name] = rule.name
            pattern = Stage.of(name, {each: f"{{{each}}}" for each in rule.wildcard_names})
            rule.add_resources(RESOURCES)
            if not rule.has_log:
                rule.add("log", log=f"logs/{pattern.name}.log")
            if name in WITHOUT_RECEIPT:
                rule.add("input", nothing=self.from_run(partial(self._plan_plain, name, rule)))
                continue
            self.stages.rules[name] = _described(rule)
            rule.add("output", receipt=pattern.receipt)
            rule.add("input", receipts=self._for_stage(name, self._plan_stage))
            rule.add(
                "params",
                key=self._for_stage(name, self.stages.key),
                upstream_keys=self._for_stage(name, self._upstream_keys),
            )

    @property
    def _simulates_afresh(self) -> bool:
        return self._names.get("simulate") in self.workflow.forced

    def begin(self) -> None:
        """Plan the run. Only one that is going to work takes the folder, or writes to it."""
        if self._begun:
            return
        self._begun, workflow, run = True, self.workflow, self.run
        workflow.leave_reruns_and_locking_to_us()
        run.downloading = self._names["published"] in workflow.targets
        if workflow.works or workflow.deletes:
            lock.acquire(run.root / lock.PATH)
        if self._simulates_afresh:
            run.disregard_stored_chunks()
        if workflow.schedules:
            _tell(run.plan.summary())
            if workflow.forces_all and run.plan.to_reuse.scenarios:
                logger.warning(f"--forceall keeps finished chunks. {AFRESH}")
        if workflow.works:
            run.plan.record_checks()
            for stage in self.stages.wanted:
                self.stages.key(stage)
            run.save()
            atexit.register(tidying.disown_edited, self.stages, run.root.absolute())
            LAST_ERROR.unlink(missing_ok=True)
            tidying.bring_dates_back(self.stages, (run.root / lock.PATH).stat().st_mtime_ns)

    def start(self) -> None:
        """Just before the first job."""
        with one_line_errors():
            self.begin()
            if self.workflow.works:
                if self.workflow.is_local and self.workflow.is_ours_alone:
                    # Snakemake fills in what stands between braces.
                    shell.prefix(start_servers().replace("{", "{{").replace("}", "}}"))
                simulates = self._simulates_afresh and Stage(AGGREGATE) in self.needed
                if simulates and (count := tidying.retire_counts(self.stages)):
                    _tell(f"Earlier chunks moved to {tidying.REPLACED}/: {count:,}.")
                tidying.withdraw_stale(self.stages)
                tidying.remove_wreckage(self.stages)

    def explain_failure(self) -> None:
        if not self.workflow.is_local and LAST_ERROR.exists():
            logger.error(LAST_ERROR.read_text(encoding="utf-8"))

    def chunks_to_wait_for(self, run: Run) -> list[str]:
        """Finished chunks are inputs only in a drawn graph, so no flag can force or delete one."""
        pending = [f"{CHUNKS}/{name}" for name in run.plan.pending]
        if self.workflow.is_cluster_job or not self.workflow.draws_graph:
            return pending
        finished = [name for name in run.plan.needed if name not in run.plan.pending]
        return [*pending, *(ancient(f"{CHUNKS}/{name}") for name in finished)]

    def receipts_of_report(self, run: Run) -> list[Path]:
        return [run.root / stage.receipt for stage in sorted(self.stages.leading_to(Stage(REPORT)))]

    def _for_stage(self, rule: str, look_up: Callable[[Stage], Any]) -> FromRun:
        return self.from_run(lambda _, **wildcards: look_up(Stage.of(rule, wildcards)))

    def _upstream_keys(self, stage: Stage) -> dict[str, str]:
        upstream = self.stages.upstream(stage)
        return {self.workflow.placed(each.receipt): self.stages.key(each) for each in upstream}

    def _force(self, path: str, what: str) -> None:
        if self.workflow.touches:
            raise InputError(
                f"--touch would pass off {what} as up to date, and it is not. Nothing was changed. "
                "Run without --touch: only what is out of date is made again."
            )
        self.workflow.force(path)

    def _plan_stage(self, stage: Stage) -> list[str]:
        """Have a stale stage run. Its further inputs are the receipts of the stages before it."""
        if not self.workflow.is_cluster_job:
            if self.stages.wanted and stage not in self.stages.wanted and stage.rule != ARCHIVE:
                raise InputError(f"this config has nothing to build for {stage.name!r}.")
            self.needed.add(stage)
            if not self.stages.is_fresh(stage):
                self._force(self.workflow.placed(stage.receipt), f"the output of {stage.name}")
                shows_files = not (self.workflow.schedules or self.workflow.draws_graph)
                if shows_files and (self.run.root / stage.receipt).exists():  # as --report does
                    logger.warning(f"Warning: the output of {stage.name} is out of date.")
        return [each.receipt for each in self.stages.upstream(stage)]

    def _plan_plain(self, name: str, rule: internals.Rule, run: Run, chunk: str = "") -> list[str]:
        """These rules are asked for only when there is work, whatever file stands in its place."""
        if self.workflow.is_cluster_job:
            return []
        if name == "download":
            self._force(rule.outputs[0], "the download")
        elif chunk in run.plan.pending:
            self._force(self.workflow.placed(f"{CHUNKS}/{chunk}"), "the simulation")
        elif chunk and chunk not in run.plan.needed:
            raise InputError(f"this config does not use the chunk {chunk}.")
        elif chunk and not self.workflow.draws_graph:
            raise InputError(f"finished chunks, such as {chunk}, are no targets. {AFRESH}")
        return []

"""Everything that wanova uses of Snakemake and that Snakemake does not document.

Nothing else touches its `workflow` object or a rule's. pyproject.toml allows only the versions with
which this was tested: to widen that range, run the quick and the slow tests.
"""

import inspect
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake.iocontainers import Wildcards
from snakemake.logging import logger
from snakemake.settings.enums import RerunTrigger

from wanova import project
from wanova.errors import InputError

OWN_SNAKEFILES = (project.ROOT / "Snakefile", project.ROOT / "workflow/Snakefile")
# Lines that Snakemake logs as information, and that are shown beside the progress bar.
WORTH_SHOWING = ("Nothing to be done", "Complete log", "Will exit")
# How its first line of a run begins, and its line on Ctrl-C.
STARTING, INTERRUPTED = "Assuming unrestricted", "Terminating processes"


def show_from(level: int) -> None:
    """On the screen. The log file goes on taking everything."""
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.setLevel(level)


def finds_profile(name: str) -> bool:
    return cli.get_profile_dir(name) is not None


def parsed_settings(settings: Sequence[str] | None) -> dict[str, Any]:
    """Of --config KEY=VALUE."""
    try:
        return dict(cli.parse_config(settings))
    except ValueError as error:
        raise InputError(f"--config: {error}") from None


def _arguments_of(method: str) -> dict[str, Any] | None:
    """Which command is running shows only in the method of the workflow that has called us."""
    frames = (frame for frame, _ in traceback.walk_stack(None))
    return next((dict(f.f_locals) for f in frames if f.f_code.co_qualname == method), None)


class Command:
    """`snakemake`, in two halves, so that its options can be seen and changed in between."""

    def __init__(self, arguments: Sequence[str]) -> None:
        try:
            self._parser, self.options = cli.parse_args(list(arguments))
        except Exception as error:
            sys.exit(f"snakemake: {error}")

    def execute(self) -> bool:
        try:
            return bool(cli.args_to_api(self.options, self._parser))
        except Exception as error:
            print_exception(error)
            return False


def call_with_wildcards(function: Callable[..., Any], wildcards: Mapping[str, str]) -> Any:
    """None for a function that also takes `output` or the like, and so only rewrites paths."""
    if len(inspect.signature(function).parameters) > 1:
        return None
    return function(Wildcards(fromdict=wildcards))


class Rule:
    """A rule as Snakemake has read it."""

    def __init__(self, rule: Any, modifier: Any) -> None:
        self._rule, self._modifier = rule, modifier
        self.name: str = rule.name  # as a module's user has renamed it
        self.script = Path(rule.basedir.join(rule.script).get_path_or_uri(secret_free=True))
        self.inputs: list[Any] = list(rule.input)
        self.outputs = [str(output) for output in rule.output]
        self.params: dict[str, Any] = dict(rule.params.items())
        self.wildcard_names: set[str] = rule.wildcard_names
        self.has_log = bool(rule.log)

    def add(self, section: str, /, **items: Any) -> None:
        """As if the rule's `input`, `output`, `log` or `params` had ended with these."""
        if getattr(self._rule, f"{section}_modifier", "none is needed") is None:
            setattr(self._rule, f"{section}_modifier", self._modifier)
        getattr(self._rule, f"set_{section}")(**items)

    def add_resources(self, defaults: Mapping[str, int]) -> None:
        """Those that neither the rule nor --set-resources names."""
        own = self._rule.ruleinfo.resources[1] if self._rule.ruleinfo.resources else {}
        given = self._rule.workflow.resource_settings._parsed_overwrite_resources.get(self.name, {})
        named = {*own, *given.keys()}
        # A rule may say `mem` for `mem_mb`.
        self._rule.resources.update(
            {k: v for k, v in defaults.items() if not {k, k.removesuffix("_mb")} & named}
        )


class Workflow:
    """Snakemake's `workflow`, from where our Snakefile stands: at the top, or in a module."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._modifier = workflow.modifier.path_modifier
        self.is_module: bool = not workflow.modifier.is_main_snakefile()
        self.is_cluster_job: bool = not workflow.is_main_process

    @property
    def is_ours_alone(self) -> bool:
        return Path(self._workflow.main_snakefile).resolve() in OWN_SNAKEFILES

    def is_same(self, other: "Workflow") -> bool:
        return self._workflow is other._workflow

    def placed(self, path: str) -> str:
        """With a module's prefix."""
        return str(self._modifier.replace_prefix(path))

    def config_given(self) -> list[Path | Mapping[str, Any]]:
        """By --configfile and --config."""
        given = self._workflow.config_settings
        return [*given.configfiles, given.config]

    def script_rules(self, rules: Any) -> dict[str, Rule]:
        """By their names in our files. One that a module's user leaves out has no script."""
        found = {name: proxy.rule for name, proxy in rules._rules.items()}
        return {name: Rule(rule, self._modifier) for name, rule in found.items() if rule.script}

    def name_of(self, proxy: Any) -> str:
        return str(proxy.rule.name)

    # Snakemake knows the rest only once the rules are read, when it calls their input functions.

    @property
    def targets(self) -> set[str]:
        return set(self._workflow.dag_settings.targets)

    @property
    def forced(self) -> set[str]:
        """By --forcerun."""
        return set(self._workflow.dag_settings.forcerun)

    @property
    def forces_all(self) -> bool:
        return bool(self._workflow.dag_settings.forceall)

    @property
    def schedules(self) -> bool:
        """In a run, a dry run and --touch, but in no command that lists or draws."""
        return self._workflow.execution_settings is not None

    @property
    def touches(self) -> bool:
        return self.schedules and self._workflow.touch and not self._workflow.dryrun

    @property
    def works(self) -> bool:
        return self.schedules and not (self._workflow.dryrun or self._workflow.touch)

    @property
    def deletes(self) -> bool:
        """With --delete-all-output."""
        call = _arguments_of("Workflow.delete_output")
        return call is not None and not (call["dryrun"] or call["only_temp"])

    @property
    def is_local(self) -> bool:
        return bool(self._workflow.local_exec)

    @property
    def draws_graph(self) -> bool:
        others = {"--filegraph", "--d3dag"} & set(sys.argv)
        return not self.schedules and bool(self._workflow.dag_settings.print_dag_as or others)

    def force(self, path: str) -> None:
        """Run the job that makes this file, if the targets need it, whatever the files' times."""
        self._workflow.dag.forcefiles.add(path)

    def leave_reruns_and_locking_to_us(self) -> None:
        """As --rerun-triggers mtime, --rerun-incomplete and --nolock do.

        A profile could say so, but Snakemake finds it only from some folders. A workflow that
        holds rules of someone else's keeps its own settings.
        """
        if self.is_ours_alone:
            self._workflow.dag_settings.rerun_triggers = frozenset({RerunTrigger.MTIME})
            self._workflow.dag_settings.force_incomplete = True
            self._workflow.persistence.lock = nullcontext

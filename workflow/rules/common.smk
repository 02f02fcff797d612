# Check the config, plan the run, and tell Snakemake which stages are stale.

import re
import sys
from contextlib import contextmanager
from pathlib import Path

from snakemake.utils import min_version

from wanova.runs.receipts import receipt_path
from wanova.runs.run import LOCK, Run, base_config_file
from wanova.chunks.format import FOLDER as CHUNKS
from wanova.chunks.plan import runtime_minutes
from wanova.cli import interpreter
from wanova.design.paper import FIGURES
from wanova.errors import InputError
from wanova.figures.selection import FORMATS
from wanova.published.source import absent

min_version("9.27")
interpreter.make_shell_safe()

MEMORY_MB = 500
RUNTIME_MINUTES = 30


@contextmanager
def one_line_errors():
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"wanova: {error}")


def config_layers():
    if (
        not workflow.modifier.is_main_snakefile()
    ):  # a module gets its config from its user
        return [config]
    # The files are read again because Snakemake's own reading hides a duplicate key.
    given = workflow.config_settings
    return [base_config_file(), *given.configfiles, given.config]


with one_line_errors():
    root = Path(workflow.modifier.path_modifier.replace_prefix("results")).parent
    if workflow.is_main_process:
        run = Run.begin(root, config_layers())
        logger.info(run.plan.summary())
    else:
        run = Run.join(root)


def current_run():
    """The targets, which may ask for the download, are known only after the rules are read."""
    targets = workflow.dag_settings.targets if workflow.dag_settings else ()
    run.downloading = rules.published.rule.name in targets
    return run


def from_run(value):
    """A param, or an input, that is looked up when the jobs are planned."""

    def look_up(wildcards):
        with one_line_errors():
            return value(current_run(), **wildcards)

    return look_up


def key(stage):
    return from_run(lambda run, **wildcards: run.key(stage.format(**wildcards)))


def unless_fresh(stage):
    """An input that makes a stale stage run: the lock, which is newer than any output."""
    return from_run(
        lambda run, **wildcards: (
            ancient(LOCK) if run.is_fresh(stage.format(**wildcards)) else LOCK
        )
    )


def pending_chunks(wildcards):
    """Finished chunks are no inputs, so that their file times cannot matter."""
    return [f"{CHUNKS}/{name}" for name in run.plan.pending]


def receipts_before_report(run):
    return [receipt_path(stage) for stage in run.keys if stage != "report"]


def figure_files(name, category, caption, subject):
    """A figure in every format, with its PNG in `snakemake --report`."""
    shown = report(
        f"figures/{name}.png",
        category=category,
        caption=f"../report/{caption}.rst",
        labels={"figure": name, "shows": subject},
    )
    return [
        shown,
        *(f"figures/{name}.{format}" for format in FORMATS if format != "png"),
    ]


report: "../report/workflow.rst"


onstart:
    # An earlier archive stays: it holds its own config, and may be the only copy of that run.
    with one_line_errors():
        current_run().withdraw_stale(
            str(path)
            for rule in workflow.rules
            if "unless_fresh" in rule.input.keys() and rule.name != "write_archive"
            for path in rule.output
        )

# Check the config. A rule says only what is its own; the Snakefile's last line adds the rest.

from pathlib import Path

from wanova.chunks.format import FOLDER as CHUNKS
from wanova.chunks.plan import runtime_minutes
from wanova.cli import interpreter
from wanova.cli.bridge import Bridge
from wanova.design.paper import FIGURES
from wanova.figures.selection import FORMATS, figures_for, supplement_groups

interpreter.make_shell_safe()

bridge = Bridge.open(workflow, config)
run, from_run = bridge.run, bridge.from_run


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
    bridge.start()


onerror:
    bridge.explain_failure()

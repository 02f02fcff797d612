"""`wanova run`: the workflow, in any folder."""

import os
import sys
from pathlib import Path

from wanova import files, project
from wanova.config.loading import as_yaml, load


def _leave_editable_config(directory: Path, given: Path | None) -> None:
    """Never over a file that is there: it may hold the user's edits."""
    own = directory / project.CONFIG
    if given:
        config = load(given)
        if not own.exists():
            files.write(own, as_yaml(config))
        else:
            print(f"Using {given} in place of {own}, which stays as it is.", file=sys.stderr)
    for name in (project.CONFIG, project.STYLE, project.CONFIG.with_name("README.md")):
        if not (directory / name).exists():
            files.write(directory / name, (project.ROOT / name).read_bytes())


def command(directory: Path, flags: list[str], config: str | None = None) -> int:
    from snakemake.cli import get_argument_parser

    if config and "=" in config and not Path(config).exists():  # Snakemake's own --config
        pairs = [config, *(flag for flag in flags if "=" in flag and not flag.startswith("-"))]
        flags, config = [*(flag for flag in flags if flag not in pairs), "--config", *pairs], None
    asked = get_argument_parser().parse_args(flags)
    given = Path(config).absolute() if config else None
    _leave_editable_config(directory, given)
    if given:
        os.environ[project.CONFIG_VARIABLE] = str(given)
    target = [] if asked.targets else ["archive"]
    cores = [] if asked.cores or asked.jobs or asked.profile else ["--cores", "all"]
    places = [
        "--snakefile",
        str(project.ROOT / "Snakefile"),
        "--directory",
        str(directory.absolute()),
    ]
    # Snakemake takes this process's place, so that Ctrl-C and `kill` reach it.
    os.execv(sys.executable, [sys.executable, "-m", "snakemake", *target, *cores, *places, *flags])

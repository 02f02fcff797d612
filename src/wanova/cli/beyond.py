"""`wanova beyond`: the study of all ten tests, in a folder of its own beside the replication."""

import os
from pathlib import Path

from wanova import project
from wanova.cli.run import Arguments


def command(words: list[str]) -> int:
    arguments = Arguments.sort(words)
    # The shipped file is read where it lies. A copy would go stale with the next release.
    os.environ[project.CONFIG_VARIABLE] = str(project.ROOT / project.BEYOND)
    if arguments.file:
        arguments.others.insert(0, f"--configfile={arguments.file}")
    return arguments.launch("all", lambda named: Path(named or ".") / "beyond")

"""A way round Snakemake's giving the shell the interpreter's path without quotes."""

import os
import shlex
import sys


def make_shell_safe() -> None:
    """Under a folder with a space no script would start, so there it is found on the PATH."""
    if shlex.quote(sys.executable) != sys.executable:
        folder, sys.executable = os.path.split(sys.executable)
        os.environ["PATH"] = os.pathsep.join([folder, os.environ.get("PATH", "")])

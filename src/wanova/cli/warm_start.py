"""Start jobs from a process that has already imported their libraries.

Importing takes a job about a second, which for most is longer than its work. So in a local run,
`warm_client.py` stands before each job's command and hands its script to a server, which imports
what the script imports and forks. Nothing but imports runs in a server, so jobs share no state.
"""

import atexit
import fcntl
import gc
import io
import json
import os
import re
import runpy
import select
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from wanova.cli.job import usage

# Numba is kept apart from pandas and Matplotlib: the two load side by side, and jobs stay small.
SERVERS = ("simulate", "others")
CLIENT = Path(__file__).with_name("warm_client.py")
# Snakemake tells each job so, but the libraries read it as they load.
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
BUFFERED = {io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom}
# What libraries import only when they are used.
LATE_IMPORTS = (
    *("snakemake.io", "pandas.io.formats.csvs", "matplotlib.style"),
    *("matplotlib.backends.backend_pdf", "matplotlib.backends.backend_svg", "fontTools.subset"),
)


def start_servers() -> str:
    """The words to put before a job's command. Where that is empty, jobs start by themselves."""
    if sys.platform != "linux":  # macOS's own libraries do not survive a fork
        return ""
    servers: list[subprocess.Popen[bytes]] = []
    try:
        # Only this user can enter the folder, and so reach the sockets.
        folder = Path(tempfile.mkdtemp(prefix="wanova-"))
        atexit.register(_stop, servers, folder)
        for name in SERVERS:
            with socket.socket(socket.AF_UNIX) as listener:
                listener.bind(str(folder / name))
                listener.listen()
                command = [sys.executable, "-P", "-m", __name__, name, str(listener.fileno())]
                servers.append(
                    subprocess.Popen(
                        command,
                        stdin=subprocess.PIPE,
                        pass_fds=[listener.fileno()],
                        env=os.environ | ONE_THREAD,
                    )
                )
    except OSError:  # no temporary folder, or one whose path is too long for a socket
        return ""
    return shlex.join(["exec", sys.executable, "-I", "-S", str(CLIENT), str(folder)])


def _stop(servers: list[subprocess.Popen[bytes]], folder: Path) -> None:
    for server in servers:
        server.communicate()  # closes its input, as this process's death would
    shutil.rmtree(folder, ignore_errors=True)


def _import_for(script: str) -> None:
    source = Path(script).read_text(encoding="utf-8")
    with suppress(Exception):  # the job will meet the same error, and report it
        for name in re.findall(r"(?:^|;)from ([\w.]+) import ", source, re.MULTILINE):
            import_module(name)
        for name in LATE_IMPORTS:
            if name.partition(".")[0] in sys.modules:
                import_module(name)
        if "numba" in sys.modules:  # it would import half of itself at the first call
            import_module("numba.core.registry").cpu_target.target_context.refresh()


def _exit_code(script: str) -> int:
    try:
        runpy.run_path(script, run_name="__main__")
    except SystemExit as stop:
        if not isinstance(stop.code, str):
            return stop.code or 0
        print(stop.code, file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    except BaseException:
        traceback.print_exc()
    else:
        return 0
    return 1


def _wind_up() -> None:
    """What a user's test may rely on at Python's exit, without the slow rest of that."""
    atexit._run_exitfuncs()
    for file in filter(lambda each: type(each) in BUFFERED, gc.get_objects()):  # the job's only
        with suppress(OSError, ValueError):
            file.flush()
    sys.stdout.flush()
    sys.stderr.flush()


def _become_job(client: socket.socket, streams: list[int], request: dict[str, Any]) -> NoReturn:
    try:
        # If the client is killed, its socket raises SIGIO here, which ends this process too.
        fcntl.fcntl(client, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(client, fcntl.F_SETFL, os.O_ASYNC)
        for number, stream in enumerate(streams):
            os.dup2(stream, number)
        os.environ.update(request["environment"])
        os.chdir(request["folder"])
        sys.argv = [request["script"]]
        gc.enable()
        atexit._clear()  # those are the server's
        code = _exit_code(request["script"])
        _wind_up()
        client.send(bytes([code % 256]))
    finally:
        os._exit(0)


def _answer(listener: socket.socket) -> None:
    with listener.accept()[0] as client:
        _, streams, _, _ = socket.recv_fds(client, 1, 3)
        with client.makefile("rb") as received:
            request = json.loads(received.readline())
        _import_for(request["script"])
        gc.freeze()
        if os.fork() == 0:
            listener.close()
            _become_job(client, streams, request)
        for stream in streams:
            os.close(stream)


def serve(name: str, listener: socket.socket) -> None:
    """Until the run ends or is interrupted."""
    gc.disable()
    sockets = Path(listener.getsockname()).parent
    with listener, suppress(KeyboardInterrupt):
        while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
            with suppress(OSError, ValueError):  # that client is gone, or will report the failure
                _answer(listener)
            with suppress(ChildProcessError):
                while os.waitpid(-1, os.WNOHANG)[0]:
                    pass
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    shutil.rmtree(sockets, ignore_errors=True)
    with suppress(ChildProcessError):
        while True:
            os.wait()
    with suppress(OSError):
        Path(f"logs/imports-{name}.log").write_text(usage("imports"))
    os._exit(0)


if __name__ == "__main__":
    serve(sys.argv[1], socket.socket(fileno=int(sys.argv[2])))

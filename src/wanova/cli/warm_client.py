"""Stand in for a job that a server runs: `warm_client.py FOLDER PYTHON SCRIPT`. See `warm_start`.

It imports next to nothing, which is its point.
"""

import json
import os
import signal
import socket
import sys


def main(folder: str, *command: str) -> int | str:
    script = command[-1]
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(f"{folder}/{'simulate' if script.endswith('simulate.py') else 'others'}")
        except OSError:
            os.execvp(command[0], command)
        # Ctrl-C reaches the job itself, which tidies up and then answers.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        request = {"script": script, "folder": os.getcwd(), "environment": dict(os.environ)}  # noqa: PTH109
        try:
            socket.send_fds(server, [b"."], [0, 1, 2])
            server.sendall(json.dumps(request).encode() + b"\n")
            answer = server.recv(1)
        except OSError:
            answer = b""
    return answer[0] if answer else "wanova: the job was killed, or it crashed."


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

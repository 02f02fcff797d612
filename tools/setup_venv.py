"""Make `.venv` match the lock file. Standard library only: it runs before anything is installed.

Usage: python3 tools/setup_venv.py [EXTRA ...]
"""

import fcntl
import hashlib
import json
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin/python"
LOCK = ROOT / "requirements.lock"
STAMP = VENV / "wanova-setup.json"


def wanted_state() -> str:
    # The location counts: a moved or copied environment still points at the old source.
    parts = [bytes(ROOT), LOCK.read_bytes(), (ROOT / "pyproject.toml").read_bytes()]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()


def installed_extras() -> "set[str] | None":
    """The extras of a finished, current environment; None where it must be made anew."""
    try:
        stamp = json.loads(STAMP.read_text())
    except (OSError, ValueError):
        return None
    usable = stamp["state"] == wanted_state() and PYTHON.exists()
    return set(stamp["extras"]) if usable else None


def install(project: str) -> None:
    pip = ["pip", "install", "--disable-pip-version-check", "--quiet", "--no-compile"]
    pinned = ["--constraint", LOCK.name, "--editable", project]
    subprocess.run([PYTHON, "-m", *pip, *pinned], cwd=ROOT, check=True)
    # pip would compile on one core, and the libraries' own tests too. Like pip, ignore failures.
    compile_all = ["compileall", "-qq", "-j", "0", "-x", "/tests/", f"{VENV.name}/lib", "src"]
    subprocess.run([PYTHON, "-m", *compile_all], cwd=ROOT, check=False, capture_output=True)


def set_up(extras: "set[str]") -> None:
    installed = installed_extras()
    if installed is not None and extras <= installed:
        return
    print("Setting up .venv from requirements.lock (a minute or two) ...", flush=True)
    # The stamp goes first and returns last, so an interrupted set-up starts afresh.
    STAMP.unlink(missing_ok=True)
    if installed is None:
        venv.create(VENV, clear=True, symlinks=True, with_pip=True)
    extras = extras | (installed or set())
    install(f".[{','.join(sorted(extras))}]" if extras else ".")
    STAMP.write_text(json.dumps({"state": wanted_state(), "extras": sorted(extras)}))


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 - an older Python may be the one running this
        sys.exit("wanova needs Python 3.11 or newer. Name one: make PYTHON=python3.11")
    try:
        with (ROOT / ".venv.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            set_up(set(sys.argv[1:]))
    except BlockingIOError:
        sys.exit("Another run is setting up .venv in this folder. Wait for it to finish.")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The set-up failed: {error}\nMend the cause and run make again.")
    except KeyboardInterrupt:
        sys.exit("The set-up was interrupted. Run make again.")


if __name__ == "__main__":
    main()

"""A word on the terminal while the simulation is compiled, which makes a first run slow."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache


@cache  # so that it is said once
def _say() -> None:
    if sys.stderr and sys.stderr.isatty():
        message = "Compiling the simulation. This takes about 10 s, and is kept for later runs."
        print(message, file=sys.stderr, flush=True)


@contextmanager
def announcing_compilation() -> Iterator[None]:
    from numba.core import event  # slow, so only once there is something to simulate

    # Numba reports nothing where it finds its work on disk.
    class Announcer(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            _say()

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield

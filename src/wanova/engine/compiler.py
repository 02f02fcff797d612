"""Numba, set up once: IEEE arithmetic with no fast-math, and a cache that cannot go stale."""

import fcntl
from collections.abc import Callable
from contextlib import ExitStack
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_name
from numba.core.compiler_lock import global_compiler_lock

from wanova.engine.fingerprint import fingerprint
from wanova.files import digest

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
_patient = ContextVar("patient", default=True)


class _Taken(Exception):
    """Another process is compiling the function."""


def compiled(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk where possible."""
    # Numba watches only the defining file's time, but it names its cache after the function.
    # The processor is in the name too, so that unlike nodes of a cluster never share a file.
    function.__qualname__ += f"_{digest(fingerprint(), get_host_cpu_name())[:16]}"
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # neither the installation nor the home folder is writable
        return cast(Function, numba.njit(**_OPTIONS)(function))
    lock = Path(dispatcher.stats.cache_path) / f"{function.__module__}.{function.__name__}.lock"
    dispatcher.compile = partial(_compile_in_turn, dispatcher, dispatcher.compile, lock)
    return cast(Function, dispatcher)


def _compile_in_turn(dispatcher: Any, compile_or_load: Any, lock: Path, signature: Any) -> Any:
    """One process compiles; the others wait, and then find its work on disk."""
    with global_compiler_lock, ExitStack() as stack:
        dispatcher.targetctx.refresh()  # Numba's own slow start, which nobody need wait for
        try:
            file = stack.enter_context(lock.open("a"))
            fcntl.flock(file, fcntl.LOCK_EX | (0 if _patient.get() else fcntl.LOCK_NB))
        except BlockingIOError:
            raise _Taken from None
        except OSError:
            pass  # a file system without locks only costs some time
        return compile_or_load(signature)


def in_any_order(*calls: Callable[[], object]) -> None:
    """Put off each call whose code another process is compiling, so that the two share the work."""
    put_off, before = [], _patient.set(False)
    try:
        for call in calls:
            try:
                call()
            except _Taken:
                put_off.append(call)
    finally:
        _patient.reset(before)
    for call in put_off:
        call()


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))

"""Numba, set up once: IEEE arithmetic with no fast-math, and a cache that cannot go stale."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_name

from wanova.engine.fingerprint import fingerprint
from wanova.files import digest

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk where possible."""
    # Numba watches only the defining file's time, but it names its cache after the function.
    # The processor is in the name too, so that unlike nodes of a cluster never share a file.
    function.__qualname__ += f"_{digest(fingerprint(), get_host_cpu_name())[:16]}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # neither the installation nor the home folder is writable
        return cast(Function, numba.njit(**_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    options = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
    return cast(Function, numba.njit(**options)(function))

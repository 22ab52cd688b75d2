"""How the routing kernels are compiled, and where the machine code is kept."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from disk.kernels import folder_for, is_ready, kept_in

Function = TypeVar("Function", bound=Callable[..., Any])

_SOURCES = ("compiling", "heap", "weights", "contraction", "queries", "nearby", "tallies")
_CACHE_FOLDER = folder_for("streets", (Path(__file__).with_name(f"{name}.py") for name in _SOURCES))
# Without numba's runtime a kernel cannot allocate, and so spends no time counting references to its arrays.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call. It is compiled into them, and cached with them."""
    return cast(Function, numba.njit(**_INNER_OPTIONS)(function))


def entry_kernel(function: Function) -> Function:
    """A kernel that Python calls. It lets other threads run, and is cached on disk wherever that is possible."""
    return cast(Function, kept_in(_CACHE_FOLDER, numba.njit(**_OPTIONS)(function)))


def is_compiled() -> bool:
    """Whether the tables' kernel is on disk. Every solve on streets needs it, while the others may never be called."""
    from maps.routing.queries import fill_tables  # which imports this module

    return is_ready(fill_tables)

"""How the routing kernels are compiled, and where the machine code is kept."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def _cache_folder() -> Path:
    """numba misses a change in a called function's file, so each state of the sources gets a folder of its own."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version}".encode())
    for name in ("compiling", "heap", "weights", "contraction", "queries", "nearby", "tallies"):
        digest.update(Path(__file__).with_name(f"{name}.py").read_bytes())
    digest.update(str(Path(__file__).parent).encode())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("coroute", appauthor=False)
    return Path(root) / "kernels" / f"streets-{digest.hexdigest()[:16]}"


_CACHE_FOLDER = _cache_folder()
# Without numba's runtime a kernel cannot allocate, and so spends no time counting references to its arrays.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call. It is compiled into them, and cached with them."""
    return cast(Function, numba.njit(**_INNER_OPTIONS)(function))


def entry_kernel(function: Function) -> Function:
    """A kernel that Python calls. It lets other threads run, and is cached on disk wherever that is possible."""
    compiled = numba.njit(**_OPTIONS)(function)
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_CACHE_FOLDER)
    try:
        compiled.enable_caching()
    except RuntimeError:  # no folder can be written: compile in each process
        pass
    finally:
        config.CACHE_DIR = usual
    return cast(Function, compiled)


def is_compiled() -> bool:
    """Whether the tables' kernel is on disk. Every solve on streets needs it, while the others may never be called."""
    return any(_CACHE_FOLDER.glob("*/*.fill_tables-*.nbc"))

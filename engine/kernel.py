"""How kernels are compiled, and where the machine code is kept."""

import hashlib
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from engine.compiler import InnerCompiler, WideningDispatcher

Function = TypeVar("Function", bound=Callable[..., Any])

Record = Any
"""One element of a structured array. Kernels read its fields as attributes, and get it by reference."""
Records = Any
"""A structured array."""
BoolArray = NDArray[np.bool_]
Int32Array = NDArray[np.int32]
Int64Array = NDArray[np.int64]
Float32Array = NDArray[np.float32]
Float64Array = NDArray[np.float64]

# Without numba's runtime a kernel cannot allocate, and so counts no references to the arrays that it passes on.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "_nrt": False}
_INNER = _OPTIONS | {"nopython": True, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": False}
_APART = {
    "exact",
    "papers",
    "search",
    "team",
    "pacing",
    "objective",
    "rounds",
    "stocked",
}  # folders and modules that no kernel calls


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, WideningDispatcher(function, pipeline_class=InnerCompiler, targetoptions=_INNER))


def inlined(function: Function) -> Function:
    """Compile a kernel into its callers, for an inner loop."""
    options = _INNER | {"forceinline": True}
    return cast(Function, WideningDispatcher(function, pipeline_class=InnerCompiler, targetoptions=options))


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls, and keep it on disk with all that it calls."""
    shared_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(cache_folder())
    try:
        return cast(Function, numba.njit(cache=True, no_cfunc_wrapper=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = shared_folder


def cache_folder() -> Path:
    """Named by a hash of the search's sources, since numba only notices changes to the entry's own file."""
    digest = hashlib.sha256(f"{numba.__version__} {os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        if not _APART & {source.parent.name, source.stem}:
            digest.update(source.read_bytes())
    return user_cache_path("coroute") / "kernels" / f"engine-{digest.hexdigest()[:16]}"


def record_type(**fields: Any) -> np.dtype[np.void]:
    """A structured dtype, laid out as C would."""
    return np.dtype(list(fields.items()), align=True)

"""How kernels are compiled, and where the machine code is kept."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from disk.kernels import folder_for, kept_in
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
_APART = {"exact", "papers", "running", "stocked"}  # folders and modules that no kernel calls


def kernel(function: Function) -> Function:
    """Compile a function that only other kernels call."""
    return cast(Function, WideningDispatcher(function, pipeline_class=InnerCompiler, targetoptions=_INNER))


def inlined(function: Function) -> Function:
    """Compile a kernel into its callers, for an inner loop."""
    options = _INNER | {"forceinline": True}
    return cast(Function, WideningDispatcher(function, pipeline_class=InnerCompiler, targetoptions=options))


def entry(function: Function) -> Function:
    """Compile a kernel that Python calls, and keep it on disk with all that it calls."""
    return cast(Function, kept_in(cache_folder(), numba.njit(no_cfunc_wrapper=True, **_OPTIONS)(function)))


def cache_folder() -> Path:
    sources = Path(__file__).parent.rglob("*.py")
    return folder_for("engine", (source for source in sources if not _APART & {source.parent.name, source.stem}))


def record_type(**fields: Any) -> np.dtype[np.void]:
    """A structured dtype, laid out as C would."""
    return np.dtype(list(fields.items()), align=True)

"""Compiled kernels on disk.

numba's own cache fails on a damaged index, runs damaged machine code, and ends the call when the disk is full. Here
each compiled function is one file with a checksum, and whatever is wrong with a file only means compiling again.
"""

import hashlib
import inspect
import logging
import os
import pickle
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from disk.writing import clear_older, write_whole

_log = logging.getLogger(__name__)
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_KEPT_S = 30 * 24 * 3600


def folder_for(name: str, sources: Iterable[Path]) -> Path:
    """A folder for each state of the sources, since a kernel is compiled together with all that it calls."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version} {os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in sorted(sources):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("coroute", appauthor=False)
    return Path(root) / "kernels" / f"{name}-{digest.hexdigest()[:16]}"


def kept_in(folder: Path, kernel: Any) -> Any:
    """Have a function from `numba.njit` keep its machine code in `folder`."""
    if not numba.config.DISABLE_JIT:
        kernel._cache = _Cache(folder, kernel.py_func)
    return kernel


def is_ready(kernel: Any) -> bool:
    """Whether a kernel is compiled: in memory, or whole on disk."""
    return bool(kernel.signatures) or any(map(_read, kernel._cache.files()))


class _Cache(NullCache):
    def __init__(self, folder: Path, function: Callable[..., Any]) -> None:
        self._folder = folder
        source = hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).hexdigest()[:8]
        self._stem = f"{function.__name__}-{source}"

    def files(self) -> Iterable[Path]:
        return self._folder.glob(f"{self._stem}-*.kernel")

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        target_context.refresh()
        content = _read(self._file(sig, target_context.codegen()))
        return content and CompileResult._rebuild(target_context, *pickle.loads(content))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # addresses that hold only in this process
            return
        content = dumps(cres._reduce())
        try:
            if not self._folder.is_dir():
                _clear_earlier(self._folder)
                self._folder.mkdir(parents=True, exist_ok=True)
            write_whole(self._file(sig, cres.codegen), hashlib.sha256(content).digest() + content)
        except OSError as error:
            _log.warning(
                "Compiled code cannot be kept in %s (%s), so the next start compiles it again.",
                self._folder,
                error.strerror,
            )

    def _file(self, signature: Any, codegen: Any) -> Path:
        """One for each list of argument types and each kind of processor."""
        key = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:16]
        return self._folder / f"{self._stem}-{key}.kernel"


def _clear_earlier(folder: Path) -> None:
    """What other releases compiled long ago. One that is still in use only compiles again."""
    clear_older(folder.parent, f"{folder.name.partition('-')[0]}-{'[0-9a-f]' * 16}", _KEPT_S)


def _read(file: Path) -> bytes | None:
    """None if the file is missing or damaged."""
    try:
        stored = file.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None

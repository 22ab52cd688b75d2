"""Arrays kept on disk, so that a city is compiled once."""

import contextlib
import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import numpy as np

from disk.writing import replacing

Arrays = TypeVar("Arrays", bound=NamedTuple)

_COMPILERS = ("streets/graphml.py", "streets/roads.py", "streets/network.py", "routing/contraction.py")


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def _compiler_version() -> str:
    return fingerprint([(Path(__file__).parent / name).read_bytes() for name in _COMPILERS])


class ArrayCache:
    """The compiled arrays of one city, in a folder of their own. `version` changes whenever the city's files do."""

    def __init__(self, folder: Path, version: str) -> None:
        self._folder = folder
        self._version = fingerprint(version, _compiler_version())

    def get(self, name: str, kind: type[Arrays], build: Callable[[], Arrays]) -> Arrays:
        """Load a named tuple of arrays. If it is missing or damaged, build it, and store it if the disk allows."""
        make: Any = kind
        damage = contextlib.suppress(Exception)  # a wrong byte in a header can raise nearly anything
        with damage, self._path(name).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            if stored.zip.testzip() is not None:  # NumPy stops short of the checksum if a damaged shape is too small
                raise ValueError
            return make(**{field: stored[field] for field in kind._fields})
        arrays = build()
        with contextlib.suppress(OSError):
            self._store(name, arrays)
        return arrays

    def _path(self, name: str) -> Path:
        return self._folder / f"{name}.{self._version}.npz"

    def _store(self, name: str, arrays: NamedTuple) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        with replacing(self._path(name)) as draft, draft.open("wb") as file:
            np.savez(file, **arrays._asdict())
        for other in self._folder.glob(f"{name}.*.npz"):
            if other != self._path(name):
                other.unlink(missing_ok=True)

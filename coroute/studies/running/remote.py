"""What runs on a Dask worker."""

import hashlib
import threading
from collections import OrderedDict
from pathlib import Path
from typing import Any, NamedTuple, Self

from distributed import WorkerPlugin

from coroute.cities import is_schematic
from coroute.cities.catalogue import city_of
from coroute.formats import write_atomically
from coroute.home import home_folder
from coroute.model.places import Map
from coroute.studies.running.tables import SharedTables
from coroute.studies.running.tasks import Result, Task
from maps.sources import FileSource

_MOST_RUNS = 4
"""The tables of a client that went away without a word are dropped once so many others have come."""


class Streets(WorkerPlugin):  # type: ignore[misc]
    """A map's street files. A worker keeps them in its own home folder, named by their content."""

    idempotent = True

    def __init__(self, files: dict[str, bytes]) -> None:
        digest = hashlib.sha256(b"".join(name.encode() + content for name, content in files.items())).hexdigest()
        self._files, self.place = files, digest[:20]
        self.name = f"coroute-streets-{self.place}"

    @classmethod
    def of(cls, where: Map) -> Self | None:
        """None for a map that needs no files."""
        source = city_of(where).source if where.kind == "streets" and not is_schematic(where) else None
        if not isinstance(source, FileSource):
            return None
        graphs = {"drive": source.drive, "walk": source.walk}
        return cls(
            {
                f"{name}.graphml{'.gz' * (path.suffix == '.gz')}": path.read_bytes()
                for name, path in graphs.items()
                if path
            }
        )

    def setup(self, worker: Any) -> None:
        folder = _folder(self.place)
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in self._files.items():
            if not (folder / name).is_file():
                write_atomically(folder / name, content)


def _folder(place: str) -> Path:
    return home_folder() / "received" / place


class _Run(NamedTuple):
    tables: SharedTables
    cancel: threading.Event


_runs: OrderedDict[str, _Run] = OrderedDict()
_lock = threading.Lock()


def run_task(task: Task, run: str, streets: str | None) -> Result:
    with _lock:
        tables, cancel = _runs.setdefault(run, _Run(SharedTables(), threading.Event()))
        _runs.move_to_end(run)
        if len(_runs) > _MOST_RUNS:
            _runs.popitem(last=False)
    return task.run(tables, cancel, Map(file=str(_folder(streets))) if streets else None)


def forget(run: str) -> None:
    """Stop the run's searches, and free its tables. A task of it that is yet to start ends at once."""
    with _lock:
        cancel = _runs[run].cancel if run in _runs else threading.Event()
        cancel.set()
        _runs[run] = _Run(SharedTables(), cancel)

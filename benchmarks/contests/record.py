"""What each solver had on each case at each time limit, kept in a CSV file as it comes."""

import csv
from collections.abc import Iterable
from pathlib import Path

from pydantic import BaseModel, ConfigDict, ValidationError

from coroute.errors import InputError

COROUTE = "Coroute"
CRASHED = "crashed"


class Run(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    instances: str
    case: str
    solver: str
    seed: int
    limit_s: float
    took_s: float
    value: float | None = None  # the checker's; None without a plan that counts
    gap_percent: float | None = None
    iterations: int | None = None
    peak_mib: float | None = None
    note: str = ""  # why there is no value

    @property
    def crashed(self) -> bool:
        return self.note.startswith(CRASHED)

    @property
    def key(self) -> "Key":
        return self.instances, self.case, self.solver, self.seed, self.limit_s


Key = tuple[str, str, str, int, float]


class Record:
    """The runs so far. With a file it starts from those in it, so that work which was cut short goes on."""

    def __init__(self, path: Path | None = None) -> None:
        self._path = path
        self.runs = {run.key: run for run in read(path) if not run.crashed} if path and path.exists() else {}
        self.earlier = len(self.runs)
        self.add([])  # a file that cannot be written shows now, and not after the first run

    def add(self, runs: Iterable[Run]) -> None:
        new = {run.key: run for run in runs}
        self.runs |= new
        if self._path:
            with self._path.open("a", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, list(Run.model_fields), lineterminator="\n")
                if not file.tell():
                    writer.writeheader()
                writer.writerows(run.model_dump() for run in new.values())


def read(path: Path) -> list[Run]:
    runs = []
    with path.open(newline="", encoding="utf-8", errors="replace") as file:
        rows = csv.DictReader(file)
        if rows.fieldnames not in (None, list(Run.model_fields)):
            raise InputError(f"{path} is not a record of runs, whose columns are {', '.join(Run.model_fields)}.")
        for row in rows:
            try:
                runs.append(Run.model_validate({column: cell for column, cell in row.items() if cell != ""}))
            except ValidationError:
                raise InputError(f"{path}, line {rows.line_num}: this is not a whole run. Delete the line.") from None
    return runs

"""Vans alone, on the sets that `coroute.load` reads, each with its target against PyVRP."""

from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import partial

from benchmarks.cases import Case, Settings, published
from coroute.formats import load


@dataclass(frozen=True)
class Contest:
    title: str  # of the instances; contests on the same ones share their runs
    folder: str
    patterns: tuple[str, ...]  # of the files' names
    seconds: float
    factor: float | None = 1  # our mean gap is at most this times PyVRP's; None asks for a lower one
    most_mib: float | None = None  # our peak memory, for which we solve in a process of our own
    proved: bool = False

    def cases(self, settings: Settings) -> list[Case]:
        folder = settings.data / self.folder
        rows = published(folder)
        files = {
            path.stem: path for path in folder.iterdir() if any(fnmatchcase(path.name, each) for each in self.patterns)
        }
        measured = self.most_mib is not None
        return [
            Case(name, partial(load, files[name]), self.seconds, float(row["value"]), self.proved, own_process=measured)
            for row in rows
            if (name := row["instance"]) in files
        ]


_X = Contest("X", "cvrp", ("X-*.vrp",), 10, factor=0.5)

CONTESTS = {
    "cvrp": _X,
    "cvrp_60": replace(_X, seconds=60, factor=None),
    "cvrp_large": Contest("Leuven1 and Antwerp1", "cvrp", ("Leuven1.vrp", "Antwerp1.vrp"), 60, None, most_mib=2048),
    "vrptw": Contest("Solomon", "vrptw", ("*.txt",), 5),
    "homberger": Contest("Gehring and Homberger", "vrptw", ("*_10_*.vrp",), 10, factor=0.75),
    "hfvrp": Contest("Mixed fleets", "hfvrp", ("*.vrp",), 10),
    "mdvrptw": Contest("Several depots", "mdvrptw", ("*.vrp",), 10),
    "prize_vrptw": Contest("Prizes", "prize_vrptw", ("*.vrp",), 10),
    "multitrip_vrptw": Contest("Several trips", "multitrip_vrptw", ("*.vrp",), 10, proved=True),
}

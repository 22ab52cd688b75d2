"""How long the first solve on a machine spends compiling, and whether the second compiles anything."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.cases import Settings, Verdict
from benchmarks.families.manhattan import parcel_day
from coroute.formats import save
from coroute.model.scenario import Modes

_ABOUT_A_MINUTE_S = 70


def verdicts(_: Settings) -> list[Verdict]:
    # Streets and every mode, so that every kernel is needed.
    depot, *homes = ({"id": f"c{step}", "lat": 40.745 + step / 1000, "lon": -73.99 + step / 2000} for step in range(9))
    places = {"map": {"city": "manhattan-schematic"}, "depots": [depot | {"id": "depot"}], "customers": homes}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        save(parcel_day(places, *Modes.model_fields), folder / "scenario.json")
        first_s, message = _solve(folder)
        compiled = _compiled_files(folder)
        second_s, second_message = _solve(folder)
        reused = bool(compiled) and compiled == _compiled_files(folder) and not second_message
    result = (
        f"{first_s - second_s:.0f} s, {'with a' if message else 'with no'} message; "
        f"a second process compiles {'nothing' if reused else 'again'} and takes {second_s:.1f} s"
    )
    met = first_s - second_s <= _ABOUT_A_MINUTE_S and message and reused
    return [Verdict("compiling the kernels", result, "about a minute at most, once, with a message", met)]


def _solve(folder: Path) -> tuple[float, bool]:
    """The seconds that a tiny solve takes with its caches in `folder`, and whether it says that it compiles."""
    environment = os.environ | {"XDG_CACHE_HOME": str(folder / "cache"), "COROUTE_HOME": str(folder / "home")}
    environment.pop("NUMBA_CACHE_DIR", None)
    command = [sys.executable, "-m", "coroute", "solve", str(folder / "scenario.json"), "--iterations=200"]
    began = time.perf_counter()
    finished = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return time.perf_counter() - began, "Compiling" in finished.stderr


def _compiled_files(folder: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*.kernel")}

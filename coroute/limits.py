"""How large input may be. Each limit lies well above real use, and is checked before the memory or time is spent.

Readers and `solve` apply those of size. The model does not, so a stored scenario opens however large it has grown.
"""

import math
import os
from typing import NamedTuple

from coroute.errors import InputError
from maps.limits import LARGEST_KM2, MOST_GRAPH_MIB, MOST_GRAPH_RECORDS

MIB, GIB = 2**20, 2**30


class Limit(NamedTuple):
    most: int
    of: str  # reads on from the number
    advice: str = ""

    def require(self, count: float, where: str = "") -> None:
        if count > self.most:
            raise self.refusal(where, count)

    def refusal(self, where: str = "", count: float | None = None) -> InputError:
        """Without a `count` for input that was not read to its end."""
        found = "this has more" if count is None else f"this has {math.ceil(count):,}"
        message = f"Coroute takes at most {self.most:,} {self.of}, and {found}. {self.advice}"
        return InputError(f"{where}: {message}" if where else message)


_SPLIT = "Split the day into districts."
_LIST_ALONE = "Copy the list alone into a new file."

FILE_MIB = Limit(256, "MiB in a scenario, plan or benchmark file", "Check that it is the right file.")
NESTING = Limit(32, "levels of nesting in JSON", "It is nested too deeply for a scenario or a plan.")
VALUES = Limit(3_000_000, "values in JSON, not counting matrices", _SPLIT)
LINES = Limit(3_000_000, "lines in a benchmark file", "Check that it is the right file.")
TEXT = Limit(32_767, "characters in one text", "Shorten it.")
TABLE_MIB = Limit(128, "MiB in a table or workbook, also when unpacked", _LIST_ALONE)
ROWS = Limit(100_000, "filled rows in a table", _SPLIT)
COLUMNS = Limit(16_384, "columns in a table", "Check that each order has a row of its own.")
CELLS = Limit(3_000_000, "cells in a table or workbook", _LIST_ALONE)
GRAPH_MIB = Limit(MOST_GRAPH_MIB, "MiB in a GraphML file, also when unpacked")
GRAPH_RECORDS = Limit(MOST_GRAPH_RECORDS, "nodes and edges in a GraphML file")
AREA_KM2 = Limit(LARGEST_KM2, "km² of streets in one download")

ORDERS = Limit(50_000, "customers and shipments", _SPLIT)
VISITS = Limit(60_000, "visits, with both ends of a shipment and each part of a split order", _SPLIT)
BASES = Limit(5_000, "depots and hubs", "Remove those that the day does not use.")
VEHICLE_TYPES = Limit(5_000, "types of vehicle", "Give equal vehicles one type with a `count`.")
VEHICLES_OF_A_TYPE = Limit(100_000, "vehicles of one type")
ROUTES = Limit(200_000, "vehicles that could get a route, of all types together", "Lower their `count`.")
MUST_RUN = Limit(20_000, "vehicles that must run", "Lower their `count`, or switch `must_run` off.")
HELPER_TYPES = Limit(1_000, "types of helper", "Give equal helpers one type.")
HELPERS_ABOARD = Limit(60, "helpers on one vehicle")
LOAD_NAMES = Limit(100, "kinds of load", "Keep those that can fill a vehicle.")
CORNERS = Limit(3_000, "corners of no-fly zones and, on a plane, of all other areas", "Draw simpler outlines.")
MATRIX_PLACES = Limit(8_000, "places in a matrix that is worked out for a benchmark file", "Use EUC_2D distances.")
AMOUNT = Limit(10**12, "as a load, a cost, a distance or a time")
WINDOWS = Limit(8, "windows for one visit")
BREAKS = Limit(4, "breaks for one vehicle")
PERIODS = Limit(96, "rows in a speed profile")

MEMORY_GIB = Limit(8, "GiB for the tables and routes of one solve, unless `COROUTE_MEMORY_GIB` gives another figure")
SECONDS = Limit(604_800, "seconds of search, which is a week")
ITERATIONS = Limit(10**15, "iterations")
THREADS = Limit(256, "threads")
CASES = Limit(1_000, "combinations in a sweep")
STRESS_DAYS = Limit(5_000, "days in a stress test")
STRESS_STEPS = Limit(200_000_000, "days times activities of the plan in a stress test", "Simulate fewer days.")
LOOK_UPS = Limit(25, "addresses in one online look-up")


def memory_bytes() -> float:
    """What one solve may ask for."""
    text = os.environ.get("COROUTE_MEMORY_GIB", "").strip()
    try:
        gib = float(text or MEMORY_GIB.most)
    except ValueError:
        gib = math.nan
    if not gib > 0:
        raise InputError(f'COROUTE_MEMORY_GIB is "{text}". Set it to a number above 0, or unset it.')
    return gib * GIB


def require_seconds(seconds: float | None, name: str = "The search time") -> None:
    if seconds is not None and not 0 < seconds <= SECONDS.most:
        raise InputError(f"{name} must be a number above 0 and at most {SECONDS.most:,} seconds, not {seconds}.")


def require_budget(seconds: float | None, iterations: int | None, seed: int, threads: int | None) -> None:
    """What every method asks of its effort."""
    require_seconds(seconds)
    counts = {
        "iterations": (iterations or 0, 0, ITERATIONS.most),
        "seed": (seed, 0, math.inf),
        "threads": (1 if threads is None else threads, 1, THREADS.most),
    }
    for name, (value, lowest, most) in counts.items():
        if not hasattr(value, "__index__") or value < lowest:
            raise InputError(f"{name} is {value!r}. Give a whole number, {lowest} or more.")
        if value > most:
            raise InputError(f"{name} is {value}. Give at most {most:,}.")

"""Small inputs that ask for too much. Run as a program, it tries each under a cap, and prints what it is told."""

import gzip
import io
import json
import resource
import sys
import zipfile
from functools import partial
from pathlib import Path

from openpyxl import Workbook

from coroute import InputError, load, load_plan, solve
from coroute.cities import add_city
from coroute.formats.profiles import read_profile
from coroute.formats.tables import read_table
from coroute.studies.cases.sweeps import read_axis
from tests.coroute.sketches import scenario, scenario_fields

MEMORY_CAP_GIB = 1
CPU_CAP_S = 120
SHEET = "xl/worksheets/sheet1.xml"


def file_of(content, name="day.json"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def sparse_file(name, gib):
    with Path(name).open("wb") as file:
        file.truncate(gib << 30)
    return Path(name)


def day_with(**changes):
    return load(file_of(json.dumps(scenario_fields(**changes))))


def spread(count, **fields):
    return [{"id": number, "x": number % 200, "y": number // 200, **fields} for number in range(count)]


def workbook(old=b"", new=b"", padding_mib=0):
    book, plain, changed = Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["lat", "lon"])
    book.save(plain)
    with (
        zipfile.ZipFile(plain) as source,
        zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            with target.open(name, "w") as member:
                member.write(source.read(name).replace(old, new, 1) if name == SHEET else source.read(name))
                for _ in range(padding_mib * (name == SHEET)):
                    member.write(b" " * 2**20)
    return changed.getvalue()


def streets(start, piece=b"", times=0):
    """A gzip file may be several in a row."""
    packed = gzip.compress(start) + gzip.compress(piece * (2**20 // max(1, len(piece)))) * times
    return add_city("town", file_of(packed, "town.graphml.gz"))


def instance(size, kind):
    rows = "".join(f"{node} {node} 0\n" for node in range(1, size + 1))
    return load(file_of(f"TYPE : TSP\nEDGE_WEIGHT_TYPE : {kind}\nNODE_COORD_SECTION\n{rows}", "tour.tsp"))


def solving(threads=None, **changes):
    return solve(day_with(**changes), iterations=1, threads=threads)


def fleet(types, **fields):
    return [{"id": f"van{number}", "start": "depot", **fields} for number in range(types)]


_MERGED = b'</sheetData><mergeCells><mergeCell ref="A2:XFD1048576"/></mergeCells>'
_FAR_APART = "".join(f'<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>' for row in range(2, 999)).encode()
_ENTITY = b'<!DOCTYPE a [<!ENTITY many "many">]>'
_ZONE = {"id": "saw", "polygon": [[0, -9], *([x, x % 2] for x in range(6000)), [6000, -9]]}

CASES = {
    "a huge scenario": (lambda: load(sparse_file("day.json", 3)), "256 MiB"),
    "an endless plan": (lambda: load_plan("/dev/zero"), "256 MiB"),
    "deep nesting": (lambda: load(file_of('{"name":' + "[" * 500 + "]" * 500 + "}")), "32 levels"),
    "millions of lists": (lambda: load_plan(file_of('{"routes":[' + "[]," * 4_000_000 + "[]]}")), "3,000,000 values"),
    "millions of faults": (lambda: load_plan(file_of('{"routes":[' + "1," * 4_000_000 + "1]}")), "3,000,000 values"),
    "a matrix of faults": (
        lambda: day_with(map={"matrix": {"ids": [], "km": [[True] * 2000] * 1000, "minutes": []}}),
        "km[0][0]: It must be a number",
    ),
    "a long name": (lambda: day_with(name="x" * 40_000), "32,767 characters"),
    "customers": (lambda: day_with(customers=[{}] * 50_001), "50,000 customers"),
    "depots": (lambda: day_with(depots=[{}] * 5001), "5,000 depots"),
    "vehicle types": (lambda: day_with(vehicles=[{}] * 5001), "5,000 types of vehicle"),
    "helper types": (lambda: day_with(helpers=[{}] * 1001), "1,000 types of helper"),
    "vehicles that must run": (lambda: day_with(van={"count": 100_000, "must_run": True}), "20,000 vehicles that must"),
    "kinds of load": (
        lambda: day_with(van={"capacities": (loads := dict.fromkeys(range(101), 1))}, a={"loads": loads}),
        "100 kinds of load",
    ),
    "corners": (lambda: day_with(no_fly_zones=[_ZONE]), "3,000 corners"),
    "parts of split orders": (
        partial(solving, van={"capacity": 1}, customers=spread(1000, demand=200, splittable=True)),
        "60,000 visits",
    ),
    "spare vehicles": (
        partial(solving, vehicles=fleet(1000, count=100_000), customers=spread(300)),
        "200,000 vehicles",
    ),
    "tables": (
        partial(
            solving,
            vehicles=[each | {"speed_kmh": 10 + number} for number, each in enumerate(fleet(900))],
            traffic={"profile": [{"start": 0, "main_roads": 0.5}]},
            customers=spread(2000),
        ),
        "The travel tables for 2,001 places need",
    ),
    "long routes": (
        partial(solving, vehicles=fleet(20, count=900, carries={"quad": 1}), customers=spread(900)),
        "`count`",
    ),
    "threads": (partial(solving, threads=256, van={"count": 500}, customers=spread(500)), "Lower the threads"),
    "a computed matrix": (partial(instance, 30_000, "CEIL_2D"), "8,000 places in a matrix"),
    "blank lines": (lambda: load(file_of("\n" * 200_000 + "x", "day.vrp")), "neither a scenario"),
    "a packed workbook": (lambda: read_table(workbook(padding_mib=130), "list.xlsx"), "128 MiB"),
    "merged cells": (lambda: read_table(workbook(b"</sheetData>", _MERGED), "list.xlsx"), "3,000,000 cells"),
    "cells far apart": (
        lambda: read_profile(workbook(b"</sheetData>", _FAR_APART + b"</sheetData>"), "speeds.xlsx"),
        "3,000,000 cells",
    ),
    "entities in a workbook": (
        lambda: read_table(workbook(b"<worksheet", _ENTITY + b"<worksheet"), "a.xlsx"),
        "damaged",
    ),
    "rows": (lambda: read_table(b"lat,lon\n" + b"1,2\n" * 200_000, "list.csv"), "100,000 filled rows"),
    "columns": (lambda: read_table(b"lat,lon\n" + b"1," * 20_000, "list.csv"), "16,384 columns"),
    "a huge street file": (lambda: add_city("town", sparse_file("town.graphml", 3)), "2,048 MiB"),
    "packed elements": (partial(streets, b"<graphml>", b"<a/>", 1000), "goes on and on"),
    "packed text": (partial(streets, b"<graphml><graph><node>", b"text", 3000), "goes on and on"),
    "entities in streets": (partial(streets, _ENTITY + b"<graphml/>"), "entity"),
    "sweep values": (lambda: read_axis(scenario(), "speed_factor", str(list(range(50_000)))[1:-1]), "1,000 at most"),
}


def _cap():
    """The cap comes on top of what the libraries have mapped, which differs from machine to machine."""
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (mapped + (MEMORY_CAP_GIB << 30),) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_CAP_S,) * 2)


if __name__ == "__main__":
    _cap()
    for case, (attempt, _) in CASES.items():
        try:
            attempt()
        except InputError as error:
            sys.stdout.write(json.dumps([case, str(error)]) + "\n")

"""Splits instance files into headers and numbers.

The vrplib library knows the layouts. Its own readers drop the node numbers and cut Solomon's decimals, which would
misread a file in silence, so the rows are read here.
"""

import math
import re
from dataclasses import dataclass

from vrplib.parse.parse_solomon import is_valid_solomon_instance
from vrplib.parse.parse_utils import text2lines
from vrplib.parse.parse_vrplib import group_specifications_and_sections, parse_specification

from coroute.errors import InputError

Rows = list[list[float]]

_ONE_TRIP = {"TSP", "ATSP", "CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW", "HFVRP", "MDVRP", "MDVRPTW"}
MULTI_TRIP = {"MTVRP", "MTVRPTW", "MTVRPTWR"}
_TYPES = _ONE_TRIP | MULTI_TRIP | {"PCVRP", "PCVRPTW"}
_REMARKS = {"NAME", "COMMENT", "TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "DISPLAY_DATA"}
_SHAPE = {"DIMENSION", "VEHICLES", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT", "NODE_COORD", "DEPOT"}
_NODE_FIGURES = {"DEMAND", "SERVICE_TIME", "TIME_WINDOW", "PRIZE", "RELEASE_TIME"}
_FLEET_LIMITS = {"CAPACITY", "DISTANCE", "VEHICLES_DEPOT", "VEHICLES_MAX_DURATION", "VEHICLES_MAX_DISTANCE"}
_FLEET_COSTS = {"VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST"}
_RELOADS = {"VEHICLES_RELOAD_DEPOT", "VEHICLES_MAX_RELOADS"}
_SUPPORTED = _RELOADS | _REMARKS | _SHAPE | _NODE_FIGURES | _FLEET_LIMITS | _FLEET_COSTS


@dataclass(frozen=True)
class Instance:
    """A file in VRPLIB's terms. Keys are in capitals, without `_SECTION`."""

    headers: dict[str, str]
    sections: dict[str, Rows]  # rows keep their leading node or vehicle number

    def count(self, key: str) -> int | None:
        if key not in self.headers:
            return None
        value = parse_number(self.headers[key], key)
        if not value.is_integer() or not 1 <= value <= 100_000:
            raise InputError(f'{key} must be a whole number from 1 to 100,000, not "{self.headers[key]}".')
        return int(value)

    def table(self, key: str, numbers: list[int], width: int | None) -> dict[int, list[float]]:
        """A section's rows by their leading number; exactly one for each of `numbers`. No `width` allows any."""
        table: dict[int, list[float]] = {}
        wanted = set(numbers)
        for first, *values in self.sections[key]:
            where = f"{key}_SECTION, the row that starts with {first:g}"
            if width is not None and len(values) != width:
                raise InputError(f"{where}: expected {width + 1} numbers, but found {len(values) + 1}.")
            if first in table or first not in wanted:
                raise InputError(f"{where}: that number is {'repeated' if first in table else 'out of range'}.")
            table[int(first)] = values
        if missing := wanted - table.keys():
            raise InputError(f"{key}_SECTION has no row {min(missing)}. Is the file cut short?")
        return table

    def column(self, key: str, numbers: list[int]) -> dict[int, float]:
        """A figure for each node or vehicle, from a section or from one header for all. Empty if there is neither."""
        if key in self.sections:
            return {number: row[0] for number, row in self.table(key, numbers, 1).items()}
        return dict.fromkeys(numbers, parse_number(self.headers[key], key)) if key in self.headers else {}


def parse_vrplib(text: str) -> Instance:
    lines = [_in_capitals(line) for line in text2lines(text)]
    lines = lines[: lines.index("EOF")] if "EOF" in lines else lines
    # The library wants the headers first, and takes "EOF" or "_SECTION" anywhere in a comment for the real thing.
    header_lines = [line for line in lines if re.match(r"[\w-]+\s*:", line) and not re.match(r"\w+_SECTION", line)]
    headers: dict[str, str] = {}
    for key, value in map(parse_specification, header_lines):
        if headers.get(key.upper(), str(value)) != str(value) and key.upper() not in _REMARKS - {"TYPE"}:
            raise InputError(f"the header {key.upper()} appears twice, with different values. Keep one.")
        headers[key.upper()] = str(value)
    if (kind := headers.get("TYPE", "CVRP").upper().partition(" ")[0]) not in _TYPES:
        raise InputError(f'instances of TYPE "{kind}" are not supported yet.')
    known = set(header_lines)
    body = [line for line in lines if line not in known]
    if body and "_SECTION" not in body[0]:
        raise InputError(f'"{body[0][:60]}" is neither a header like "CAPACITY : 100" nor the name of a section.')
    try:
        _, groups = group_specifications_and_sections(body)
    except (RuntimeError, ValueError):
        raise InputError("a section holds something other than rows of numbers.") from None
    sections: dict[str, Rows] = {}
    for title, *rows in groups:
        key = title.strip(" \t:").removesuffix("_SECTION")
        if key not in _SUPPORTED:
            raise InputError(f"{key}_SECTION is not supported yet.")
        if key in sections:
            raise InputError(f"{key}_SECTION appears twice. Keep one.")
        sections[key] = [numbers_in(row, f"{key}_SECTION") for row in rows]
    if unsupported := [key for key in headers if key not in _SUPPORTED]:
        raise InputError(f"the header {unsupported[0]} is not supported yet.")
    return Instance(headers, sections)


def parse_solomon(text: str) -> Instance:
    lines = text2lines(text)
    try:
        is_valid_solomon_instance([line.upper() for line in lines])
    except RuntimeError:
        raise InputError("a Solomon file has a name, a VEHICLE block, and then a CUSTOMER table.") from None
    fleet = lines[3].split()
    if len(fleet) != 2:
        raise InputError(f'expected the number of vehicles and their capacity, but found "{lines[3]}".')
    rows = [numbers_in(line, "the CUSTOMER table") for line in lines[6:]]
    if short := next((line for line, row in zip(lines[6:], rows, strict=True) if len(row) != 7), None):
        raise InputError(f'the CUSTOMER table, row "{" ".join(short.split())}": expected 7 numbers.')
    if not rows:
        raise InputError("the CUSTOMER table is empty. Its first row is the depot.")
    columns = {"NODE_COORD": (1, 3), "DEMAND": (3, 4), "TIME_WINDOW": (4, 6), "SERVICE_TIME": (6, 7)}
    sections = {key: [[row[0], *row[first:last]] for row in rows] for key, (first, last) in columns.items()}
    return Instance({"NAME": lines[0], "VEHICLES": fleet[0], "CAPACITY": fleet[1]}, sections | {"DEPOT": [rows[0][:1]]})


def _in_capitals(line: str) -> str:
    key, colon, value = line.partition(":")
    return key.upper() + colon + value


def numbers_in(line: str, where: str) -> list[float]:
    words = line.split()
    return [parse_number(word, f"{where}, the row that starts with {words[0]}") for word in words]


def parse_number(word: str, where: str) -> float:
    try:
        value = float(word)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise InputError(f'{where}: "{word}" is not a number.')
    return value

"""Pickup and delivery instances: the layouts of Li and Lim and of Sartori and Buriol, and the shipments in them."""

from typing import Any

from vrplib.parse.parse_utils import text2lines

from coroute.errors import InputError
from coroute.formats.instances.parsing import Instance, Rows, numbers_in, parse_number

PAIRS = "PAIRS"
"""The section that holds each node's pickup and delivery, of which one is 0."""

_COLUMNS = {"NODE_COORD": (1, 3), "DEMAND": (3, 4), "TIME_WINDOW": (4, 6), "SERVICE_TIME": (6, 7), PAIRS: (7, 9)}
_SARTORI_REMARKS = {"NAME", "LOCATION", "COMMENT", "TYPE", "DISTRIBUTION", "DEPOT", "TIME-WINDOW"}
_SARTORI_FIGURES = ("SIZE", "CAPACITY", "ROUTE-TIME")


def parse_li_lim(text: str) -> Instance:
    first, *lines = _lines(text)
    vehicles, capacity, *_ = first.split()  # the speed that follows is 0 in some files, and is never used
    return Instance({"TYPE": "PDPTW", "VEHICLES": vehicles, "CAPACITY": capacity}, _node_sections(lines))


def parse_sartori(text: str) -> Instance:
    lines = _lines(text)
    titles = [line.upper() for line in lines]
    if "NODES" not in titles or "EDGES" not in titles[titles.index("NODES") :]:
        raise InputError("a Sartori file has a NODES table and then an EDGES table. Is the file cut short?")
    nodes, edges = titles.index("NODES"), titles.index("EDGES")
    given = _sartori_headers(lines[:nodes])
    sections = _node_sections(lines[nodes + 1 : edges])
    size = len(sections[PAIRS])
    if parse_number(given["SIZE"], "SIZE") != size:
        raise InputError(f"SIZE is {given['SIZE']}, but the NODES table has {size} rows.")
    sections["EDGE_WEIGHT"] = [numbers_in(line, "the EDGES table") for line in lines[edges + 1 :]]
    if (found := sum(map(len, sections["EDGE_WEIGHT"]))) != size * size:
        raise InputError(f"the EDGES table has {found} numbers, but {size} nodes need {size * size}.")
    if "ROUTE-TIME" in given:
        hours = min(sections["TIME_WINDOW"])  # the depot's, as node 0
        hours[2] = min(hours[2], parse_number(given["ROUTE-TIME"], "ROUTE-TIME"))
    kept: dict[str, str] = {key: given[key] for key in ("NAME", "COMMENT", "CAPACITY") if key in given}
    return Instance({**kept, "TYPE": "PDPTW"}, sections)


def _lines(text: str) -> list[str]:
    lines = text2lines(text)
    return lines[:-1] if lines[-1].upper() in ("EOF", "-1") else lines


def _sartori_headers(lines: list[str]) -> dict[str, str]:
    headers: dict[str, str] = {}
    for line in lines:
        key, colon, value = (part.strip() for part in line.partition(":"))
        if not colon:
            raise InputError(f'"{line[:60]}" is not a header like "CAPACITY: 100".')
        if key.upper() not in _SARTORI_REMARKS.union(_SARTORI_FIGURES):
            raise InputError(f"the header {key} is not supported yet.")
        if key.upper() in headers:
            raise InputError(f"the header {key} appears twice. Keep one.")
        headers[key.upper()] = value
    if missing := [key for key in ("SIZE", "CAPACITY") if key not in headers]:
        raise InputError(f"a Sartori file needs the header {missing[0]}.")
    return headers


def _node_sections(lines: list[str]) -> dict[str, Rows]:
    rows = [numbers_in(line, "the table of nodes") for line in lines]
    if short := next((line for line, row in zip(lines, rows, strict=True) if len(row) != 9), None):
        raise InputError(f'the table of nodes, row "{" ".join(short.split())}": expected 9 numbers.')
    if not any(row[0] == 0 for row in rows):
        raise InputError("the table of nodes has no node 0, which is the depot.")
    sections = {key: [[row[0], *row[first:last]] for row in rows] for key, (first, last) in _COLUMNS.items()}
    return sections | {"DEPOT": [[0]]}


def shipments_of(instance: Instance, nodes: list[int], ends: dict[int, dict[str, Any]]) -> list[dict[str, Any]]:
    """A shipment for each pickup, under its number. `ends` has the place, window and service of each node."""
    pairs = instance.table(PAIRS, nodes, 2)
    demands = instance.column("DEMAND", nodes)
    shipments = []
    for node in ends:
        pickup, delivery = pairs[node]
        if bool(pickup) == bool(delivery):
            raise InputError(f"node {node} must name either its pickup or its delivery, with 0 for the other.")
        other = pickup or delivery
        if other not in ends:
            raise InputError(f"node {node} names node {other:g}, which the file does not have. Is the file cut short?")
        if pairs[int(other)] != ([0, node] if pickup else [node, 0]):
            raise InputError(f"node {node} names node {other:g}, which does not name it in return.")
        if demands[int(other)] != -demands[node]:
            raise InputError(f"the demands of node {node} and its partner {other:g} must add up to 0.")
        if delivery:
            both = {"pickup": ends[node], "delivery": ends[int(delivery)]}
            shipments.append({"id": str(node), "demand": demands[node], **both})
    return shipments

"""Says what a parsed instance means as a scenario."""

from collections import Counter
from typing import Any

from coroute import limits
from coroute.errors import InputError
from coroute.formats.instances.distances import computed_table, explicit_table
from coroute.formats.instances.pairs import PAIRS, shipments_of
from coroute.formats.instances.parsing import MULTI_TRIP, Instance

Fields = dict[str, Any]

_CUSTOMER_FIELDS = {"DEMAND": "demand", "PRIZE": "prize", "RELEASE_TIME": "ready"}
_VEHICLE_FIELDS = {
    "CAPACITY": "capacity",
    "DISTANCE": "max_route_min",  # VRPLIB counts the service times into it
    "VEHICLES_MAX_DURATION": "max_route_min",
    "VEHICLES_MAX_DISTANCE": "max_route_km",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "cost_per_km",
    "VEHICLES_MAX_RELOADS": "max_reloads",
}


def scenario_data(instance: Instance, fallback_name: str) -> Fields:
    nodes = _nodes(instance)
    limits.VISITS.require(len(nodes) - 1)
    where, positions = _map(instance, nodes)
    depots = _depots(instance, nodes)
    windows = instance.table("TIME_WINDOW", nodes, 2) if "TIME_WINDOW" in instance.sections else {}
    if not _is_tour(instance) and "DEMAND" not in instance.sections:
        raise InputError("there is no DEMAND_SECTION. Is the file cut short?")
    service = instance.column("SERVICE_TIME", nodes)
    ends = {
        node: {**positions[node], "window": windows.get(node), "service_min": service.get(node, 0)}
        for node in nodes
        if node not in depots
    }
    paired = PAIRS in instance.sections
    orders = shipments_of(instance, nodes, ends) if paired else _customers(instance, nodes, ends)
    return {
        "name": instance.headers.get("NAME") or fallback_name,
        "description": instance.headers.get("COMMENT", "").strip('"'),
        "map": where,
        "depots": [{"id": str(node), **positions[node]} for node in depots],
        "vehicles": _fleet(instance, depots, windows, len(orders)),
        "shipments" if paired else "customers": orders,
        "objective": "vehicles" if paired else "cost",
    }


def _customers(instance: Instance, nodes: list[int], ends: dict[int, Fields]) -> list[Fields]:
    columns = {field: column for key, field in _CUSTOMER_FIELDS.items() if (column := instance.column(key, nodes))}
    return [
        {"id": str(node), **end} | {field: column[node] for field, column in columns.items()}
        for node, end in ends.items()
    ]


def _kind(instance: Instance) -> str:
    return instance.headers.get("TYPE", "").upper().partition(" ")[0]


def _is_tour(instance: Instance) -> bool:
    return _kind(instance) in ("TSP", "ATSP")


def _nodes(instance: Instance) -> list[int]:
    """The file's node numbers."""
    size = instance.count("DIMENSION")
    nodes = sorted(int(row[0]) for row in instance.sections.get("NODE_COORD", ()))
    if not nodes and size is not None and "EDGE_WEIGHT" in instance.sections:
        return list(range(1, size + 1))
    if not nodes:
        raise InputError("it needs a NODE_COORD_SECTION, or a DIMENSION and an EDGE_WEIGHT_SECTION.")
    if size not in (None, len(nodes)):
        raise InputError(f"DIMENSION is {size}, but NODE_COORD_SECTION has {len(nodes)} rows. Is the file cut short?")
    return nodes


def _depots(instance: Instance, nodes: list[int]) -> list[int]:
    depots = [number for row in instance.sections.get("DEPOT", ()) for number in row if number != -1]
    known = set(nodes)
    if unknown := [number for number in depots if number not in known]:
        raise InputError(f"DEPOT_SECTION names node {unknown[0]:g}, which the file does not have.")
    limits.BASES.require(len(depots))
    return [int(number) for number in depots] or nodes[:1]


def _map(instance: Instance, nodes: list[int]) -> tuple[Fields, dict[int, Fields]]:
    """The map, and each node's position on it."""
    explicit = "EDGE_WEIGHT" in instance.sections
    kind = instance.headers.get("EDGE_WEIGHT_TYPE", "EXPLICIT" if explicit else "EUC_2D").upper()
    if kind == "EXPLICIT":
        table = explicit_table(instance, len(nodes))
    else:
        coordinates = instance.table("NODE_COORD", nodes, 3 if kind.endswith("3D") else 2)
        if kind == "EUC_2D":
            positions = {node: {"x": x, "y": y} for node, (x, y) in coordinates.items()}
            return {"plane": True, "rounding": _usual_rounding(instance)}, positions
        table = computed_table(kind, [coordinates[node] for node in nodes])
    rows = table.tolist()
    matrix = {"ids": [str(node) for node in nodes], "km": rows, "minutes": rows}
    return {"matrix": matrix}, {node: {"at": str(node)} for node in nodes}


def _usual_rounding(instance: Instance) -> str | None:
    if _kind(instance) in ("HFVRP", "PDPTW"):
        return None
    if _kind(instance).startswith("MDVRP"):
        return "thousandth"
    return "down_to_tenth" if "TIME_WINDOW" in instance.sections else "nearest"


def _fleet(instance: Instance, depots: list[int], windows: dict[int, list[float]], orders: int) -> list[Fields]:
    """Equal vehicles become one type, in the order of the file."""
    listed = max((len(rows) for key, rows in instance.sections.items() if key in _VEHICLE_FIELDS), default=0)
    free = 1 if _is_tour(instance) else max(1, orders)
    placed = instance.sections.get("VEHICLES_DEPOT") or instance.sections.get("VEHICLES_RELOAD_DEPOT") or []
    size = instance.count("VEHICLES") or listed or len(placed) or free
    numbers = list(range(1, size + 1))
    starts = instance.column("VEHICLES_DEPOT", numbers)
    if len(depots) > 1 and not starts:
        raise InputError("it has several depots, but no VEHICLES_DEPOT_SECTION to say where each vehicle starts.")
    columns = {field: column for key, field in _VEHICLE_FIELDS.items() if (column := instance.column(key, numbers))}
    # The mixed-fleet set stores its costs in hundredths.
    units = {"fixed_cost": 100, "cost_per_km": 100} if _kind(instance) == "HFVRP" else {}
    reload_at = _reload_depots(instance, numbers, depots)
    figures = {
        number: tuple((field, column[number] / units.get(field, 1)) for field, column in columns.items())
        for number in numbers
    }
    types = Counter((int(starts.get(number, depots[0])), reload_at[number], figures[number]) for number in numbers)
    return [
        {"id": f"type-{index}" if len(types) > 1 else "vehicle", "count": count, "start": str(start)}
        | {"shift": windows.get(start), "max_reloads": None, **dict(limits)}
        | ({"max_reloads": 0} if reloads is None else {"reload_at": reloads})
        for index, ((start, reloads, limits), count) in enumerate(types.items(), start=1)
    ]


def _reload_depots(instance: Instance, numbers: list[int], depots: list[int]) -> dict[int, tuple[str, ...] | None]:
    """Where each vehicle may reload: `None` for nowhere, and an empty tuple for its own depot."""
    key = "VEHICLES_RELOAD_DEPOT"
    if key in instance.sections:
        rows = instance.table(key, numbers, None)
    elif key in instance.headers:
        rows = {number: [depot] for number, depot in instance.column(key, numbers).items()}
    else:
        reloads = _kind(instance) in MULTI_TRIP or "VEHICLES_MAX_RELOADS" in instance.headers | instance.sections
        return dict.fromkeys(numbers, () if reloads else None)
    if unknown := [node for row in rows.values() for node in row if node not in depots]:
        raise InputError(f"{key} names node {unknown[0]:g}, which is not a depot.")
    return {number: tuple(str(int(node)) for node in row) or None for number, row in rows.items()}

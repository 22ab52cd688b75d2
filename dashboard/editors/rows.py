"""Adding, moving and deleting rows."""

from collections.abc import Collection, Sequence
from itertools import count
from statistics import fmean
from typing import Any

from coroute.drawing import counted
from coroute.errors import InputError
from coroute.formats.validation import parse
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Customer, Depot, Spot, Zone
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.travel import ground_for
from dashboard.editors.specs import PROFILE, ROADS, row_id, rows_of, with_rows
from dashboard.session import Desk, Selection

_NOUNS = {
    "customers": "customer",
    "shipments": "shipment",
    "depots": "depot",
    "vehicles": "vehicle",
    "helpers": "helper",
    "no_fly_zones": "zone",
    "hubs": "hub",
    "zones": "zone",
    "traffic.closed_areas": "closed area",
    ROADS: "closed road",
    PROFILE: "period",
}
_USUAL_FIELDS = ("service_min", "max_walk_m", "walk_cost_per_km", "demand")


def free_id(stem: str, *tables: Sequence[Any], start: int = 2) -> str:
    """`stem` itself if it is a whole word and free, or else with the first free number from `start`."""
    taken = {row.id for table in tables for row in table}
    if len(stem) > 1 and stem not in taken:
        return stem
    gap = " " if len(stem) > 1 else ""
    return next(name for number in count(start) if (name := f"{stem}{gap}{number}") not in taken)


def spot_of(scenario: Scenario, table: str, name: str) -> Spot:
    row = next(row for row in rows_of(scenario, table) if row.id == name)
    if isinstance(row, Shipment):
        return row.pickup.spot
    return Spot(*map(fmean, zip(*row.polygon, strict=True))) if isinstance(row, Zone) else row.spot  # type: ignore[arg-type]


def add_customer(desk: Desk, spot: Spot, address: str = "") -> None:
    """The new customer's order is like the last one's."""
    customers = desk.scenario.customers
    usual = {name: getattr(customers[-1], name) for name in _USUAL_FIELDS} if customers else {}
    new_id = free_id("c", desk.scenario.orders, start=len(customers) + 1)
    customer = parse(Customer, {"id": new_id, "address": address, **usual, **desk.scenario.map.position(spot)})
    desk.change("Add a customer", customers=[*customers, customer])
    desk.select(Selection(customers=(new_id,)))


def add_shipment(desk: Desk, pickup: Spot, delivery: Spot) -> None:
    """The new shipment is like the last one, but for its times and its price."""
    scenario, shipments = desk.scenario, desk.scenario.shipments
    fields: dict[str, Any] = {"pickup": scenario.map.position(pickup), "delivery": scenario.map.position(delivery)}
    for last in shipments[-1:]:
        for end in ("pickup", "delivery"):
            fields[end]["service_min"] = getattr(last, end).service_min
        fields |= {name: getattr(last, name) for name in ("demand", "passenger", "max_walk_m", "walk_cost_per_km")}
    new_id = free_id("s", scenario.orders, start=len(shipments) + 1)
    desk.change("Add a shipment", shipments=[*shipments, parse(Shipment, {"id": new_id, **fields})])
    desk.select(Selection(customers=(new_id,)))


def add_depot(desk: Desk, spot: Spot, name: str = "") -> None:
    scenario = desk.scenario
    depot = parse(
        Depot, {"id": free_id("depot", scenario.depots, scenario.hubs), "name": name, **scenario.map.position(spot)}
    )
    desk.change("Add a depot", depots=[*scenario.depots, depot], vehicles=scenario.vehicles or [_van(scenario, depot)])
    desk.select(Selection(depot=depot.id))


def add_vehicle(desk: Desk) -> None:
    """One more type, like the last one."""
    scenario = desk.scenario
    if not scenario.depots:
        raise InputError("A vehicle starts at a depot. Add a depot on the map first.")
    like = scenario.vehicles[-1] if scenario.vehicles else _van(scenario, scenario.depots[0])
    vehicle = like.model_copy(update={"id": free_id("van", scenario.vehicles, scenario.helpers), "count": 1})
    desk.change("Add a vehicle", vehicles=[*scenario.vehicles, vehicle])


def _van(scenario: Scenario, depot: Depot) -> Vehicle:
    return parse(Vehicle, {"id": free_id("van", scenario.helpers), "start": depot.id, "shift": ("08:00", "17:00")})


def add_helper(desk: Desk, preset: Helper) -> str:
    """Every vehicle carries one, which costs nothing unless it is used. Returns its id."""
    scenario = desk.scenario
    helper = preset.model_copy(update={"id": free_id(preset.id, scenario.vehicles, scenario.helpers)})
    vehicles = [parse(Vehicle, {**dict(each), "carries": {**each.carries, helper.id: 1}}) for each in scenario.vehicles]
    modes = scenario.modes.model_copy(update={helper.kind: True})
    desk.change(f"Add {helper.id}", helpers=[*scenario.helpers, helper], vehicles=vehicles, modes=modes)
    return helper.id


def move(desk: Desk, table: str, name: str, spot: Spot) -> None:
    """A closed road that bears its street's name takes that of the new one."""
    scenario, rows = desk.scenario, []
    for row in rows_of(scenario, table):
        if row.id == name:
            fields = dict(row) | scenario.map.position(spot)
            if table == ROADS and row.name == ground_for(scenario).label(row.spot):
                fields["name"] = ground_for(scenario).label(spot)
            row = parse(type(row), fields)
        rows.append(row)
    desk.save(f"Move {_NOUNS[table]} {name}", with_rows(scenario, table, rows))


def move_end(desk: Desk, shipment_id: str, end: str, spot: Spot) -> None:
    """`end` is "pickup" or "delivery"."""

    def moved(shipment: Shipment) -> Shipment:
        return parse(Shipment, dict(shipment) | {end: dict(getattr(shipment, end)) | desk.scenario.map.position(spot)})

    shipments = [moved(each) if each.id == shipment_id else each for each in desk.scenario.shipments]
    desk.change(f"Move the {end} of {shipment_id}", shipments=shipments)


def move_corner(desk: Desk, table: str, zone_id: str, corner: int, spot: Spot) -> None:
    def moved(zone: Zone) -> Zone:
        polygon = [(spot.x, spot.y) if index == corner else point for index, point in enumerate(zone.polygon)]
        return parse(Zone, dict(zone) | {"polygon": polygon})

    zones = [moved(zone) if zone.id == zone_id else zone for zone in rows_of(desk.scenario, table)]
    desk.save(f"Reshape {_NOUNS[table]} {zone_id}", with_rows(desk.scenario, table, zones))


def delete(desk: Desk, table: str, ids: Collection[str]) -> None:
    _delete(desk, [table], ids, _NOUNS[table])


def delete_selected(desk: Desk) -> None:
    chosen = desk.selection
    if chosen.customers:
        tables = order_tables(desk.scenario, chosen.customers)
        _delete(desk, tables, set(chosen.customers), _NOUNS[tables[0]] if len(tables) == 1 else "order")
    if chosen.depot:
        delete(desk, "depots", [chosen.depot])
    if part := chosen.part:
        delete(desk, part[0], [part[1]])


def order_tables(scenario: Scenario, ids: Collection[str]) -> list[str]:
    """Which of "customers" and "shipments" hold these orders."""
    wanted = set(ids)
    return [table for table in ("customers", "shipments") if any(row.id in wanted for row in getattr(scenario, table))]


def _delete(desk: Desk, tables: list[str], ids: Collection[str], noun: str) -> None:
    kept = {table: [row for row in rows_of(desk.scenario, table) if row_id(row) not in ids] for table in tables}
    if kept.get("depots") == [] and desk.scenario.vehicles:
        raise InputError("The vehicles need a depot. Move this one, or add another before you delete it.")
    what = f"{noun} {next(iter(ids))}" if len(ids) == 1 else counted(len(ids), noun)
    scenario, starts = desk.scenario, {vehicle.id: vehicle.start for vehicle in desk.scenario.vehicles}
    for table, rows in kept.items():
        scenario = with_rows(scenario, table, rows)
    desk.save(f"Delete {what}", scenario)
    for vehicle in desk.scenario.vehicles:
        if vehicle.start != starts[vehicle.id]:
            desk.notices.append(
                f"{vehicle.id} now starts at {desk.scenario.bases[vehicle.start].name or vehicle.start}."
            )
    desk.drafts = {cell: draft for cell, draft in desk.drafts.items() if cell.table not in kept or cell.row not in ids}
    desk.notices.append(f"Deleted {what}. Undo brings it back.")

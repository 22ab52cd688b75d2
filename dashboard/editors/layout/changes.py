"""Adding hubs, zones, closures and periods of the speed profile."""

from collections.abc import Sequence

from coroute.drawing.areas import AREAS
from coroute.formats.validation import parse
from coroute.model.places import Hub, Spot, Zone
from coroute.model.traffic import ClosedRoad, Speeds
from coroute.travel import ground_for
from dashboard.editors.rows import free_id
from dashboard.editors.specs import PROFILE, ROADS, rows_of, with_rows
from dashboard.session import Desk, Selection

_FIRST_PERIOD_MIN = 7 * 60


def add_hub(desk: Desk, spot: Spot, name: str = "") -> None:
    """The new hub works like the last one."""
    scenario = desk.scenario
    usual = scenario.hubs[-1].model_dump(include={"handling_min", "holds", "once_per_vehicle"}) if scenario.hubs else {}
    hub_id = free_id("hub", scenario.depots, scenario.hubs)
    hub = parse(Hub, {"id": hub_id, "name": name, **usual, **scenario.map.position(spot)})
    desk.change("Add a hub", hubs=[*scenario.hubs, hub])
    desk.select(Selection(part=("hubs", hub.id)))


def add_area(desk: Desk, table: str, corners: list[list[float]]) -> None:
    """A new access zone keeps out the vehicles that use the roads."""
    zones = rows_of(desk.scenario, table)
    zone = parse(Zone, {"id": free_id("area" if "." in table else "zone", zones), "polygon": corners})
    scenario = with_rows(desk.scenario, table, [*zones, zone])
    if table == "zones":
        vehicles = [
            each.model_copy(update={"barred_from": [*each.barred_from, zone.id]}) if each.network == "drive" else each
            for each in scenario.vehicles
        ]
        scenario = scenario.model_copy(update={"vehicles": vehicles})
    noun = AREAS[table].label.lower()
    desk.save(f"Draw {'an' if noun[0] in 'aeiou' else 'a'} {noun}", scenario)
    desk.select(Selection(part=(table, zone.id)))


def bar_from(desk: Desk, zone_id: str, vehicle_ids: Sequence[str]) -> None:
    """These vehicle types, and no others."""
    vehicles = []
    for vehicle in desk.scenario.vehicles:
        if (zone_id in vehicle.barred_from) != (vehicle.id in vehicle_ids):
            zones = [each for each in vehicle.barred_from if each != zone_id] + [zone_id] * (vehicle.id in vehicle_ids)
            vehicle = vehicle.model_copy(update={"barred_from": zones})
        vehicles.append(vehicle)
    desk.change(f"Change who is barred from {zone_id}", vehicles=vehicles)


def close_road(desk: Desk, spot: Spot, name: str = "") -> None:
    scenario = desk.scenario
    roads = scenario.traffic.closed_roads
    fields = {"id": free_id("road", roads), "name": name or ground_for(scenario).label(spot)}
    road = parse(ClosedRoad, fields | scenario.map.position(spot))
    desk.save("Close a road", with_rows(scenario, ROADS, [*roads, road]))
    desk.select(Selection(part=(ROADS, road.id)))


def add_period(desk: Desk) -> None:
    """An hour after the last, at the usual speeds."""
    profile = desk.scenario.traffic.profile
    start = profile[-1].start + 60 if profile else _FIRST_PERIOD_MIN
    desk.save("Add a period", with_rows(desk.scenario, PROFILE, [*profile, Speeds(start=start)]))


def set_profile(desk: Desk, label: str, profile: Sequence[Speeds]) -> None:
    desk.save(label, with_rows(desk.scenario, PROFILE, profile))
    desk.drafts = {cell: draft for cell, draft in desk.drafts.items() if cell.table != PROFILE}

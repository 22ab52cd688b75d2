"""A scenario's places and a plan's lines and marks, as the scripts in static/ draw them."""

from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import Any
from weakref import WeakKeyDictionary

from coroute.checker.report import Activity
from coroute.drawing import LOOKS, Units, clock, counted, duration, number, period, travel_legs
from coroute.drawing.areas import areas_of, closed_blocks
from coroute.drawing.hand_overs import Batch
from coroute.errors import InputError
from coroute.model.places import Customer, End, Hub, Spot
from coroute.model.plan import Stop
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from dashboard.map.sketch import Locate, locator
from dashboard.session import Reading
from dashboard.shelf import Parcel
from dashboard.text import name_of, route_name

Box = tuple[float, float, float, float]
_MOST_NAMES = 6
_ENDS = {None: None, "pickup": "pickup", "deliver": "delivery"}
_VERBS = {None: "", "pickup": "Picks up ", "deliver": "Drops off "}

_drawn: WeakKeyDictionary[Reading, Parcel] = WeakKeyDictionary()


def places_layer(scenario: Scenario, whole_map: Box) -> Parcel:
    locate, units = locator(scenario.map), Units.of(scenario)
    customers = [
        {"id": each.id, "label": name_of(each), "lines": _order(each, each, units), **_at(locate, each.spot)}
        for each in scenario.customers
    ]
    customers += [
        {
            "id": each.id,
            "end": end,
            "label": f"{word}: {name_of(each)}",
            "lines": _order(each, place, units),
            **_at(locate, place.spot),
        }
        for each in scenario.shipments
        for end, word, place in (("pickup", "Pickup", each.pickup), ("delivery", "Drop-off", each.delivery))
    ]
    depots = [
        {"id": each.id, "label": name_of(each), "lines": ["Depot"], **_at(locate, each.spot)}
        for each in scenario.depots
    ]
    hubs = [
        {"id": each.id, "label": each.name or each.id, "lines": [_hub(each)], **_at(locate, each.spot)}
        for each in scenario.hubs
    ]
    zones = [
        {
            "id": each.zone.id,
            "table": each.table,
            "label": each.label,
            "colour": each.look.colour,
            "corners": each.zone.polygon,
        }
        for each in areas_of(scenario)
    ]
    roads = [
        {"id": each.id, "label": each.name or each.id, "lines": ["Closed road"], **_at(locate, each.spot)}
        for each in scenario.traffic.closed_roads
    ]
    points = [locate(each.spot) for each in (*scenario.ends, *scenario.bases.values())]
    bounds = _bounds(points, whole_map, on_streets=scenario.map.kind == "streets")
    places = {"customers": customers, "depots": depots, "hubs": hubs, "zones": zones, "roads": roads}
    return Parcel.of(places | {"closed": _closed(scenario), "bounds": bounds})


def plan_layer(reading: Reading) -> Parcel:
    if reading not in _drawn:
        locate = locator(reading.scenario.map)
        layer = {
            "lines": list(_lines(reading, locate)),
            "stops": list(_stops(reading, locate)),
            "rendezvous": list(_rendezvous(reading, locate)),
            "hand_overs": list(_hand_overs(reading, locate)),
            "pauses": list(_pauses(reading, locate)),
            "served": [(order_id, _served(reading, order_id)) for order_id in reading.services_of],
            "left": list(_left(reading)),
        }
        _drawn[reading] = Parcel.of(layer)
    return _drawn[reading]


def _at(locate: Locate, spot: Spot) -> dict[str, float]:
    return dict(zip("xy", locate(spot), strict=True))


def _hub(hub: Hub) -> str:
    kind = "Hub that holds loads" if hub.holds else "Hub where both vehicles meet"
    return f"{kind}, {duration(hub.handling_min)} of handling" if hub.handling_min else kind


def _closed(scenario: Scenario) -> list[list[tuple[float, float]]]:
    """The map must still show closures that its streets cannot take, so that they can be moved or deleted."""
    try:
        return closed_blocks(scenario)
    except InputError:
        return []


def _order(order: Customer | Shipment, place: End, units: Units) -> list[str]:
    facts = [f"Load {number(order.demand)}", ", ".join(map(period, place.windows))]
    if order.max_walk_m:
        facts.append(f"walks up to {units.walk(order.max_walk_m)}")
    if order.prize is not None:
        facts.append(f"pays {units.money(order.prize)}")
    site = "" if place is order else place.name
    return [line for line in (site, place.address, " · ".join(filter(None, facts))) if line]


def _served(reading: Reading, order_id: str) -> dict[str, Any]:
    services = reading.services_of[order_id]
    first, ride = services[0], reading.describe_ride(order_id)
    hubs = [each.place for each in reading.report.hand_overs if each.order == order_id]
    ride += [f"Changes vehicle at {' and '.join(hubs)}"] * bool(hubs)
    return {
        "routes": list(dict.fromkeys(each.route for each in services)),
        "mode": first.mode,
        "drop_off_mode": services[-1].mode,
        "colour": reading.colours[first.route],
        "lines": [*(line for each in services for line in reading.describe(each)), *ride],
        "drop_off_colour": reading.colours[services[-1].route],
    }


def _left(reading: Reading) -> Iterator[tuple[str, dict[str, Any]]]:
    """The orders that our own fleet does not serve in full."""
    for each in reading.missed:
        yield each.id, {"fate": "unserved", "lines": ["Not served", each.message]}
    for each in reading.declined:
        yield each.id, {"fate": "declined", "lines": ["Declined", each.message]}
    for order_id in reading.report.plan.by_carrier:
        yield order_id, {"fate": "carrier", "lines": [reading.describe_carrier(order_id)]}


def _bounds(points: list[tuple[float, float]], whole_map: Box, *, on_streets: bool) -> Box:
    """Around the places, leaving out those far off the city, which would shrink it to a dot."""
    west, south, east, north = whole_map
    if on_streets:
        points = [(x, y) for x, y in points if west - 0.1 < x < east + 0.1 and south - 0.1 < y < north + 0.1]
    if len(set(points)) < 2:
        return whole_map
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _lines(reading: Reading, locate: Locate) -> Iterator[dict[str, Any]]:
    """One line for each route, each sortie and each customer's walk."""
    if reading.scenario.map.kind == "matrix":
        travel = (each for each in reading.report.activities if each.action == "travel")
        legs = [(each, [locate(each.origin), locate(each.destination)]) for each in travel]
    else:
        legs = [(leg.activity, leg.path) for leg in travel_legs(reading.scenario, reading.report)]
    for _, group in groupby(legs, key=lambda leg: _journey(leg[0])):
        activities, paths = zip(*group, strict=True)
        first, km = activities[0], sum(activity.km for activity in activities)
        length = reading.units.walk(km * 1000) if first.mode == "meet" else reading.units.distance(km)
        yield {
            "route": first.route,
            "mode": first.mode,
            "sortie": first.sortie,
            "helper": reading.journeys.helper_on(first.route, first.sortie),
            "colour": reading.colours[first.route] if first.mode == "door" else LOOKS[first.mode].colour,
            "label": f"{first.who}: {length}, {period((first.start, activities[-1].end))}",
            "path": [(round(x, 6), round(y, 6)) for path in paths for x, y in path],
            # For each leg, the stop that it leads to and the number of points up to there.
            "reached": list(zip((each.stop for each in activities), accumulate(map(len, paths)), strict=True)),
        }


def _journey(activity: Activity) -> object:
    return (
        activity.route,
        activity.mode,
        (activity.customer, activity.stop) if activity.mode == "meet" else activity.sortie,
    )


def _stops(reading: Reading, locate: Locate) -> Iterator[dict[str, Any]]:
    for index, route in enumerate(reading.routes):
        ends_at_depot = any(each.id == route.vehicle and each.end for each in reading.scenario.vehicles)
        for position, stop in enumerate(route.stops):
            visits = [visit for visit in stop.visits if not visit.at_hub]
            if not visits and (position == 0 or (ends_at_depot and position == len(route.stops) - 1)):
                continue
            meeting = any(visit.walk_m for visit in stop.visits)
            yield {
                "route": index,
                "stop": position,
                "colour": reading.colours[index],
                "meeting": meeting,
                "customer": visits[0].id if visits and not meeting else None,
                "end": _ENDS.get(visits[0].action) if visits else None,
                "label": f"{'Meeting point: ' if meeting else ''}{route_name(route)}, stop {position}",
                "lines": _stop_lines(reading, stop),
                **_at(locate, stop.spot),
            }


def _stop_lines(reading: Reading, stop: Stop) -> list[str]:
    names = [_VERBS[visit.action] + reading.name(visit.id) for visit in stop.visits if not visit.at_hub]
    if len(names) > _MOST_NAMES:
        names[_MOST_NAMES:] = [f"{len(names) - _MOST_NAMES} more"]
    lines = [stop.name, f"{clock(stop.arrive)}–{clock(stop.depart)}", ", ".join(names)]
    return [line for line in dict.fromkeys(lines) if line]


def _pauses(reading: Reading, locate: Locate) -> Iterator[dict[str, Any]]:
    """One mark for all that pause in one way at one place, as they do at a depot."""
    by_place: dict[tuple[str, Spot], list[Activity]] = {}
    for each in reading.report.activities:
        if each.action in ("break", "reload"):
            by_place.setdefault((each.action, each.origin), []).append(each)
    for (kind, spot), pauses in by_place.items():
        yield {
            "route": pauses[0].route,
            "routes": [each.route for each in pauses],
            "stop": pauses[0].stop,
            "kind": kind,
            "label": kind.capitalize(),
            "lines": [f"{each.who}, {period((each.start, each.end))}" for each in pauses],
            **_at(locate, spot),
        }


def _hand_overs(reading: Reading, locate: Locate) -> Iterator[dict[str, Any]]:
    """One mark for all at one place."""
    by_place: dict[Spot, list[Batch]] = {}
    for batch in reading.batches:
        hub = reading.scenario.bases[batch.hub] if batch.hub else None
        by_place.setdefault(hub.spot if hub else batch.spot, []).append(batch)
    for spot, here in by_place.items():
        first, lines = here[0], [batch.sentence for batch in here[:_MOST_NAMES]]
        selects: dict[str, Any] = {"route": first.receiver.route, "stop": first.receiver.stop}
        if first.hub:
            selects = {"part": ("hubs", first.hub)}
        elif len(here) == 1 and first.sortie is not None:
            selects = {"helper": first.what}
        yield {
            "routes": [side.route for batch in here for side in (batch.giver, batch.receiver)],
            "count": len(here),
            "selects": selects,
            "label": "Hand-over" if len(here) == 1 else counted(len(here), "hand-over"),
            "lines": lines + [f"And {len(here) - len(lines)} more"] * (len(here) > len(lines)),
            **_at(locate, spot),
        }


def _rendezvous(reading: Reading, locate: Locate) -> Iterator[dict[str, Any]]:
    for each in reading.report.activities:
        if each.mode != "door" and each.action in ("launch", "recover"):
            launch = each.action == "launch"
            yield {
                "route": each.route,
                "stop": each.stop,
                "mode": each.mode,
                "launch": launch,
                "selects": {"helper": each.who},
                "label": f"{'Launch' if launch else 'Rendezvous'}: {each.who}",
                "lines": [clock(each.start)],
                **_at(locate, each.origin),
            }

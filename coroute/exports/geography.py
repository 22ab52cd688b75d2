"""GeoJSON for GIS programs, and GPX for navigation devices."""

import json
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from coroute.checker.report import Report
from coroute.drawing import LOOKS, Leg, clock, travel_legs, vehicle_colour
from coroute.drawing.areas import areas_of, closed_blocks
from coroute.drawing.hand_overs import batches_of
from coroute.drawing.scenery import map_credit
from coroute.exports import leftovers
from coroute.exports.calls import Call
from coroute.exports.energy import CAVEAT, assumed_factors
from coroute.exports.itinerary import Line, itinerary, vehicle_label
from coroute.exports.tables import batch_record, load_record
from coroute.exports.wording import Wording, spell_loads
from coroute.formats.inert import NOT_IN_XML
from coroute.model.places import Spot
from coroute.model.plan import Explanation
from coroute.model.scenario import Scenario

Point = tuple[float, float]


def _ways(scenario: Scenario, report: Report) -> list[list[Leg]]:
    """The legs of each route, each sortie and each walk to or from a stop."""
    ways: dict[object, list[Leg]] = {}
    for number, leg in enumerate(travel_legs(scenario, report)):
        activity = leg.activity
        part = {"door": None, "meet": number}.get(activity.mode, activity.sortie)
        ways.setdefault((activity.route, activity.mode, part), []).append(leg)
    return list(ways.values())


def _joined(legs: Iterable[Leg]) -> list[Point]:
    points = [(round(x, 7), round(y, 7)) for leg in legs for x, y in leg.path]
    return points[:2] + [point for before, point in pairwise(points[1:]) if point != before]


def _feature(shape: str, coordinates: object, **properties: object) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}


def _point(spot: Spot, **properties: object) -> dict[str, Any]:
    return _feature("Point", (round(spot.x, 7), round(spot.y, 7)), **properties)


def plan_geojson(scenario: Scenario, report: Report) -> bytes:
    from shapely import Polygon
    from shapely.geometry.polygon import orient

    features = []
    for legs in _ways(scenario, report):
        first = legs[0].activity
        properties = {
            "kind": {"door": "route", "meet": "walk"}.get(first.mode, "sortie"),
            "vehicle": vehicle_label(report.plan.routes[first.route]),
            "who": first.who,
            "mode": first.mode,
            "km": round(sum(leg.activity.km for leg in legs), 6),
            "start": clock(first.start),
            "end": clock(legs[-1].activity.end),
            "stroke": vehicle_colour(first.route) if first.mode == "door" else LOOKS[first.mode].colour,
        }
        if first.mode == "meet":
            properties["id"] = first.customer
        features.append(_feature("LineString", _joined(legs), **properties))
    lines = itinerary(scenario, report)
    for line in {(line.route, line.stop): line for line in lines if not line.on_sortie}.values():
        times = {"arrive": clock(line.arrive), "depart": clock(line.end)}
        features.append(_point(line.spot, kind="stop", vehicle=line.vehicle, stop=line.stop, name=line.place, **times))
    features += [_pause_point(line) for line in lines if line.task in {"break", "reload"}]
    features += _order_points(scenario, report, lines)
    features += [_point(depot.spot, kind="depot", id=depot.id, name=depot.name) for depot in scenario.depots]
    features += [_point(hub.spot, kind="hub", id=hub.id, name=hub.name) for hub in scenario.hubs]
    for batch in batches_of(scenario, report):
        times = {"given": clock(batch.giver.time), "taken": clock(batch.receiver.time)}
        features.append(_point(batch.spot, kind="hand_over", **batch_record(batch), **times))
    for area in areas_of(scenario):
        ring = list(orient(Polygon(area.zone.polygon)).exterior.coords)
        barred = {"barred": ", ".join(area.barred)} if area.table == "zones" else {}
        features.append(
            _feature("Polygon", [ring], kind=area.look.kind, id=area.zone.id, name=area.zone.name, **barred)
        )
    features += [_feature("LineString", block, kind="closed_road") for block in closed_blocks(scenario)]
    collection = {"type": "FeatureCollection", "name": scenario.name, "attribution": map_credit(scenario)}
    factors = {mover: energy._asdict() for mover, energy in assumed_factors(scenario, report.plan).items()}
    figures = {"kpis": report.kpis.model_dump(mode="json"), "energy_assumptions": {"note": CAVEAT, "factors": factors}}
    return json.dumps({**collection, **figures, "features": features}, ensure_ascii=False).encode()


def _pause_point(line: Line) -> dict[str, Any]:
    about: dict[str, object] = {"vehicle": line.vehicle, "stop": line.stop, "trip": line.trip}
    about |= {"start": clock(line.start), "end": clock(line.end), **load_record("aboard", line.aboard)}
    if line.task == "reload":
        about["orders"] = ", ".join(call.order.id for call in line.loaded)
    return _point(line.spot, kind=line.task, **about)


def _order_points(scenario: Scenario, report: Report, lines: list[Line]) -> Iterator[dict[str, Any]]:
    """In the scenario's order: a point for each visit, and for each end of what our own fleet does not serve."""
    visits: dict[str, list[dict[str, Any]]] = {}
    for line in lines:
        if line.call:
            visits.setdefault(line.call.order.id, []).append(_visit_point(line, line.call))
    rests = {
        each.order.id: each
        for each in (*leftovers.for_carrier(scenario, report), *leftovers.unserved(scenario, report))
    }
    for order in scenario.orders:
        yield from visits.get(order.id, [])
        if order.id in visits and order.id not in rests:
            continue
        rest = rests.get(order.id) or leftovers.Leftover(order, 1.0, Explanation(id=order.id, reason="", message=""))
        about = {"id": order.id, "name": order.name, "share": rest.share, "prize": rest.prize}
        about |= load_record("load", rest.loads)
        if rest.why:
            about |= {"kind": "unserved", "why": rest.why.message, "taken_at": rest.why.price}
        else:
            about |= {"kind": "carrier", "carrier_cost": rest.carrier_cost}
        if rest.pickup:
            # Loads and money stand at the destination alone, so that they add up.
            named = {key: about[key] for key in ("kind", "id", "name")}
            yield _point(rest.pickup.spot, **named, address=rest.pickup.address, action="pickup")
            about["action"] = "drop_off"
        yield _point(rest.destination.spot, **about, address=rest.destination.address)


def _visit_point(line: Line, call: Call) -> dict[str, Any]:
    order, visit = call.order, call.visit
    about = {"id": order.id, "name": order.name, "address": call.place.address, "share": visit.share}
    about |= load_record("load", call.loads) | load_record("returns", call.returns)
    about |= {"vehicle": line.vehicle, "who": line.who, "mode": line.mode, "trip": line.trip}
    about |= {"start": clock(line.start), "late_min": round(visit.late_min, 6)}
    if order.prize is not None and line.task != "pickup":
        about["prize"] = visit.share * order.prize
    return _point(call.place.spot, kind="customer" if line.task == "deliver" else line.task, **about)


def plan_gpx(scenario: Scenario, report: Report) -> bytes:
    """Waypoints for visits and hand-overs, a route of stops for each vehicle, and a track for each one and sortie."""
    gpx = Element("gpx", version="1.1", creator="Coroute", xmlns="http://www.topografix.com/GPX/1/1")
    _describe(SubElement(gpx, "metadata"), name=scenario.name, desc=map_credit(scenario))
    lines = itinerary(scenario, report)
    wording = Wording(lines)
    for line in lines:
        if call := line.call:
            details = [f"{clock(line.start)}, {line.who}", wording.sentence(line), f"Load {spell_loads(call.loads)}"]
            details += [*wording.remarks(line), call.place.address, call.order.note]
            _describe(
                _place(gpx, "wpt", line.spot.x, line.spot.y),
                name=call.name + {"pickup": " (pickup)", "drop_off": " (drop-off)"}.get(line.task, ""),
                desc=". ".join(filter(None, details)),
                type=line.mode,
            )
    for batch in wording.hand_overs:
        orders = ", ".join(order.id for order in batch.orders)
        _describe(
            _place(gpx, "wpt", batch.spot.x, batch.spot.y),
            name=f"Hand-over: {batch.giver.who} to {batch.receiver.who}",
            desc=". ".join(filter(None, (batch.sentence, orders))),
            type="hand_over",
        )
    stops: dict[str, dict[int | None, list[Line]]] = {}
    for line in lines:
        if not line.on_sortie:
            stops.setdefault(line.vehicle, {}).setdefault(line.stop, []).append(line)
    for vehicle, tasks_by_stop in stops.items():
        route = _describe(SubElement(gpx, "rte"), name=vehicle)
        for number, tasks in tasks_by_stop.items():
            _describe(
                _place(route, "rtept", tasks[0].spot.x, tasks[0].spot.y),
                name=f"{number} {tasks[0].place}".strip(),
                desc="; ".join(
                    ". ".join([f"{clock(task.start)} {wording.sentence(task)}", *wording.remarks(task)])
                    for task in tasks
                ),
            )
    for legs in _ways(scenario, report):
        first = legs[0].activity
        if first.mode != "meet":
            name = first.who if first.mode == "door" else f"{first.who}, {clock(first.start)}"
            segment = SubElement(_describe(SubElement(gpx, "trk"), name=name, type=first.mode), "trkseg")
            for lon, lat in _joined(legs):
                _place(segment, "trkpt", lon, lat)
    indent(gpx)
    return tostring(gpx, encoding="utf-8", xml_declaration=True)


def _place(parent: Element, tag: str, lon: float, lat: float) -> Element:
    return SubElement(parent, tag, lat=f"{lat:.7f}", lon=f"{lon:.7f}")


def _describe(element: Element, **texts: str) -> Element:
    for tag, text in texts.items():
        if text:
            SubElement(element, tag).text = NOT_IN_XML.sub("", text)
    return element

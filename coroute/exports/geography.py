"""GeoJSON for GIS programs, and GPX for navigation devices."""

import json
from collections.abc import Iterable
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from coroute.checker.report import Report
from coroute.drawing import LOOKS, Leg, clock, travel_legs, vehicle_colour
from coroute.drawing.scenery import map_credit
from coroute.exports.itinerary import Line, itinerary, vehicle_label
from coroute.exports.spreadsheets import NOT_IN_XML
from coroute.exports.wording import Wording
from coroute.model.places import Spot
from coroute.model.scenario import Scenario

Point = tuple[float, float]


def _ways(scenario: Scenario, report: Report) -> list[list[Leg]]:
    """The legs of each route, each sortie and each customer's walk."""
    ways: dict[object, list[Leg]] = {}
    for leg in travel_legs(scenario, report):
        activity = leg.activity
        part = {"door": None, "meet": activity.customer}.get(activity.mode, activity.sortie)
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
        features.append(_feature("LineString", _joined(legs), **properties))
    lines = itinerary(scenario, report)
    for line in {(line.route, line.stop): line for line in lines if not line.on_sortie}.values():
        times = {"arrive": clock(line.arrive), "depart": clock(line.end)}
        features.append(_point(line.spot, kind="stop", vehicle=line.vehicle, stop=line.stop, name=line.place, **times))
    served = {line.customer.id: line for line in lines if line.customer}
    reasons = {each.id: each.message for each in report.plan.unserved}
    for customer in scenario.customers:
        about: dict[str, object] = {
            "id": customer.id,
            "name": customer.name,
            "address": customer.address,
            "load": customer.demand,
        }
        if visit := served.get(customer.id):
            about |= {"vehicle": visit.vehicle, "who": visit.who, "mode": visit.mode, "start": clock(visit.start)}
        else:
            about["why"] = reasons.get(customer.id, "")
        features.append(_point(customer.spot, kind="customer" if visit else "unserved", **about))
    features += [_point(depot.spot, kind="depot", id=depot.id, name=depot.name) for depot in scenario.depots]
    for zone in scenario.no_fly_zones:
        ring = list(orient(Polygon(zone.polygon)).exterior.coords)
        features.append(_feature("Polygon", [ring], kind="no_fly_zone", id=zone.id, name=zone.name))
    collection = {"type": "FeatureCollection", "name": scenario.name, "attribution": map_credit(scenario)}
    collection_with_figures = {**collection, "kpis": report.kpis.model_dump(mode="json"), "features": features}
    return json.dumps(collection_with_figures, ensure_ascii=False).encode()


def plan_gpx(scenario: Scenario, report: Report) -> bytes:
    """Waypoints for the deliveries, a route of stops for each vehicle, and a track for each vehicle and sortie."""
    gpx = Element("gpx", version="1.1", creator="Coroute", xmlns="http://www.topografix.com/GPX/1/1")
    _describe(SubElement(gpx, "metadata"), name=scenario.name, desc=map_credit(scenario))
    lines = itinerary(scenario, report)
    wording = Wording(lines)
    for line in lines:
        if line.customer:
            details = (f"{clock(line.start)}, {line.who}", line.customer.address, line.customer.note)
            _describe(
                _place(gpx, "wpt", line.spot.x, line.spot.y),
                name=line.customer.name or line.customer.id,
                desc=". ".join(filter(None, details)),
                type=line.mode,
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
                desc="; ".join(f"{clock(task.start)} {wording.sentence(task)}" for task in tasks),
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

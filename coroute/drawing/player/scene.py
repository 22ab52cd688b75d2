"""A plan as the data that the player animates. Times are seconds from the plan's start, as the GPU needs them small."""

from dataclasses import asdict, dataclass
from math import hypot
from typing import Any

import numpy as np
import shapely

from coroute.checker.report import Report
from coroute.drawing import looks
from coroute.drawing.areas import areas_of, closed_blocks
from coroute.drawing.frame import Frame, frame_around
from coroute.drawing.hand_overs import Batch, batches_of
from coroute.drawing.headline import is_for_profit, key_figures, profit, saving
from coroute.drawing.legs import Leg, Point
from coroute.drawing.scenery import Scenery, scenery
from coroute.drawing.units import Units
from coroute.model.scenario import Scenario

_METRES_PER_DEGREE = 111_320
_PLANE_DEGREES = 0.05  # a plane of any size is shown as a district on the equator
_FEWEST_ARC_POINTS, _MOST_ARC_POINTS = 7, 25
_POINTS_FOR_ARCS = 25_000  # in all; thousands of flights are each only a few pixels long
_POINTS_FOR_TRACKS = 30_000  # in all, as far as the coarsest tolerance allows
_TOLERANCES_M = (1, 3, 6, 12)
_PAUSES = {"break": "on a break", "reload": "reloading"}


@dataclass(frozen=True)
class Playback:
    """JSON for the player, in two parts, since the scenery is large and outlasts a plan."""

    scene: dict[str, Any]
    scenery: dict[str, Any]


def playback(scenario: Scenario, report: Report, legs: list[Leg]) -> Playback:
    """`legs` are the report's travel legs. The map is streets or a plane."""
    places = [(place.spot.x, place.spot.y) for place in (*scenario.bases.values(), *scenario.ends)]
    frame = frame_around([point for leg in legs for point in leg.path] or places, scenario.map.kind == "streets")
    stage = _Stage(frame, min((activity.start for activity in report.activities), default=0.0))
    backdrop = scenery(scenario, frame.grown(4))
    plan, units = report.plan, Units.of(scenario)
    headline = saving(plan, units) or (profit(plan, units) if is_for_profit(scenario) else None)
    scene = {
        "title": scenario.name,
        "headline": asdict(headline or key_figures(plan, units)[0]),
        "startMin": stage.start_min,
        "seconds": stage.second(max((activity.end for activity in report.activities), default=0.0)),
        "bounds": [stage.place((frame.west, frame.south)), stage.place((frame.east, frame.north))],
        "looks": {mode: asdict(look) for mode, look in looks.LOOKS.items()},
        "depotIcon": looks.DEPOT_ICON,
        "hubIcon": looks.HUB_ICON,
        "handOverIcon": looks.HAND_OVER_ICON,
        "colours": {
            name.lower(): getattr(looks, name)
            for name in ("INK", "LAND", "STREET", "WATER", "PARK", "UNSERVED", "HAND_OVER", "CLOSED")
        },
        "movers": _movers(stage, scenario, report, legs),
        "customers": _customers(stage, scenario, report),
        "allOptional": is_for_profit(scenario),
        "pickups": _pickups(stage, scenario, report),
        "depots": [
            {"name": each.name or each.id, "at": stage.place((each.spot.x, each.spot.y))} for each in scenario.depots
        ],
        "hubs": [{"name": f"Hub: {each.name or each.id}", "at": stage.place(each.spot[:2])} for each in scenario.hubs],
        "handOvers": [_hand_over(stage, batch) for batch in batches_of(scenario, report)],
        "zones": [
            {"name": area.label, "ring": [stage.place(point) for point in area.zone.polygon], **asdict(area.look)}
            for area in areas_of(scenario)
        ],
        "closed": closed_blocks(scenario),
        "meetingPoints": [stage.place(point) for point in _meeting_points(report)],
        "ceilingM": stage.ceiling_m,
        "credit": backdrop.credit,
        "schematic": backdrop.schematic,
    }
    return Playback(scene, _scenery_json(backdrop))


@dataclass(frozen=True)
class _Stage:
    frame: Frame
    start_min: float

    def second(self, minutes: float) -> float:
        return round((minutes - self.start_min) * 60, 1)

    def place(self, point: Point) -> list[float]:
        x, y = point
        if not self.frame.on_streets:
            scale = _PLANE_DEGREES / max(self.frame.width, self.frame.height)
            x, y = (x - self.frame.west) * scale, (y - self.frame.south) * scale
        return [round(x, 6), round(y, 6)]

    def metres(self, span: float) -> float:
        """From a span in the frame's own units."""
        degrees = span if self.frame.on_streets else span * _PLANE_DEGREES / max(self.frame.width, self.frame.height)
        return degrees * _METRES_PER_DEGREE

    @property
    def ceiling_m(self) -> float:
        """The top of the highest arc. Real altitudes would not show at a city's scale."""
        return round(self.metres(max(self.frame.width, self.frame.height)) * 0.07)


def _movers(stage: _Stage, scenario: Scenario, report: Report, legs: list[Leg]) -> list[dict[str, Any]]:
    """One for each vehicle, sortie and walking customer, on show from its first activity to its last."""
    movers: dict[object, dict[str, Any]] = {}
    icons = [looks.vehicle_icon(scenario, route) for route in report.plan.routes]
    by_activity = {id(leg.activity): leg for leg in legs}
    flights = sum(leg.activity.mode == "drone" for leg in legs)
    arc_points = max(_FEWEST_ARC_POINTS, min(_MOST_ARC_POINTS, _POINTS_FOR_ARCS // max(1, flights)))
    tracks = _tracks(stage, [leg for leg in legs if leg.activity.mode != "drone"])
    for activity in report.activities:
        mode = activity.mode
        part = {"door": None, "meet": id(activity)}.get(mode, activity.sortie)
        colour = looks.vehicle_colour(activity.route) if mode == "door" else looks.LOOKS[mode].colour
        mover = movers.setdefault(
            (activity.route, mode, part),
            {"name": activity.who, "mode": mode, "colour": colour, "from": stage.second(activity.start), "legs": []},
        )
        mover["icon"] = icons[activity.route] if mode == "door" else looks.LOOKS[mode].icon
        mover["until"] = stage.second(activity.end)
        if pause := _PAUSES.get(activity.action):
            mover.setdefault("pauses", []).append([stage.second(activity.start), mover["until"], pause])
        if leg := by_activity.get(id(activity)):
            mover["legs"].append(_arc(stage, leg, arc_points) if mode == "drone" else tracks[id(leg)])
    return [mover for mover in movers.values() if mover["legs"]]


def _tracks(stage: _Stage, legs: list[Leg]) -> dict[int, dict[str, Any]]:
    """By each leg's `id`. Every point is drawn in every frame, so a large day does without the slightest bends."""
    tracks = [(leg.path, leg.times) for leg in legs]
    if sum(len(path) for path, _ in tracks) > _POINTS_FOR_TRACKS:
        lines = [shapely.linestrings(np.column_stack(track)) for track in tracks]  # the time is the third axis
        for metres in _TOLERANCES_M:
            simpler = shapely.simplify(lines, metres / stage.metres(1), preserve_topology=False)
            if shapely.get_num_coordinates(simpler).sum() <= _POINTS_FOR_TRACKS:
                break
        kept = (shapely.get_coordinates(line, include_z=True) for line in simpler)
        tracks = [(points[:, :2].tolist(), points[:, 2].tolist()) for points in kept]
    return {id(leg): _track(stage, *track) for leg, track in zip(legs, tracks, strict=True)}


def _track(stage: _Stage, path: list[Point], times: list[float]) -> dict[str, Any]:
    return {"path": [[*stage.place(point), 0] for point in path], "times": [stage.second(time) for time in times]}


def _arc(stage: _Stage, leg: Leg, points: int) -> dict[str, Any]:
    """The leg lifted into an arc that keeps its corners around no-fly zones."""
    start, end, corner_times = leg.activity.start, leg.activity.end, leg.times
    if end <= start:
        return _track(stage, leg.path, corner_times)
    times = np.union1d(corner_times[1:-1], np.linspace(start, end, points))
    xs, ys = (np.interp(times, corner_times, axis).tolist() for axis in zip(*leg.path, strict=True))
    track = _track(stage, list(zip(xs, ys, strict=True)), times.tolist())
    span = hypot((xs[-1] - xs[0]) * stage.frame.squeeze, ys[-1] - ys[0])
    top_m = min(stage.ceiling_m, 0.35 * stage.metres(span))
    for point, share in zip(track["path"], ((times - start) / (end - start)).tolist(), strict=True):
        point[2] = round(top_m * 4 * share * (1 - share), 1)
    return track


def _hand_over(stage: _Stage, batch: Batch) -> dict[str, Any]:
    """On show while a hub holds the loads, or else at the meeting."""
    return {
        "name": batch.sentence,
        "caption": f"{batch.what}: {batch.giver.who} → {batch.receiver.who}",
        "at": stage.place(batch.spot[:2]),
        "from": stage.second((batch.receiver if batch.meeting else batch.giver).time),
        "second": stage.second(batch.receiver.time),
        "colour": looks.HAND_OVER,
    }


def _meeting_points(report: Report) -> list[Point]:
    kerbs = {(each.route, each.stop): each.destination[:2] for each in report.activities if each.mode == "door"}
    return sorted({kerbs[each.route, each.stop] for each in report.activities if each.mode == "meet"})


def _customers(stage: _Stage, scenario: Scenario, report: Report) -> list[dict[str, Any]]:
    walking = {activity.customer for activity in report.activities if activity.mode == "meet"}
    in_order = sorted(
        report.activities, key=lambda activity: activity.start
    )  # a split order is done with its last part
    served = {activity.customer: activity for activity in in_order if activity.action in {"serve", "deliver"}}
    carried = set(report.plan.by_carrier)
    doors = [*(each.spot for each in scenario.customers), *(each.delivery.spot for each in scenario.shipments)]
    customers = []
    for customer, door in zip(scenario.orders, doors, strict=True):
        entry: dict[str, Any] = {"name": customer.name or customer.id, "at": stage.place((door.x, door.y))}
        if visit := served.get(customer.id):
            mode = "meet" if customer.id in walking else visit.mode
            colour = looks.vehicle_colour(visit.route) if mode == "door" else looks.LOOKS[mode].colour
            entry |= {"mode": mode, "colour": colour, "by": visit.who, "second": stage.second(visit.start)}
        elif customer.id in carried:
            entry |= {"mode": "carrier", "colour": looks.LOOKS["carrier"].colour, "by": "the carrier", "second": 0}
        customers.append(entry)
    return customers


def _pickups(stage: _Stage, scenario: Scenario, report: Report) -> list[dict[str, Any]]:
    shipments = {shipment.id: shipment for shipment in scenario.shipments}
    return [
        {
            "name": f"Pickup of {shipment.name or shipment.id}",
            "at": stage.place(shipment.pickup.spot[:2]),
            "mode": "door",
            "colour": looks.vehicle_colour(each.route),
            "by": each.who,
            "second": stage.second(each.start),
        }
        for each in report.activities
        if each.action == "pickup" and (shipment := shipments.get(each.customer or ""))
    ]


def _scenery_json(backdrop: Scenery) -> dict[str, Any]:
    return {
        "footways": backdrop.footways,
        "streets": backdrop.streets,
        "mainStreets": backdrop.main_streets,
        "water": backdrop.water,
        "parks": backdrop.parks,
    }

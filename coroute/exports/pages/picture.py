"""A flat map in pixels, for the template that draws it as SVG. Unlike the playback, it prints."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from math import atan2, cos, degrees, dist, radians, sin

from coroute.drawing import HAND_OVER, LOOKS, UNSERVED, Leg, vehicle_colour
from coroute.drawing.areas import AreaLook, areas_of, closed_blocks
from coroute.drawing.frame import Frame, frame_around
from coroute.drawing.hand_overs import Batch
from coroute.drawing.legs import Point
from coroute.drawing.scenery import Scenery, scenery
from coroute.exports.calls import ends_of, name_of
from coroute.exports.itinerary import Line
from coroute.model.places import Spot
from coroute.model.plan import Mode, Plan
from coroute.model.scenario import Scenario

_ARROW_GAP_PX = 130
_NAME_GAP_PX = 95
_MOST_NUMBERED = 120
_BADGE_PX = 17
_FEWEST_IN_A_DISTRICT = 5
_WIDE_DEGREES = 0.025  # of latitude: about 3 km
_LETTER_PX = 5.5


@dataclass(frozen=True)
class Stroke:
    path: str
    colour: str
    mode: Mode


@dataclass(frozen=True)
class Mark:
    x: float
    y: float
    colour: str
    title: str = ""
    text: str = ""
    angle: float = 0.0
    shift: Point = (0.0, 0.0)  # of a badge that would hide another


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    areas: dict[str, str]  # SVG paths of "water" and "parks"
    zones: dict[AreaLook, str]
    closed: str
    footways: str
    streets: str
    main_streets: str
    street_names: list[Mark]
    strokes: list[Stroke]
    arrows: list[Mark]
    homes: list[Mark]  # customers who are not served at a stop's door
    unserved: list[Mark]
    by_carrier: list[Mark]
    stops: list[Mark]
    depots: list[Mark]
    hubs: list[Mark]
    hand_overs: list[Mark]
    credit: str
    schematic: bool


@dataclass(frozen=True)
class _Paper:
    frame: Frame
    height: int

    def pixel(self, point: Sequence[float]) -> Point:
        scale = self.height / self.frame.height
        x, y = (point[0] - self.frame.west) * self.frame.squeeze, self.frame.north - point[1]
        return round(x * scale, 1), round(y * scale, 1)

    def path(self, lines: Iterable[Sequence[Sequence[float]]], close: str = "") -> str:
        pixels = ([pixel for pixel, _ in groupby(map(self.pixel, line))] for line in lines)
        return "".join("M" + " ".join(f"{x:g} {y:g}" for x, y in line) + close for line in pixels if len(line) > 1)

    def mark(self, spot: Spot, colour: str, title: str, text: str = "") -> Mark:
        return Mark(*self.pixel((spot.x, spot.y)), colour, title, text)


def draw(
    scenario: Scenario,
    lines: list[Line],
    legs: list[Leg],
    *,
    size_px: tuple[int, int],
    whole_plan: Plan | None = None,
    letters: dict[str, str] | None = None,
) -> Picture | None:
    """None if there is nothing to place, as on a matrix."""
    carried = set(whole_plan.by_carrier) if whole_plan else set()
    left = {each.id for each in whole_plan.unserved} | carried if whole_plan else set()
    served = {line.call.order.id for line in lines if line.call} - left
    missed = [
        (order, end) for order in scenario.orders if whole_plan and order.id not in served for end in ends_of(order)
    ]
    points = [point for leg in legs for point in leg.path]
    # A stray order far off would shrink the routes to a dot, so only work that was weighed widens the frame.
    points += [(end.spot.x, end.spot.y) for order, end in missed if not legs or not order.must_be_served]
    if scenario.map.kind == "matrix" or not points:
        return None
    width, height = size_px
    frame = frame_around(points, scenario.map.kind == "streets").grown(1.14, width / height)
    paper = _Paper(frame if whole_plan else _district(frame, lines), height)
    backdrop = scenery(scenario, paper.frame)
    stops = {(line.route, line.stop): line for line in lines if line.stop is not None}
    at_depots = {(line.route, line.stop) for line in lines if line.task in {"start", "end", "reload"}}
    numbered = len(stops) <= _MOST_NUMBERED
    depots, hubs = (
        [paper.mark(each.spot, "", each.name or each.id) for each in bases if paper.frame.holds(*each.spot[:2])]
        for bases in (scenario.depots, scenario.hubs)
    )
    taken = [(base.x, base.y) for base in (*depots, *hubs)]
    stop_marks = [
        _clear_of(
            taken, paper.mark(line.spot, vehicle_colour(line.route), line.place, str(line.stop) if numbered else "")
        )
        for key, line in stops.items()
        if key not in at_depots
    ]
    homes = [
        _clear_of(
            taken,
            paper.mark(call.place.spot, LOOKS[line.mode].colour, call.name, (letters or {}).get(call.order.id, "")),
        )
        for line in lines
        if (call := line.call) and line.mode != "door"
    ]
    return Picture(
        width,
        height,
        areas={
            "water": paper.path((ring for rings in backdrop.water for ring in rings), "Z"),
            "parks": paper.path((ring for rings in backdrop.parks for ring in rings), "Z"),
        },
        zones=_zones(paper, scenario, flying=bool(whole_plan) or any(line.mode == "drone" for line in lines)),
        closed=paper.path(closed_blocks(scenario)),
        footways=paper.path(backdrop.footways),
        streets=paper.path(backdrop.streets),
        main_streets=paper.path(backdrop.main_streets),
        street_names=_street_names(paper, width, backdrop),
        strokes=_strokes(paper, legs),
        arrows=_arrows(paper, [leg for leg in legs if leg.activity.mode == ("door" if at_depots else "walker")])
        if numbered or not whole_plan
        else [],
        homes=homes,
        unserved=[
            paper.mark(end.spot, UNSERVED, f"Unserved: {name_of(order)}")
            for order, end in missed
            if order.id not in carried
        ],
        by_carrier=[
            paper.mark(end.spot, LOOKS["carrier"].colour, f"Carrier: {name_of(order)}")
            for order, end in missed
            if order.id in carried
        ],
        stops=stop_marks,
        depots=depots,
        hubs=hubs,
        hand_overs=[_clear_of(taken, mark) for mark in _hand_overs(paper, lines)],
        credit=backdrop.credit,
        schematic=backdrop.schematic,
    )


def _district(whole: Frame, lines: list[Line]) -> Frame:
    """Only where the stops are, if a long way from the depot would shrink them to a heap of badges."""
    at_depots = {line.stop for line in lines if line.task in {"start", "end", "reload"}}
    spots = [line.spot for line in lines if line.stop not in {None, *at_depots}]
    spots += [line.call.place.spot for line in lines if line.call and line.mode != "drone"]
    if not (whole.on_streets and len(set(spots)) >= _FEWEST_IN_A_DISTRICT and whole.height > _WIDE_DEGREES):
        return whole
    district = frame_around([spot[:2] for spot in spots], on_streets=True).grown(1.3, whole.width / whole.height)
    return district if district.height < whole.height / 2 else whole


def _zones(paper: _Paper, scenario: Scenario, *, flying: bool) -> dict[AreaLook, str]:
    areas = [area for area in areas_of(scenario) if flying or area.table != "no_fly_zones"]
    looks = dict.fromkeys(area.look for area in areas)
    return {look: paper.path((area.zone.polygon for area in areas if area.look == look), "Z") for look in looks}


def _hand_overs(paper: _Paper, lines: list[Line]) -> list[Mark]:
    """One for each place."""
    by_spot: dict[Spot, list[Batch]] = {}
    for batch in dict.fromkeys(line.batch for line in lines if line.batch):
        by_spot.setdefault(batch.spot, []).append(batch)
    return [
        paper.mark(spot, HAND_OVER, "\n".join(batch.sentence for batch in batches), str(len(batches)))
        for spot, batches in by_spot.items()
    ]


def _clear_of(taken: list[Point], mark: Mark) -> Mark:
    """Shift a numbered or lettered badge to the nearest free room, and add that to `taken`."""
    if not mark.text:
        return mark
    shifts = (
        (round(ring * _BADGE_PX * cos(turn), 1), round(ring * _BADGE_PX * sin(turn), 1))
        for ring in (0, 0.5, 1, 1.5, 2, 3)
        for turn in map(radians, range(0, 360, 30))
    )
    free = ((x, y) for x, y in shifts if all(dist((mark.x + x, mark.y + y), other) >= _BADGE_PX for other in taken))
    x, y = next(free, (0.0, 0.0))
    taken.append((mark.x + x, mark.y + y))
    return replace(mark, shift=(x, y))


def _street_names(paper: _Paper, width: int, backdrop: Scenery) -> list[Mark]:
    """The longest streets' names, as far as there is room."""
    names: list[Mark] = []
    for label in backdrop.labels:
        x, y = paper.pixel((label.lon, label.lat))
        reach_x, reach_y = (10 + len(label.name) * _LETTER_PX / 2 * abs(f(radians(label.angle))) for f in (cos, sin))
        whole = reach_x < x < width - reach_x and reach_y < y < paper.height - reach_y
        if whole and all(dist((x, y), (name.x, name.y)) > _NAME_GAP_PX for name in names):
            names.append(Mark(x, y, "", text=label.name, angle=-label.angle))
    return names


def _colour(leg: Leg) -> str:
    return vehicle_colour(leg.activity.route) if leg.activity.mode == "door" else LOOKS[leg.activity.mode].colour


def _strokes(paper: _Paper, legs: list[Leg]) -> list[Stroke]:
    paths: dict[tuple[str, Mode], list[list[Point]]] = {}
    for leg in sorted(legs, key=lambda leg: leg.activity.mode != "door"):
        paths.setdefault((_colour(leg), leg.activity.mode), []).append(leg.path)
    return [Stroke(paper.path(lines), colour, mode) for (colour, mode), lines in paths.items()]


def _arrows(paper: _Paper, legs: list[Leg]) -> list[Mark]:
    arrows, since_px = [], _ARROW_GAP_PX / 2
    for leg in legs:
        for start, end in pairwise(map(paper.pixel, leg.path)):
            since_px += dist(start, end)
            if since_px >= _ARROW_GAP_PX and dist(start, end) > 3:
                angle = round(degrees(atan2(end[1] - start[1], end[0] - start[0])))
                x, y = (round((a + b) / 2, 1) for a, b in zip(start, end, strict=True))
                arrows.append(Mark(x, y, _colour(leg), angle=angle))
                since_px = 0
    return arrows

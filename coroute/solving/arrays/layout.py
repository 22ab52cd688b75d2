"""The places where a vehicle may stand: depots, hubs, doors, and junctions for meeting and for launching helpers."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from coroute.errors import InputError
from coroute.model.places import Spot
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call
from coroute.travel.ground import Ground, Kerb
from engine.problem import NO_DOOR

_MOST_PLACES = 6000
"""Tables grow with the square of the places, so junctions are added only up to this many."""
_JUNCTIONS_TO_MEET_AT = 64
_JUNCTIONS_TO_LAUNCH_FROM = 3


@dataclass
class Layout:
    """Numbers the places as the engine does. Place 0, the free end of an open route, stands in as the first depot."""

    kerbs: list[Spot] = field(default_factory=list)  # where the vehicle stands
    written: list[Spot] = field(default_factory=list)  # how a plan names the place
    number: dict[Spot, int] = field(default_factory=dict)  # by kerb
    depots: dict[str, int] = field(default_factory=dict)
    hubs: dict[str, int] = field(default_factory=dict)
    doors: list[int] = field(default_factory=list)  # for each call, or NO_DOOR
    door_kerbs: list[Kerb] = field(default_factory=list)

    @property
    def bases(self) -> dict[str, int]:
        return self.depots | self.hubs

    def add(self, kerb: Spot, written: Spot) -> int:
        if kerb not in self.number:
            self.number[kerb] = len(self.kerbs)
            self.kerbs.append(kerb)
            self.written.append(written)
        return self.number[kerb]


def walk_limit_km(scenario: Scenario, call: Call) -> float:
    if not scenario.modes.meet:
        return 0.0
    return np.inf if call.order.max_walk_m is None else call.order.max_walk_m / 1000


def lay_out(scenario: Scenario, calls: list[Call], ground: Ground, start: Plan | None) -> Layout:
    """Depots, hubs, then doors, then junctions; the last two in an order that keeps neighbours close in memory."""
    layout = Layout(kerbs=[Spot()], written=[Spot()])
    _add_bases(layout, scenario, ground)
    homes = [call.end.spot for call in calls]
    layout.door_kerbs = ground.kerbs(homes)
    for index in _along_a_curve(homes):
        if layout.door_kerbs[index].barrier is None:
            layout.add(layout.door_kerbs[index].spot, homes[index])
    layout.doors = [NO_DOOR if kerb.barrier else layout.number[kerb.spot] for kerb in layout.door_kerbs]
    if scenario.map.kind == "streets":
        junctions = _junctions(scenario, calls, ground, layout, start)
        for index in _along_a_curve(junctions):
            layout.add(junctions[index], junctions[index])
    return layout


def _add_bases(layout: Layout, scenario: Scenario, ground: Ground) -> None:
    in_use = {depot for vehicle in scenario.vehicles if vehicle.count for depot in (vehicle.start, vehicle.end)}
    in_use |= {depot for each in scenario.vehicles if each.count and each.max_reloads != 0 for depot in each.reload_at}
    for depot, kerb in zip(scenario.depots, ground.kerbs([depot.spot for depot in scenario.depots]), strict=True):
        if kerb.barrier is None:
            layout.depots[depot.id] = layout.add(kerb.spot, depot.spot)
        elif depot.id in in_use:
            raise _off_the_streets("Depot", depot.name or depot.id, kerb)
    for hub, kerb in zip(scenario.hubs, ground.kerbs([hub.spot for hub in scenario.hubs]), strict=True):
        if kerb.barrier is not None:
            raise _off_the_streets("Hub", hub.name or hub.id, kerb)
        layout.hubs[hub.id] = layout.add(kerb.spot, hub.spot)
    if len(layout.kerbs) > 1:
        layout.kerbs[0], layout.written[0] = layout.kerbs[1], layout.written[1]


def _off_the_streets(kind: str, name: str, kerb: Kerb) -> InputError:
    return InputError(
        f'{kind} "{name}" lies {kerb.moved_m:,.0f} m from the nearest street that vehicles can use on this map. '
        "Move it onto a street, and check that latitude and longitude are not swapped."
    )


def _junctions(scenario: Scenario, calls: list[Call], ground: Ground, layout: Layout, start: Plan | None) -> list[Spot]:
    """Each customer's nearest junctions, a rank at a time while there is room, and the earlier plan's stops."""
    limit_of = partial(walk_limit_km, scenario)
    limits = {call.end.spot: limit_of(call) for call in sorted(calls, key=limit_of)}
    walkers = [home for home, limit in limits.items() if limit > 0]
    has_helpers = any(scenario.crew(vehicle) for vehicle in scenario.vehicles)
    if not walkers and not has_helpers:
        return []
    # A small day can afford more choice.
    most = max(_JUNCTIONS_TO_MEET_AT, min(400, 20_000 // max(1, len(walkers))))
    nearby = ground.junctions_near(walkers, [limits[home] for home in walkers], most) if walkers else []
    if has_helpers:
        nearby += ground.junctions_near(list(limits), [np.inf] * len(limits), _JUNCTIONS_TO_LAUNCH_FROM)
    needed = [kerb.spot for kerb in layout.door_kerbs if kerb.barrier in ("far_from_street", "cut_off")]
    needed += [stop.spot for route in (start.routes if start else []) for stop in route.stops if stop.node is not None]
    chosen = dict.fromkeys(kerb.spot for kerb in ground.kerbs(needed) if kerb.barrier is None)
    for rank in range(most):
        new = list(dict.fromkeys(spots[rank] for spots in nearby if rank < len(spots) and spots[rank] not in chosen))
        if len(new) > (room := max(0, _MOST_PLACES - len(layout.kerbs) - len(chosen))):
            # By the order of the list, one sorted by district would give all that is left to its first districts.
            wanted = Counter(spot for spots in nearby for spot in spots)
            return [*chosen, *sorted(new, key=lambda spot: (-wanted[spot], spot.node))[:room]]
        chosen |= dict.fromkeys(new)
    return list(chosen)


def _along_a_curve(spots: list[Spot]) -> list[int]:
    """The indices of the spots in Z order."""
    if not spots:
        return []
    points = np.array([spot[:2] for spot in spots])
    cells = ((points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1.0) * 1023).astype(np.int64)
    keys = sum((cells[:, axis] >> bit & 1) << (2 * bit + axis) for bit in range(10) for axis in range(2))
    return np.argsort(keys, kind="stable").tolist()

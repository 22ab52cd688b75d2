"""Measures every leg of a plan, in few calls to the map."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from coroute.checker.day import Day, Drive, Leg
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.travel.ground import Ground, Mover

Way = tuple[Spot, Spot]

# Only a table's diagonal is wanted. Larger tables waste cells, and smaller ones waste calls.
_WAYS_PER_TABLE = 64


def measure_legs(directory: Directory, days: list[Day]) -> list[Violation]:
    """Set the legs of vehicles, helpers and customers. Where there is no way, say so and count nothing."""
    return [*_measure_drives(directory, days), *_measure_sorties(directory, days), *_measure_walks(directory, days)]


def _measure(ground: Ground, mover: Mover, ways: list[Way]) -> dict[Way, Leg]:
    """The legs of the ways that exist."""
    distinct = list(dict.fromkeys(ways))
    legs = {}
    for first in range(0, len(distinct), _WAYS_PER_TABLE):
        batch = distinct[first : first + _WAYS_PER_TABLE]
        table = ground.table(mover, [origin for origin, _ in batch], [destination for _, destination in batch])
        for row, way in enumerate(batch):
            leg = Leg(*table.leg(row, row))
            if math.isfinite(leg.km) and math.isfinite(leg.minutes):
                legs[way] = leg
    return legs


def _drives(ground: Ground, vehicle: Vehicle, ways: list[Way]) -> dict[Way, Drive]:
    drives: dict[Way, Drive] = {}
    for first in range(0, len(ways), _WAYS_PER_TABLE):
        batch = ways[first : first + _WAYS_PER_TABLE]
        if periods := ground.periods(vehicle, [origin for origin, _ in batch], [target for _, target in batch]):
            drives |= {way: Drive(periods.bounds, periods.leg(row, row)) for row, way in enumerate(batch)}
    return drives


def _measure_drives(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    ways: defaultdict[str, list[Way]] = defaultdict(list)
    for day in days:
        ways[day.vehicle.id] += pairwise(halt.spot for halt in day.halts)
    legs = {name: _measure(directory.ground, directory.vehicles[name], ways[name]) for name in ways}
    varying = legs if directory.scenario.traffic.profile else ()
    drives = {name: _drives(directory.ground, directory.vehicles[name], list(legs[name])) for name in varying}
    for day in days:
        for before, halt in pairwise(day.halts):
            if leg := legs[day.vehicle.id].get((before.spot, halt.spot)):
                halt.leg, halt.drive = leg, drives.get(day.vehicle.id, {}).get((before.spot, halt.spot))
            elif not (directory.kerb(before.stop).barrier or directory.kerb(halt.stop).barrier):
                what = f"there is no way to drive from {before.label} to {halt.label}"
                if day.vehicle.barred_from:
                    yield day.breaks("barred_zone", f"{what} outside the zones that it is barred from")
                else:
                    yield day.breaks("no_way", what)


def _measure_sorties(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    # Keyed by vehicle as well, because "driver" is another walker on each type of vehicle.
    groups = defaultdict(list)
    for day in days:
        for trip in day.trips:
            groups[day.vehicle.id, trip.helper.id].append((day, trip, list(pairwise(trip.spots))))
    for group in groups.values():
        helper = group[0][1].helper
        legs = _measure(directory.ground, helper, [way for _, _, ways in group for way in ways])
        for day, trip, ways in group:
            found = [legs.get(way, Leg()) for way in ways]
            trip.legs = [Leg(leg.km, leg.minutes + helper.leg_overhead_min) for leg in found]
            blocked = next((number for number, way in enumerate(ways) if way not in legs), None)
            if blocked is None:
                continue
            customer = trip.calls[blocked].order if blocked < len(trip.calls) else None
            goal = customer.name or customer.id if customer else trip.recovery.label
            if helper.kind == "drone" and directory.scenario.no_fly_zones:
                yield day.trip_breaks(trip, "no_fly_zone", f"a no-fly zone blocks the way to {goal}", customer)
            else:
                yield day.trip_breaks(trip, "no_way", f"it has no way to {goal}", customer)


def _measure_walks(directory: Directory, days: list[Day]) -> Iterator[Violation]:
    walks = [
        (day, halt, call)
        for day in days
        for halt in day.halts
        for call in halt.calls
        # A stop at a door that no vehicle can reach is reported once, as a bad stop.
        if not call.visit.at_hub
        and not directory.is_door(call, halt.kerb)
        and not (call.place.spot == halt.stop.spot and directory.kerb(halt.stop).barrier)
    ]
    legs = _measure(directory.ground, "customer", [(call.place.spot, halt.kerb) for _, halt, call in walks])
    for day, halt, call in walks:
        if leg := legs.get((call.place.spot, halt.kerb)):
            call.walk_km = leg.km
        else:
            what = f"{call.name} has no way to walk to {halt.label}"
            yield day.breaks("no_way", what, call.order)

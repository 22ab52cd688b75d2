"""The energy that vehicles and helpers use, which grows with the load carried."""

from coroute.checker.day import FIRST_LOAD, Day, Trip
from coroute.model.fleet import Helper, Vehicle


def driving_kwh(day: Day) -> float:
    cargo = day.cargo[FIRST_LOAD]
    aboard, load_km = cargo.at_start, 0.0
    for halt in day.halts:
        load_km += halt.leg.km * aboard
        if halt.tasks:
            aboard = cargo.after[halt.tasks[-1]]
    return _kwh(day.vehicle, day.km, load_km)


def sortie_kwh(trip: Trip) -> float:
    load_km = sum(leg.km * load for leg, load in zip(trip.legs, trip.loads(FIRST_LOAD), strict=True))
    return _kwh(trip.helper, trip.km, load_km)


def _kwh(mover: Vehicle | Helper, km: float, load_km: float) -> float:
    energy = mover.energy
    full_km = max(0.0, load_km) / mover.capacity if mover.capacity else 0.0
    return energy.kwh_per_km * (km + energy.full_load_extra * full_km)

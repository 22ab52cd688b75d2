"""One leg of a vehicle or a helper, from the tables."""

from typing import NamedTuple

import numpy as np

from engine.kernel import Float32Array, Record, inlined


class Trip(NamedTuple):
    """A helper's leg."""

    km: float
    minutes: float


@inlined
def drive_minutes(roads: Float32Array, rules: Record, vehicle: Record, origin: int, place: int) -> float:
    """The time to drive to `place` and park, rounded as a step stores it."""
    if origin == place:
        return 0.0
    parking = vehicle.parking if place >= rules.depots else 0.0
    return np.float64(np.float32(roads[vehicle.time_table, origin, place] * vehicle.pace + parking))


@inlined
def set_leg(roads: Float32Array, rules: Record, vehicle: Record, origin: int, step: Record) -> None:
    step.leg_km = roads[vehicle.km_table, origin, step.place]
    if rules.timed:
        step.leg_minutes = drive_minutes(roads, rules, vehicle, origin, step.place)


@inlined
def home_column(trips: Float32Array, customer: int) -> int:
    """A customer's own column in the helpers' tables. A place's column is its number."""
    return trips.shape[2] - trips.shape[1] + customer


@inlined
def trip_to(trips: Float32Array, helper: Record, column: int, customer: int) -> Trip:
    minutes = trips[helper.time_to, customer, column] * helper.pace + helper.overhead
    return Trip(np.float64(trips[helper.km_to, customer, column]), minutes)


@inlined
def trip_from(trips: Float32Array, helper: Record, customer: int, column: int) -> Trip:
    minutes = trips[helper.time_from, customer, column] * helper.pace + helper.overhead
    return Trip(np.float64(trips[helper.km_from, customer, column]), minutes)

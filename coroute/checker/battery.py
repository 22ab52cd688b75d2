"""The energy that a drone uses, after Liu et al. (2017) as fitted by Murray and Raj (2020)."""

import math

from coroute.checker.day import FIRST_LOAD, Trip
from coroute.model.fleet import Battery, Helper

_GRAVITY = 9.8
_TILT = math.radians(10)
_LIFT, _DRAG = 0.0279, 0.0296
_INDUCED, _DISC, _PROFILE = 0.8554, 0.3051, 0.3177


def power_w(mass_kg: float, airspeed_m_s: float = 0.0, vertical_m_s: float = 0.0) -> float:
    """Power drawn in steady flight; in a hover when both speeds are 0."""
    lift = _LIFT * (airspeed_m_s * math.cos(_TILT)) ** 2
    thrust = math.hypot(mass_kg * _GRAVITY - lift, _DRAG * airspeed_m_s**2)
    induced = _INDUCED * thrust * (vertical_m_s / 2 + math.sqrt(vertical_m_s**2 / 4 + thrust / _DISC**2))
    return induced + _PROFILE * thrust**1.5 + _DRAG * airspeed_m_s**3


def flight_wh(trip: Trip, battery: Battery) -> float:
    """Energy for all of a sortie's legs, each with the parcels not yet delivered and the returns collected."""
    loads = trip.loads(FIRST_LOAD)
    return sum(leg_wh(trip.helper, battery, leg.minutes, load) for leg, load in zip(trip.legs, loads, strict=True))


def leg_wh(drone: Helper, battery: Battery, minutes: float, load: float) -> float:
    """Energy for one leg, whose `minutes` include the take-off and the landing."""
    mass_kg = battery.body_kg + battery.kg_per_load * load
    take_off_s = battery.altitude_m / battery.climb_m_s + battery.turn_s
    landing_s = battery.altitude_m / battery.descent_m_s
    cruise_s = (minutes - drone.leg_overhead_min) * 60
    joules = take_off_s * power_w(mass_kg, vertical_m_s=battery.climb_m_s)
    joules += cruise_s * power_w(mass_kg, airspeed_m_s=drone.cruise_kmh / 3.6)
    joules += landing_s * power_w(mass_kg, vertical_m_s=battery.descent_m_s)
    return joules / 3600


def hover_wh_per_min(battery: Battery) -> float:
    """All waiting counts as an empty hover."""
    return power_w(battery.body_kg) / 60

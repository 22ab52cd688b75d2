"""A drone's energy, by the power model of Liu, Sengupta and Kurzhanskiy as Murray and Raj use it.

The two formulas are plain functions too, so that the energies of single parcels can be tabled with NumPy.
"""

import math

from numba.extending import register_jitable

from engine.kernel import Record, inlined
from engine.routes.travel import Trip

_LIFT_SHARE = math.cos(math.radians(10))


@register_jitable
def watts(weight_kg: float, airspeed_m_s: float, vertical_m_s: float) -> float:
    """Induced, profile and parasitic power."""
    drag = 0.0296 * airspeed_m_s**2
    thrust = ((weight_kg * 9.8 - 0.0279 * (airspeed_m_s * _LIFT_SHARE) ** 2) ** 2 + drag**2) ** 0.5
    inflow = vertical_m_s / 2 + (vertical_m_s**2 / 4 + thrust / 0.3051**2) ** 0.5
    return 0.8554 * thrust * inflow + 0.3177 * thrust**1.5 + drag * airspeed_m_s


@register_jitable
def flight_power(airframe: Record, load: float) -> tuple[float, float]:
    """The joules of one take-off and landing, and the watts of cruising, with this load."""
    weight_kg = airframe["body_kg"] + airframe["kg_per_load"] * load
    climb = watts(weight_kg, 0.0, airframe["climb_m_s"]) * airframe["climb_s"]
    descent = watts(weight_kg, 0.0, airframe["descent_m_s"]) * airframe["descent_s"]
    return climb + descent, watts(weight_kg, airframe["cruise_m_s"], 0.0)


@inlined
def trip_joules(helper: Record, trip: Trip, hop_joules: float, cruise_watts: float) -> float:
    return hop_joules + cruise_watts * (trip.minutes - helper.overhead) * 60


@inlined
def longest_sortie(helper: Record, work: float, joules: float) -> float:
    """The most minutes, waiting included, for a sortie that takes `work` minutes and `joules` without waiting."""
    wait = helper.max_wait
    if helper.battery_joules < math.inf:
        wait = min(wait, (helper.battery_joules - joules) / helper.hover_watts / 60)
    return min(helper.max_minutes, work + wait)

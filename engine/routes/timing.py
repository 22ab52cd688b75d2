"""The arithmetic of time, shared by the schedulers and by every insertion option.

A route's start is chosen last. Until then each time is a `Moment`, and all that matters of a whole route is its
`Bounds`. Both compose in constant time, so an insertion is timed from its neighbours' clocks alone.
"""

import math
from typing import NamedTuple

from engine.kernel import Record, inlined

ROUNDING = 1e-9
"""An exact schedule forgives this much, so that it never rejects what an offer found to fit just."""


class Moment(NamedTuple):
    """The time max(ready, start + lag), for a route that sets out at `start`."""

    ready: float
    lag: float


class Bounds(NamedTuple):
    """A route's earliest end (infinite if it is late somewhere), its length without waits, and its latest start."""

    end: float
    span: float
    last_start: float


@inlined
def after(clock: Record, minutes: float) -> Moment:
    """So long after the end of a step."""
    return Moment(clock.ready + minutes, clock.lag + minutes)


@inlined
def later(moment: Moment, minutes: float) -> Moment:
    return Moment(moment.ready + minutes, moment.lag + minutes)


@inlined
def last_of(one: Moment, other: Moment) -> Moment:
    return Moment(max(one.ready, other.ready), max(one.lag, other.lag))


@inlined
def bounds_of(route: Record) -> Bounds:
    return Bounds(route.end, route.span, route.last_start)


@inlined
def serving(bounds: Bounds, arrival: Moment, customer: Record, service: float) -> tuple[Bounds, Moment]:
    """The bounds with the customer's window, and the end of the service."""
    end = bounds.end if arrival.ready <= customer.closes else math.inf
    done = Moment(max(arrival.ready, customer.opens) + service, arrival.lag + service)
    return Bounds(end, bounds.span, min(bounds.last_start, customer.closes - arrival.lag)), done


@inlined
def resuming(bounds: Bounds, arrival: Moment, clock: Record) -> Bounds:
    """The bounds when the rest of the route, from the step with this clock, cannot begin before `arrival`."""
    return Bounds(
        max(bounds.end, arrival.ready + clock.tail) if arrival.ready <= clock.latest else math.inf,
        max(bounds.span, arrival.lag + clock.tail),
        min(bounds.last_start, clock.latest - arrival.lag),
    )


@inlined
def overtime_cost(vehicle: Record, duration: float) -> float:
    return vehicle.per_minute_overtime * max(0.0, duration - vehicle.overtime_after)


@inlined
def time_price(rules: Record, vehicle: Record, route: Record, bounds: Bounds, finish: float) -> float:
    """What it adds to the score if the route gets these bounds, while the plan ends at `finish`."""
    duration = max(bounds.span, bounds.end - bounds.last_start)
    if bounds.end == math.inf or duration > vehicle.max_minutes:
        return math.inf
    price = rules.cost_weight * vehicle.per_minute * (duration - route.duration)
    if rules.intricate:
        price += rules.cost_weight * (overtime_cost(vehicle, duration) - overtime_cost(vehicle, route.duration))
        price += rules.strain_weight * (duration**2 - route.duration**2)
    if rules.finish_weight > 0:
        price += rules.urge * (bounds.end - route.end)
        is_last = route.used and route.end >= finish
        price += rules.finish_weight * (bounds.end - finish if is_last else max(0.0, bounds.end - finish))
    return price

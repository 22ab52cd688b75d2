"""What comes of a plan on each of many days."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coroute import limits
from coroute.checker import Report
from coroute.checker.battery import hover_wh_per_min, leg_wh
from coroute.model.fleet import DRIVER, Battery
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.stress.days import RandomDays
from coroute.stress.links import Floats
from coroute.stress.replay import Times, as_planned, replay
from coroute.stress.script import SLACK_MIN, Call, Exchange, Flight, Round, Script, Step

Flags = NDArray[np.bool_]


class VisitOutcome(NamedTuple):
    """A visit. Here and below, an array has an entry for each day."""

    call: Call
    arrive: Floats  # when its server is there and ready for it
    start: Floats
    due: float  # the end of the window, or of the patience of a customer who walks to the stop; may be infinite

    @property
    def can_be_late(self) -> bool:
        return self.due < np.inf

    @property
    def late(self) -> Flags:
        return self.start > self.due + SLACK_MIN


class Rendezvous(NamedTuple):
    """A helper that rejoins a vehicle, or a load that changes vehicle."""

    who: str
    vehicle: str  # that takes it on
    place: str
    planned: float
    wait_min: Floats  # of whoever is there first
    missed: Flags
    out_of_battery: Flags | None = None  # `None` without a battery


class RouteOutcome(NamedTuple):
    who: str
    planned_end: float
    end: Floats
    overtime_min: Floats  # past `overtime_after_min`, `max_route_min` or the shift, whichever comes first
    overruns: Flags  # past one of the last two, which no plan may


class Lapse(NamedTuple):
    """Any other limit on time: a break's window, a longest ride, or a deadline for returns."""

    who: str
    what: str
    broken: Flags


@dataclass(frozen=True)
class Outcome:
    """A plan on each simulated day. The day goes on after a miss, in the same order."""

    visits: list[VisitOutcome]
    rendezvous: list[Rendezvous]
    routes: list[RouteOutcome]
    lapses: list[Lapse]
    cost: Floats  # the plan's `total_cost`, with that day's hours, waiting, overtime and lateness

    @property
    def late_visits(self) -> Floats:
        return self._sum([visit.late for visit in self.visits])

    @property
    def missed_rendezvous(self) -> Floats:
        return self._sum([each.missed for each in self.rendezvous])

    @property
    def flat_batteries(self) -> Floats:
        return self._sum([each.out_of_battery for each in self.rendezvous if each.out_of_battery is not None])

    @property
    def overtime_min(self) -> Floats:
        return self._sum([route.overtime_min for route in self.routes])

    @property
    def finish(self) -> Floats:
        return np.max([np.zeros_like(self.cost), *(route.end for route in self.routes)], axis=0)

    @property
    def misses(self) -> Floats:
        """Everything that goes wrong and has no price in the scenario."""
        unpriced = [visit.late & ~_is_paid_for(visit) for visit in self.visits]
        others = [*(route.overruns for route in self.routes), *(lapse.broken for lapse in self.lapses)]
        return self._sum([*unpriced, *others]) + self.missed_rendezvous

    def _sum(self, rows: list[Flags] | list[Floats]) -> Floats:
        return np.sum([np.zeros_like(self.cost), *rows], axis=0)


def stress_test(scenario: Scenario, report: Report, days: RandomDays) -> Outcome:
    """Replay a checked plan on each of the days."""
    limits.STRESS_STEPS.require(days.count * len(report.activities))
    script = Script(scenario, report, days.conditions.head_start_min)
    times, planned, patience_min = replay(script, days), as_planned(script), days.conditions.patience_min
    rendezvous = [_rejoining(each, times, planned, patience_min) for each in script.flights if each.helper.id != DRIVER]
    rendezvous += [_handing_over(each, times, planned, patience_min) for each in script.exchanges]
    return Outcome(
        visits=[_visit(call, times, patience_min) for call in script.calls],
        rendezvous=sorted(rendezvous, key=lambda each: each.planned),
        routes=[_route(each, times) for each in script.rounds.values()],
        lapses=[*_breaks(script, times), *_rides(script, times), *_returns(script, times)],
        cost=np.full(days.count, report.kpis.total_cost) + _time_cost(script, times) - _time_cost(script, planned),
    )


def _visit(call: Call, times: Times, patience_min: float) -> VisitOutcome:
    due = min(call.window[1] if call.window else np.inf, call.step.row.start + patience_min if call.walks else np.inf)
    return VisitOutcome(call, times.free(call.step), times.start[call.step], due)


def _is_paid_for(visit: VisitOutcome) -> Flags:
    """Whether the visit starts after a soft window, and within its limit."""
    place, window = visit.call.place, visit.call.window
    if place.late_cost_per_hour is None or window is None:
        return np.zeros_like(visit.late)
    limit = np.inf if place.max_late_min is None else window[1] + place.max_late_min + SLACK_MIN
    return (window[1] < visit.start) & (visit.start <= limit)


def _span_and_wait(flight: Flight, times: Times) -> tuple[Floats, Floats]:
    """As docs/model.md defines them."""
    away = times.start[flight.recovery if flight.waits else flight.steps[-1]] - times.start[flight.launch]
    return away + flight.helper.recover_min, np.maximum(0, away - sum(step.minutes for step in flight.steps))


def _hover_limit_min(flight: Flight, battery: Battery) -> float:
    """How long the battery lets the drone wait, once its legs are paid for."""
    legs = (step for step in flight.steps if step.row.action == "travel")
    used_wh = sum(leg_wh(flight.helper, battery, leg.minutes, leg.row.load) for leg in legs)
    return (battery.capacity_wh - used_wh) / hover_wh_per_min(battery)


def _rejoining(flight: Flight, times: Times, planned: Times, patience_min: float) -> Rendezvous:
    helper, (span_min, wait_min) = flight.helper, _span_and_wait(flight, times)
    limits = [(span_min, helper.max_sortie_min), (wait_min, helper.max_wait_min)]
    limits += [(wait_min, _hover_limit_min(flight, helper.battery))] if helper.battery else []
    passed = [minutes > limit + SLACK_MIN for minutes, limit in limits if limit is not None]
    usual_min = _span_and_wait(flight, planned)[1]
    missed = np.any(passed, axis=0) if passed else wait_min > usual_min + patience_min + SLACK_MIN
    back, flat = flight.recovery.row, passed[-1] if helper.battery else None
    return Rendezvous(flight.steps[0].row.who, back.who, flight.place, back.start, wait_min, missed, flat)


def _handing_over(exchange: Exchange, times: Times, planned: Times, patience_min: float) -> Rendezvous:
    hand_over, drop, collect = exchange
    sides: list[Step] = [drop, collect] if hand_over.meeting else [collect]
    wait_min, usual_min = (np.max([each.start[s] - each.free(s) for s in sides], axis=0) for each in (times, planned))
    who, missed = f"{hand_over.what}, from {hand_over.giver.who}", wait_min > usual_min + patience_min + SLACK_MIN
    return Rendezvous(who, hand_over.receiver.who, hand_over.place, hand_over.receiver.time, wait_min, missed)


def _route(day: Round, times: Times) -> RouteOutcome:
    vehicle, start, end = day.vehicle, times.start[day.steps[0]], times.end[day.steps[-1]]
    longest_min = np.inf if vehicle.max_route_min is None else vehicle.max_route_min
    past_min = np.maximum(end - start - longest_min, end - (vehicle.shift[1] if vehicle.shift else np.inf))
    overtime_min = np.maximum(past_min, _paid_overtime_min(day, times))
    last = day.steps[-1].row
    return RouteOutcome(last.who, last.end, end, overtime_min * (overtime_min > SLACK_MIN), past_min > SLACK_MIN)


def _duration_min(day: Round, times: Times) -> Floats:
    return times.end[day.steps[-1]] - times.start[day.steps[0]]


def _paid_overtime_min(day: Round, times: Times) -> Floats:
    normal_min = day.vehicle.overtime_after_min
    return np.maximum(0, _duration_min(day, times) - (np.inf if normal_min is None else normal_min))


def _time_cost(script: Script, times: Times) -> Floats | float:
    """The part of the cost that depends on the times."""
    by_hour: list[tuple[Floats, float]] = []
    for day in script.rounds.values():
        by_hour.append((_duration_min(day, times), day.vehicle.cost_per_hour))
        by_hour.append((_paid_overtime_min(day, times), day.vehicle.overtime_cost_per_hour))
    for flight in script.flights:
        rates = flight.helper.cost_per_hour, flight.helper.wait_cost_per_hour
        by_hour += zip(_span_and_wait(flight, times), rates, strict=True)
    for step, _, place, window, _ in script.calls:
        if window and place.late_cost_per_hour:
            by_hour.append((np.maximum(0, times.start[step] - window[1]), place.late_cost_per_hour * step.row.share))
    return sum(minutes * rate / 60 for minutes, rate in by_hour)


def _breaks(script: Script, times: Times) -> Iterator[Lapse]:
    for rule, step in script.breaks:
        yield Lapse(step.row.who, "The break starts too late", times.start[step] > rule.window[1] + SLACK_MIN)


def _rides(script: Script, times: Times) -> Iterator[Lapse]:
    pickups = {call.order.id: call.step for call in script.calls if call.step.row.action == "pickup"}
    for step, order, *_ in script.calls:
        is_delivery = step.row.action == "deliver" and order.id in pickups
        if is_delivery and isinstance(order, Shipment) and order.max_ride_min is not None:
            too_long = times.start[step] - times.end[pickups[order.id]] > order.max_ride_min + SLACK_MIN
            yield Lapse(step.row.who, f"{order.name or order.id} rides too long", too_long)


def _returns(script: Script, times: Times) -> Iterator[Lapse]:
    taken_in = {step: flight.recovery for flight in script.flights for step in flight.steps}
    for step, order, *_ in script.calls:
        if isinstance(order, Customer) and order.returns_due is not None:
            aboard = taken_in.get(step, step)
            steps = script.rounds[aboard.row.route].steps
            unloading = next((each for each in steps[steps.index(aboard) :] if each.row.action == "reload"), steps[-1])
            too_late = times.start[unloading] > order.returns_due + SLACK_MIN
            yield Lapse(aboard.row.who, f"The returns from {order.name or order.id} are back too late", too_late)

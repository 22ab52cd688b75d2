"""The visits that a day so far leaves to plan.

The engine knows no past. A vehicle under way begins its route where it is free again, but at the time at which it
really started, with an *anchor*: a visit that lasts until it is free. So its hours and overtime come out right. And as
the parcels at the depots are ready only now, it can have them only after a reload.
"""

from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Any

from coroute.model.places import Customer, End, Spot
from coroute.model.plan import SHARE_TOLERANCE, Route, Stop, Visit
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call, calls_of
from coroute.solving.rest.runners import Runner
from coroute.solving.rest.standings import Standing


class _AtStop(End):
    """An end that is moved to a stop, which may be a junction."""

    node: int | None = None

    @property
    def spot(self) -> Spot:
        return super().spot._replace(node=self.node)


@dataclass
class Remainder:
    """The sets and keys are indices into `calls`."""

    calls: list[Call] = field(default_factory=list)
    holders: dict[int, Runner] = field(default_factory=dict)  # of what only one vehicle can do
    pinned: set[int] = field(default_factory=set)  # the anchors, and the pickups of those who are aboard
    told: dict[int, float] = field(default_factory=dict)  # those at a meeting point, with their earliest start
    riding: dict[int, float] = field(default_factory=dict)  # the drop-offs, with the end of the longest ride

    def add(self, call: Call, holder: Runner | None = None) -> int:
        if holder is not None:
            self.holders[len(self.calls)] = holder
        self.calls.append(call)
        return len(self.calls) - 1


def parcels_left(standing: Standing) -> dict[str, float]:
    """The shares that are still aboard after the settled part of the route."""
    state, left = standing.state, dict(standing.state.aboard)
    done = [visit for stop in state.route.stops for visit in stop.visits if visit.start is not None]
    done += [visit for sortie in state.route.sorties if sortie.leave is not None for visit in sortie.visits]
    for visit, sign in [(each, 1) for each in done] + [(each, -1) for each in standing.settled.visits]:
        if visit.id in left and visit.action is None:
            left[visit.id] += sign * visit.share
    return {} if state.taken_out else {name: share for name, share in left.items() if share > SHARE_TOLERANCE}


def remainder_of(scenario: Scenario, so_far: SoFar, standings: list[Standing], runners: list[Runner]) -> Remainder:
    remainder, customers = Remainder(), {customer.id: customer for customer in scenario.customers}
    for runner in (runner for runner in runners if not runner.is_home):
        _add_riders(remainder, scenario, runner)
        remainder.pinned.add(remainder.add(_anchor(customers, so_far.cancelled, runner), runner))
        for name, share in parcels_left(runner.standing).items():
            if name in customers:
                order = customers[name].model_copy(update={"ready": None})
                remainder.add(Call(order, order, None, min(1.0, share)), runner)
    locks = scenario.locks.model_copy(update={"routes": list(map(_spoken_for, standings))})
    for call in calls_of(scenario.model_copy(update={"locks": locks})):
        remainder.add(_from_now(call, so_far.now))
    told = so_far.told
    for index, call in enumerate(remainder.calls):
        if index not in remainder.pinned and (meeting := told.get((call.order.id, call.action))):
            remainder.calls[index], remainder.told[index] = _at_meeting_point(call, *meeting), meeting[1]
    promised = {name for name, _ in told}
    remainder.calls = [_owed(call) if call.order.id in promised else call for call in remainder.calls]
    return remainder


def _spoken_for(standing: Standing) -> Route:
    aboard = Stop(visits=[Visit(id=name, share=min(1.0, share)) for name, share in parcels_left(standing).items()])
    return standing.settled.model_copy(update={"stops": [*standing.settled.stops, aboard]})


def _from_now(call: Call, now: float) -> Call:
    """A call that brings nothing, such as one to collect returns, needs no reload."""
    order = call.order
    if not isinstance(order, Customer):
        return call
    ready = max(now, order.ready or 0) if order.has_load or (order.ready or 0) > now else None
    return replace(call, order=order.model_copy(update={"ready": ready}))


def _owed(call: Call) -> Call:
    return replace(call, order=call.order.model_copy(update={"prize": None, "carrier_price": None}))


def _at_stop(stop: Stop, **fields: Any) -> End:
    return _AtStop.model_construct(lat=stop.lat, lon=stop.lon, x=stop.x, y=stop.y, at=stop.at, node=stop.node, **fields)


def _at_meeting_point(call: Call, stop: Stop, start: float) -> Call:
    end = call.end
    opened = [window for window in end.windows if window[0] <= start + 1e-6]
    terms = {name: getattr(end, name) for name in ("service_min", "late_cost_per_hour", "max_late_min")}
    place = _at_stop(stop, window=opened[-1] if opened else end.window, **terms)
    return replace(call, order=call.order.model_copy(update={"max_walk_m": 0.0}), end=place)


def _add_riders(remainder: Remainder, scenario: Scenario, runner: Runner) -> None:
    settled, riders = runner.standing.settled, runner.standing.riders
    boarded = {visit.id: visit.start or 0.0 for visit in settled.visits if visit.action == "pickup"}
    here = _at_stop(settled.stops[-1], window=(runner.starts, runner.starts))
    for shipment in (each for each in scenario.shipments if each.id in riders):
        order = shipment.model_copy(update={"max_ride_min": None, "prize": None, "carrier_price": None})
        remainder.pinned.add(remainder.add(Call(order.model_copy(update={"max_walk_m": 0.0}), here, "pickup"), runner))
        longest = float("inf") if shipment.max_ride_min is None else shipment.max_ride_min
        drop_off = remainder.add(Call(order, order.delivery, "deliver"), runner)
        remainder.riding[drop_off] = boarded[order.id] + order.pickup.service_min + longest


def _anchor(customers: dict[str, Customer], cancelled: list[Customer], runner: Runner) -> Call:
    """It collects all that stays aboard until the next reload."""
    standing = runner.standing
    returns, loads, due = 0.0, Counter[str](), []
    for visit in _taken_back(standing.settled):
        customer = customers[visit.id]
        returns += visit.share * customer.returns
        loads.update({name: visit.share * amount for name, amount in customer.return_loads.items()})
        due += [] if customer.returns_due is None else [customer.returns_due]
    left = parcels_left(standing)
    for customer in (each for each in cancelled if each.id in left and each.id not in customers):
        returns += left[customer.id] * customer.demand
        loads.update({name: left[customer.id] * amount for name, amount in customer.loads.items()})
    order = Customer.model_construct(
        id=runner.anchor, demand=0.0, returns=returns, return_loads=dict(loads), returns_due=min(due, default=None)
    )
    lasts = standing.free_at - runner.starts
    return Call(order, _at_stop(standing.settled.stops[-1], window=(runner.starts, runner.starts), service_min=lasts))


def _taken_back(route: Route) -> list[Visit]:
    """The visits to customers whose returns came aboard after the last reload."""
    reloads = [
        (at, each.turn or 0) for at, stop in enumerate(route.stops) for each in stop.pauses if each.kind == "reload"
    ]
    visits = [((at, visit.turn or 0), visit) for at, stop in enumerate(route.stops) for visit in stop.visits]
    visits += [((each.recover_stop, each.recover_turn or 0), visit) for each in route.sorties for visit in each.visits]
    return [visit for turn, visit in visits if visit.action is None and turn > max(reloads, default=(-1, 0))]

"""Finds the ids that an edit changed, and follows them into plans and into the day so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from coroute.editing.routes import with_visits
from coroute.model.fleet import Helper, Vehicle
from coroute.model.orders import Order
from coroute.model.places import Customer, Depot, Hub, Zone
from coroute.model.plan import Explanation, Plan, Route, Sortie, Stop, Visit
from coroute.model.replanning.closeness import StayClose, UsualVisit
from coroute.model.replanning.so_far import SoFar, VehicleState
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment

Fates = dict[str, str | None]
"""For each id that is gone, its new one, or None if it was deleted."""

_Parts = Sequence[Depot | Hub | Zone | Vehicle | Helper | Order]
_Named = TypeVar("_Named", Customer, Shipment, Vehicle, Helper, Visit, UsualVisit, Explanation)


def fates_of(before: _Parts, after: _Parts) -> Fates:
    """An id counts as changed if its row is otherwise the same."""
    old_ids, new_ids = {part.id for part in before}, {part.id for part in after}
    fates: Fates = dict.fromkeys(old_ids - new_ids)
    for old, new in zip(before, after, strict=False):
        if old.id in fates and new.id not in old_ids and old.model_copy(update={"id": new.id}) == new:
            fates[old.id] = new.id
    return fates


@dataclass(frozen=True)
class Renames:
    """What became of the ids that a plan refers to. One that was deleted is left as it is."""

    orders: Fates
    fleet: Fates

    @classmethod
    def between(cls, before: Scenario, after: Scenario) -> Self:
        return cls(
            orders=fates_of(before.customers, after.customers) | fates_of(before.shipments, after.shipments),
            fleet=fates_of(before.vehicles, after.vehicles) | fates_of(before.helpers, after.helpers),
        )

    def __bool__(self) -> bool:
        return any(self.orders.values()) or any(self.fleet.values())

    def in_rows(self, scenario: Scenario) -> Scenario:
        """Only the rows' own ids. `drop_stale` then brings the rest of the scenario in step."""
        update = {
            "customers": [_renamed(each, self.orders) for each in scenario.customers],
            "shipments": [_renamed(each, self.orders) for each in scenario.shipments],
            "vehicles": [_renamed(each, self.fleet) for each in scenario.vehicles],
            "helpers": [_renamed(each, self.fleet) for each in scenario.helpers],
        }
        return scenario.model_copy(update=update)

    def in_plan(self, plan: Plan) -> Plan:
        update = {
            "routes": [self._in_route(route) for route in plan.routes],
            "baseline_routes": plan.baseline_routes and [self._in_route(route) for route in plan.baseline_routes],
            "by_carrier": [_now(name, self.orders) for name in plan.by_carrier],
            "unserved": [_renamed(each, self.orders) for each in plan.unserved],
            "unused_helpers": [_renamed(each, self.fleet) for each in plan.unused_helpers],
        }
        return plan.model_copy(update=update)

    def in_replanning(self, scenario: Scenario) -> Scenario:
        """In the day so far, and in the plan to stay close to."""
        if not self:
            return scenario
        so_far, close = scenario.so_far, scenario.stay_close
        update = {"so_far": so_far and self._in_so_far(so_far), "stay_close": close and self._in_stay_close(close)}
        return scenario.model_copy(update=update)

    def _in_so_far(self, so_far: SoFar) -> SoFar:
        update = {
            "vehicles": [self._in_state(state) for state in so_far.vehicles],
            "meeting_points": [self._in_stop(stop) for stop in so_far.meeting_points],
        }
        return so_far.model_copy(update=update)

    def _in_state(self, state: VehicleState) -> VehicleState:
        excused = [
            each.model_copy(update={"order": each.order and _now(each.order, self.orders)}) for each in state.excused
        ]
        update = {
            "route": self._in_route(state.route),
            "aboard": {_now(name, self.orders): share for name, share in state.aboard.items()},
            "drop_offs": [self._in_stop(stop) for stop in state.drop_offs],
            "excused": excused,
        }
        return state.model_copy(update=update)

    def _in_stay_close(self, close: StayClose) -> StayClose:
        """An order that is given an id from the earlier plan is meant to match that one."""
        known = {visit.id for visit in close.visits}
        orders = {old: new for old, new in self.orders.items() if new not in known}
        visits = [
            _renamed(visit, orders).model_copy(update={"vehicle": _now(visit.vehicle, self.fleet)})
            for visit in close.visits
        ]
        return close.model_copy(update={"visits": visits})

    def _in_route(self, route: Route) -> Route:
        route = with_visits(route, lambda visit: _renamed(visit, self.orders))
        sorties = [self._with_crew(sortie) for sortie in route.sorties]
        return route.model_copy(update={"vehicle": _now(route.vehicle, self.fleet), "sorties": sorties})

    def _with_crew(self, sortie: Sortie) -> Sortie:
        seat = sortie.rejoins
        seat = seat and seat.model_copy(update={"vehicle": _now(seat.vehicle, self.fleet)})
        return sortie.model_copy(update={"helper": _now(sortie.helper, self.fleet), "rejoins": seat})

    def _in_stop(self, stop: Stop) -> Stop:
        return stop.model_copy(update={"visits": [_renamed(visit, self.orders) for visit in stop.visits]})


def _now(name: str, fates: Fates) -> str:
    return fates.get(name) or name


def _renamed(part: _Named, fates: Fates) -> _Named:
    return part.model_copy(update={"id": fates[part.id]}) if fates.get(part.id) else part

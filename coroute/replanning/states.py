"""Each vehicle's state at the time of a replan."""

from dataclasses import dataclass

from coroute.checker import Report
from coroute.editing.partners import Owner, owner_of, trading_with
from coroute.errors import InputError
from coroute.model.fields import format_clock
from coroute.model.fleet import Vehicle
from coroute.model.plan import Route, Stop
from coroute.model.replanning.so_far import VehicleState
from coroute.model.scenario import Scenario
from coroute.replanning.cutting import Cut
from coroute.replanning.events import Events
from coroute.solving.rest.routes import with_stops
from coroute.solving.rest.standings import base_stop, ends_at


@dataclass(frozen=True)
class _Vehicle:
    """One vehicle, and what has happened to it."""

    kind: Vehicle
    unit: int
    cut: Cut | None  # without the cancelled orders
    earlier: VehicleState | None  # at the last replan
    aboard: dict[str, float]
    delay_min: float
    busy_until: float
    is_taken_out: bool
    trades: bool

    @property
    def label(self) -> str:
        return f"{self.kind.id} {self.unit}"


class Fleet:
    """`planned` are the cuts of the report's routes, and `routes` the same routes without the cancelled orders."""

    def __init__(
        self, scenario: Scenario, report: Report, planned: list[Cut], routes: list[Route], events: Events
    ) -> None:
        self._scenario, self._events = scenario, events
        kinds, out = {each.id: each for each in scenario.vehicles}, {each.owner for each in events.taken_out}
        earlier = scenario.so_far.states if scenario.so_far else {}
        numbers = {owner_of(route): index for index, route in enumerate(routes)}
        duties = [(each.id, unit) for each in scenario.vehicles if each.must_run for unit in range(1, each.count + 1)]
        self._vehicles: dict[Owner, _Vehicle] = {}
        for owner in (*numbers, *earlier, *duties, *sorted(out), *(each.owner for each in events.delays)):
            if owner in self._vehicles or owner[0] not in kinds:
                continue
            index = numbers.get(owner)
            self._vehicles[owner] = _Vehicle(
                kinds[owner[0]],
                owner[1],
                cut=None if index is None else Cut(scenario, routes[index], events.now),
                earlier=earlier.get(owner),
                aboard={} if index is None else self._aboard(planned[index], earlier.get(owner)),
                delay_min=sum(each.minutes for each in events.delays if each.owner == owner),
                busy_until=_busy_until(report, index, events.now),
                is_taken_out=owner in out or (owner in earlier and earlier[owner].taken_out),
                trades=len(trading_with(routes, [owner])) > 1,
            )
            self._require_possible(self._vehicles[owner])

    def states(self, *, bare: frozenset[Owner] = frozenset()) -> list[VehicleState]:
        """The vehicles in `bare` do nothing that they need not until their helpers are back."""
        return [self._state(vehicle, is_bare=owner in bare) for owner, vehicle in self._vehicles.items()]

    def _aboard(self, cut: Cut, earlier: VehicleState | None) -> dict[str, float]:
        """With what an earlier replan left undelivered, unless the vehicle has been at a depot since."""
        aboard, so_far = cut.aboard(), self._scenario.so_far
        if earlier is None or so_far is None or (cut.last_reload or 0) >= so_far.now:
            return aboard
        left = dict(earlier.aboard)
        before = Cut(self._scenario, cut.route, so_far.now).begun_visits
        for visit, sign in [(each, 1) for each in before] + [(each, -1) for each in cut.begun_visits]:
            if visit.id in left:
                left[visit.id] += sign * visit.share
        end = next(each.end for each in self._scenario.vehicles if each.id == cut.route.vehicle)
        is_home = cut.has_ended and any(depot.id == end for depot in self._scenario.depots)
        cancelled = {customer.id for customer in so_far.cancelled}
        for name, share in left.items():
            if share > aboard.get(name, 0) + 1e-6 and (not is_home or earlier.taken_out or name in cancelled):
                aboard[name] = share
        return aboard

    def _require_possible(self, vehicle: _Vehicle) -> None:
        cut, was_out = vehicle.cut, vehicle.earlier is not None and vehicle.earlier.taken_out
        if cut is not None and cut.has_ended:
            if vehicle.delay_min:
                finish = format_clock(cut.route.stops[-1].depart or 0)
                raise InputError(f"Delays: {vehicle.label} finished at {finish}. Remove the delay, or take it out.")
        elif vehicle.is_taken_out and not was_out and vehicle.trades:
            raise InputError(
                f"Vehicles taken out: {vehicle.label} trades loads or helpers with other vehicles, and such routes are "
                "kept as they are. Delay it instead."
            )
        if vehicle.is_taken_out and (vehicle.kind.id, vehicle.unit) in map(owner_of, self._scenario.locks.routes):
            raise InputError(f"Vehicles taken out: the route of {vehicle.label} is locked. Unlock it first.")

    def _state(self, vehicle: _Vehicle, *, is_bare: bool) -> VehicleState:
        cut, drop_offs = vehicle.cut, list[Stop]()
        was_out = vehicle.earlier is not None and vehicle.earlier.taken_out
        is_whole = cut is not None and (vehicle.trades or was_out or (vehicle.is_taken_out and cut.has_ended))
        if cut is not None and is_whole:
            route = cut.whole()
        elif cut is None or not cut.has_left:
            route = Route(vehicle=vehicle.kind.id, unit=vehicle.unit, stops=[])
        elif vehicle.is_taken_out:
            route, is_whole = self._called_home(vehicle, cut), True
        else:
            route, drop_offs = cut.settled(is_bare=is_bare, is_on_time=not vehicle.delay_min)
            is_whole = self._lands_at_the_end(cut, route)
            route, drop_offs = (cut.whole(), []) if is_whole else (route, drop_offs)
        if cut is not None and cut.is_driving and vehicle.delay_min:
            stops = list(route.stops)
            late = (stops[cut.here].arrive or 0) + vehicle.delay_min
            stops[cut.here] = stops[cut.here].model_copy(update={"arrive": late})
            route = route.model_copy(update={"stops": stops})
        return VehicleState(
            route=route,
            is_whole=is_whole,
            aboard=self._parcels(vehicle.aboard),
            drop_offs=drop_offs,
            held_until=self._held_until(vehicle),
            taken_out=vehicle.is_taken_out,
        )

    def _parcels(self, aboard: dict[str, float]) -> dict[str, float]:
        so_far = self._scenario.so_far
        customers = (*self._scenario.customers, *(so_far.cancelled if so_far else ()))
        return {each.id: aboard[each.id] for each in customers if each.id in aboard and each.has_load}

    def _lands_at_the_end(self, cut: Cut, settled: Route) -> bool:
        """Such a helper does not wait for the vehicle, and might not be able to if the route went on."""
        last = len(cut.route.stops) - 1
        free = {helper.id for helper in self._scenario.helpers if not helper.waits_at_depot}
        landing = [each for each in cut.route.sorties if each.recover_stop == last and each.helper in free]
        turns = {(each.helper, each.unit, each.visits[0].id) for each in settled.sorties if each.visits}
        is_open = next(each.end for each in self._scenario.vehicles if each.id == settled.vehicle) is None
        return not is_open and any(
            (each.helper, each.unit, each.visits[0].id) in turns for each in landing if each.visits
        )

    def _called_home(self, vehicle: _Vehicle, cut: Cut) -> Route:
        """It takes its helpers aboard, drops off its shipments, and hands its parcels in at a depot."""
        scenario, kind = self._scenario, vehicle.kind
        route = with_stops(*cut.settled(is_bare=True, is_on_time=False))
        ends_at_depot = any(depot.id == kind.end for depot in scenario.depots)
        bases = [kind.start] * bool(self._parcels(vehicle.aboard) and not ends_at_depot) + [kind.end]
        for base in filter(None, bases):
            route = route if ends_at(scenario, route, base) else with_stops(route, [base_stop(scenario, base)])
        return route

    def _held_until(self, vehicle: _Vehicle) -> float | None:
        cut, now = vehicle.cut, self._events.now
        held = max(now, (vehicle.earlier and vehicle.earlier.held_until) or 0)
        if vehicle.delay_min and not (cut and cut.is_driving):
            if cut is None:
                free = vehicle.kind.shift[0] if vehicle.kind.shift else now
            else:
                free = vehicle.busy_until if cut.has_left else cut.route.stops[0].arrive or now
            held = max(held, free) + vehicle.delay_min
        return held if held > now else None


def _busy_until(report: Report, route: int | None, now: float) -> float:
    """The end of what the driver is doing."""
    rows = (row for row in report.activities if row.route == route and row.mode == "door" and row.action != "wait")
    return max((row.end for row in rows if row.start < now), default=now)

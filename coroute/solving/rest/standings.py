"""Where and when each vehicle is free again, from the least that it must still do."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import groupby

from coroute.checker import Report, Violation, check
from coroute.model.fleet import MOST_BREAKS, Vehicle
from coroute.model.plan import Pause, Plan, Route, Stop
from coroute.model.replanning.so_far import SoFar, VehicleState
from coroute.model.scenario import Scenario
from coroute.solving.rest.routes import with_pause, with_stops
from coroute.travel import ground_for

_PASSING = {"sortie_duration", "sortie_wait", "battery", "break_missed", "break_window"}
"""Like a rule for one order, these can be broken in the settled part and still be kept in the rest."""


@dataclass(frozen=True)
class Standing:
    """A vehicle that has left, must run, or is locked."""

    state: VehicleState
    vehicle: Vehicle
    homeward: Route  # timed: the settled part, the drop-offs and the way to its end
    settled: Route  # timed; it has no stops if the vehicle has not left
    free_at: float  # when it is done with that
    driven_km: float  # by then
    stops_made: int
    faults: list[Violation]  # what `homeward` breaks
    is_closed: bool  # the search must leave it at `homeward`

    @property
    def riders(self) -> list[str]:
        """The shipments that are aboard at the end of the settled part."""
        visits = [visit for stop in self.settled.stops for visit in stop.visits]
        delivered = {visit.id for visit in visits if visit.action == "deliver"}
        return [visit.id for visit in visits if visit.action == "pickup" and visit.id not in delivered]

    @property
    def started(self) -> float:
        return self.homeward.stops[0].arrive or 0.0

    @property
    def breaks_taken(self) -> set[int]:
        return _breaks_in(self.settled)


def find_standings(scenario: Scenario, so_far: SoFar) -> tuple[list[Standing], Report]:
    """With the checker's report on a plan in which each vehicle only goes home."""
    vehicles = {vehicle.id: vehicle for vehicle in scenario.vehicles}
    locked = {(route.vehicle, route.unit): route for route in scenario.locks.routes}
    duties = [(each.id, unit) for each in scenario.vehicles if each.must_run for unit in range(1, each.count + 1)]
    states = {
        (name, unit): VehicleState(route=Route(vehicle=name, unit=unit, stops=[])) for name, unit in (*locked, *duties)
    } | so_far.states
    running = [
        state
        for owner, state in states.items()
        if owner[0] in vehicles and (state.route.stops or owner in locked or (owner in duties and not state.taken_out))
    ]
    is_fixed = [state.is_whole or state.owner in locked for state in running]
    routes = [locked.get(state.owner) or _homeward(scenario, vehicles[state.route.vehicle], state) for state in running]
    report = restless = check(scenario, Plan(routes=routes))
    for _ in range(MOST_BREAKS):
        rested = [
            route if fixed else _rested(so_far, vehicles[route.vehicle], state, route, _faults(report, index))
            for index, (state, route, fixed) in enumerate(zip(running, report.plan.routes, is_fixed, strict=True))
        ]
        if rested == report.plan.routes:
            break
        report = check(scenario, Plan(routes=rested))
    standings = [
        _standing(scenario, so_far, state, index, (restless, report), is_fixed=is_fixed[index])
        for index, state in enumerate(running)
    ]
    return standings, report


def _faults(report: Report, index: int) -> list[Violation]:
    return [each for each in (*report.violations, *report.excused) if each.route == index]


def _breaks_in(route: Route) -> set[int]:
    return {pause.index for stop in route.stops for pause in stop.pauses if pause.kind == "break"}


def base_stop(scenario: Scenario, base: str) -> Stop:
    return Stop(**scenario.map.position(scenario.bases[base].spot))


def ends_at(scenario: Scenario, route: Route, base: str) -> bool:
    last, home = ground_for(scenario).kerbs([route.stops[-1].spot, scenario.bases[base].spot])
    return len(route.stops) > 1 and last.spot == home.spot


def _homeward(scenario: Scenario, vehicle: Vehicle, state: VehicleState) -> Route:
    if state.is_whole:
        return state.route
    route = with_stops(state.route, state.drop_offs if state.has_left else [base_stop(scenario, vehicle.start)])
    if vehicle.end is None or ends_at(scenario, route, vehicle.end):
        return route
    return with_stops(route, [base_stop(scenario, vehicle.end)])


def _rested(so_far: SoFar, vehicle: Vehicle, state: VehicleState, route: Route, faults: list[Violation]) -> Route:
    """With the first break that falls due on the way, at the last stop that is early enough for it."""
    if not any(fault.rule == "break_missed" for fault in faults):
        return route
    taken, free = _breaks_in(route), range(max(0, len(state.route.stops) - 1), len(route.stops))
    for index, rule in enumerate(vehicle.breaks):
        closes = rule.window[1]
        in_time = [at for at in free if max(route.stops[at].depart or 0, so_far.resumes(state)) <= closes]
        if index not in taken and in_time and closes < (route.stops[-1].depart or 0):
            return with_pause(route, in_time[-1], Pause(kind="break", index=index))
    return route


def _standing(
    scenario: Scenario,
    so_far: SoFar,
    state: VehicleState,
    index: int,
    reports: tuple[Report, Report],
    *,
    is_fixed: bool,
) -> Standing:
    """`reports` are without the breaks on the way home, which the search places anew, and with them."""
    report, faults = reports[1], _faults(reports[1], index)
    homeward, count = report.plan.routes[index], len(state.route.stops)
    vehicle = next(each for each in scenario.vehicles if each.id == homeward.vehicle)
    is_closed = is_fixed or any(
        fault.rule == "returns_due" or not (fault.customer or fault.rule in _PASSING) for fault in faults
    )
    riders = {visit.id for stop in state.drop_offs for visit in stop.visits}
    if is_closed:
        count = len(homeward.stops)
    elif any(fault.customer in riders for fault in faults):
        count += len(state.drop_offs)  # the search could not place a drop-off that is late anyway
    else:
        report = reports[0]
    timed = report.plan.routes[index]
    settled = timed.model_copy(update={"stops": timed.stops[:count]})
    km = defaultdict[int | None, float](float)
    for row in report.activities:
        km[row.stop] += row.km * (row.route == index and row.mode == "door")
    return Standing(
        state,
        vehicle,
        homeward,
        settled,
        free_at=max(so_far.resumes(state), (settled.stops[-1].depart or 0) if count else 0),
        driven_km=sum(km[stop] for stop in range(count)),
        stops_made=0 if vehicle.max_stops is None or is_closed else _stops_made(scenario, settled),
        faults=faults,
        is_closed=is_closed,
    )


def _stops_made(scenario: Scenario, route: Route) -> int:
    ground = ground_for(scenario)
    depots = {kerb.spot for kerb in ground.kerbs([depot.spot for depot in scenario.depots])}
    kerbs = ground.kerbs([stop.spot for stop in route.stops]) if route.stops else []
    return sum(spot not in depots for spot, _ in list(groupby(kerb.spot for kerb in kerbs))[1:])

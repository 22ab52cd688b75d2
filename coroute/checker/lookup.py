"""Looks up what a plan refers to. What cannot be found is reported, and left out of the timing."""

from collections.abc import Iterator, Sequence

from coroute.checker.day import Call, Day, Halt, Pausing, Person, Trip
from coroute.checker.report import Violation
from coroute.model.checks.consistency import position_problem
from coroute.model.fleet import DRIVER, DriverWalk, Helper, Vehicle, driver_as_helper
from coroute.model.places import Customer, End, Hub, Place, Spot
from coroute.model.plan import Plan, Route, Sortie, Stop, Visit
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.travel.ground import Ground, Kerb

_NO_WINDOW = End()


class Directory:
    """The scenario's parts by id, and the kerb of every place in it and in the plan."""

    def __init__(self, scenario: Scenario, plan: Plan, ground: Ground) -> None:
        self.scenario = scenario
        self.ground = ground
        self.bases = scenario.bases
        self.vehicles = {vehicle.id: vehicle for vehicle in scenario.vehicles}
        self.helpers = {helper.id: helper for helper in scenario.helpers}
        self.orders = {order.id: order for order in scenario.orders}
        self._matrix_ids = set(scenario.map.matrix.ids if scenario.map.matrix else ())
        self.states = scenario.so_far.states if scenario.so_far else {}

        routes = (*plan.routes, *scenario.locks.routes, *(state.route for state in self.states.values()))
        told = scenario.so_far.meeting_points if scenario.so_far else []
        stops = list(filter(self.fits, (*(stop for route in routes for stop in route.stops), *told)))
        spots = list(dict.fromkeys(self._spot(place) for place in (*self.bases.values(), *scenario.ends, *stops)))
        self._kerbs = dict(zip(spots, ground.kerbs(spots) if spots else [], strict=True))
        self.depot_at = {self.kerb(depot).spot: depot for depot in reversed(scenario.depots)}
        self.hub_at = {self.kerb(hub).spot: hub for hub in reversed(scenario.hubs)}
        self.name_at = {self.kerb(place).spot: _name(order, place) for order, place in reversed(_ends(scenario))}

    def fits(self, stop: Stop) -> bool:
        """Whether the stop has a position on the scenario's kind of map."""
        return position_problem(self.scenario.map, stop) is None and (stop.at is None or stop.at in self._matrix_ids)

    def kerb(self, place: Place) -> Kerb:
        return self._kerbs[self._spot(place)]

    def stands_at(self, halt: Halt, stop: Stop) -> bool:
        return self.fits(stop) and self.kerb(stop).spot == halt.kerb

    def is_settled(self, day: Day, halt: Halt) -> bool:
        """Whether the day so far asks for this stop, although the order that it was made for may be gone."""
        if (so_far := self.scenario.so_far) is None:
            return False
        state = self.states.get((day.vehicle.id, day.route.unit))
        stops = [*(state.route.stops if state else ()), *(so_far.meeting_points if halt.calls else ())]
        return any(self.stands_at(halt, stop) for stop in stops)

    def _spot(self, place: Place) -> Spot:
        """Only streets have junctions."""
        return place.spot if self.scenario.map.kind == "streets" else place.spot._replace(node=None)

    def is_door(self, call: Call, kerb: Spot) -> bool:
        own = self.kerb(call.place)
        return own.spot == kerb and own.barrier is None


def _ends(scenario: Scenario) -> list[tuple[Customer | Shipment, End]]:
    ends: list[tuple[Customer | Shipment, End]] = [(customer, customer) for customer in scenario.customers]
    return ends + [(each, place) for each in scenario.shipments for place in (each.pickup, each.delivery)]


def _name(order: Customer | Shipment, place: End) -> str:
    return place.name or order.name or order.id


def look_up(directory: Directory, plan: Plan) -> tuple[list[Day], list[Violation]]:
    """The routes that run and can be timed, and the references that lead nowhere."""
    days: list[Day] = []
    violations: list[Violation] = []
    hosts = {(seat.vehicle, seat.unit) for route in plan.routes for each in route.sorties if (seat := each.rejoins)}
    running = hosts | {owner for owner, state in directory.states.items() if state.has_left}
    for index, route in enumerate(plan.routes):
        vehicle = directory.vehicles.get(route.vehicle)
        if vehicle is not None and not (route.customer_ids or vehicle.must_run or (vehicle.id, route.unit) in running):
            continue
        faults = list(_fatal_faults(directory, index, route))
        violations += faults
        if vehicle is not None and not faults:
            days.append(Day(index, route, vehicle, _halts(directory, route, vehicle), []))
    by_label = {day.label: day for day in reversed(days)}
    for day in days:
        violations += _add_trips(directory, day, by_label)
        violations += _unreadable_visits(directory, day)
        violations += _unknown_breaks(day)
    return days, violations


def _fatal_faults(directory: Directory, index: int, route: Route) -> Iterator[Violation]:
    label = f"{route.vehicle} {route.unit}"
    if route.vehicle not in directory.vehicles:
        yield Violation("unknown_vehicle", f'{label}: the scenario has no vehicle "{route.vehicle}".', index)
    if not route.stops:
        yield Violation("route_start", f"{label}: the route has no stops, not even its start.", index)
    for number, stop in enumerate(route.stops):
        if not directory.fits(stop):
            problem = position_problem(directory.scenario.map, stop)
            why = problem.message if problem else f'The matrix has no "{stop.at}".'
            yield Violation("stop_position", f"{label}: stop {number} has no position on this map. {why}", index)


def _unreadable_visits(directory: Directory, day: Day) -> Iterator[Violation]:
    for visit in day.route.visits:
        if (order := directory.orders.get(visit.id)) is None:
            yield day.breaks("unknown_customer", f'the scenario has no customer or shipment "{visit.id}"')
        elif _place_of(order, visit) is None and not visit.at_hub:
            needs = "a customer, so its visit has no `action`, except to drop or collect it at a hub"
            if isinstance(order, Shipment):
                needs = 'a shipment, so it needs the `action` "pickup" or "deliver", or at a hub "drop" or "collect"'
            yield day.breaks("visit_action", f"{order.name or order.id} is {needs}", order)
    for trip in day.trips:
        for order in map(directory.orders.get, dict.fromkeys(visit.id for visit in trip.sortie.visits)):
            if isinstance(order, Shipment):
                what = f"{order.name or order.id} is a shipment, which only a vehicle carries"
                yield day.trip_breaks(trip, "shipment_on_sortie", what, order)
            elif order and any(visit.at_hub and visit.id == order.id for visit in trip.sortie.visits):
                what = f"only a vehicle drops or collects {order.name or order.id} at a hub"
                yield day.trip_breaks(trip, "visit_action", what, order)


def _unknown_breaks(day: Day) -> Iterator[Violation]:
    count = len(day.vehicle.breaks)
    for halt in day.halts:
        for pause in halt.stop.pauses:
            if pause.kind == "break" and pause.index >= count:
                what = f"{halt.label} names break {pause.index}, counting from 0, but the vehicle has {count}"
                yield day.breaks("unknown_break", what)


def _place_of(order: Customer | Shipment, visit: Visit) -> End | None:
    """The end of its order that the visit goes to, if its action names one."""
    if isinstance(order, Customer):
        return None if visit.action else order
    return {"pickup": order.pickup, "deliver": order.delivery}.get(visit.action or "")


def _calls(directory: Directory, visits: Sequence[Visit], service_min: float | None = None) -> list[Call]:
    return [
        Call(index, visit, order, place, visit.share * (place.service_min if service_min is None else service_min))
        for index, visit in enumerate(visits)
        if (order := directory.orders.get(visit.id)) is not None and (place := _place_of(order, visit)) is not None
    ]


def _hub_calls(directory: Directory, visits: Sequence[Visit], hub: Hub | None) -> list[Call]:
    """A hub that holds loads does the handling itself."""
    minutes = hub.handling_min if hub and not hub.holds else 0.0
    return [
        Call(index, visit, order, _NO_WINDOW, minutes, hub=hub)
        for index, visit in enumerate(visits)
        if visit.at_hub and (order := directory.orders.get(visit.id)) is not None
    ]


def _halts(directory: Directory, route: Route, vehicle: Vehicle) -> list[Halt]:
    halts: list[Halt] = []
    for index, stop in enumerate(route.stops):
        kerb = directory.kerb(stop).spot
        calls = _calls(directory, stop.visits)
        name = _stop_name(directory, kerb, calls)
        calls += _hub_calls(directory, stop.visits, directory.hub_at.get(kerb))
        calls.sort(key=lambda call: call.index)
        at_depot = kerb in directory.depot_at
        parks = not at_depot and (halts[-1].kerb != kerb if halts else kerb not in directory.hub_at)
        spot = stop.spot if vehicle.network == "foot" and directory.scenario.map.kind == "streets" else kerb
        parking_min = vehicle.parking_min if parks else 0.0
        halts.append(Halt(index, stop, kerb, spot, name, at_depot, parking_min, calls, _pauses(stop, vehicle)))
    return halts


def _pauses(stop: Stop, vehicle: Vehicle) -> list[Pausing]:
    pauses = []
    for index, pause in enumerate(stop.pauses):
        if pause.kind == "reload":
            pauses.append(Pausing(index, pause, vehicle.reload_min, None))
        elif pause.index < len(vehicle.breaks):
            rule = vehicle.breaks[pause.index]
            pauses.append(Pausing(index, pause, rule.minutes, rule.window))
    return pauses


def _stop_name(directory: Directory, kerb: Spot, calls: list[Call]) -> str:
    if base := directory.depot_at.get(kerb) or directory.hub_at.get(kerb):
        return base.name or base.id
    for call in calls:
        if directory.is_door(call, kerb):
            return _name(call.order, call.place)
    return directory.ground.label(kerb) or directory.name_at.get(kerb, "")


def _helper(directory: Directory, vehicle: Vehicle, helper_id: str) -> Helper | None:
    if helper_id == DRIVER:
        return driver_as_helper(vehicle.driver_walk or DriverWalk(), vehicle.skills)
    return directory.helpers.get(helper_id)


def _add_trips(directory: Directory, day: Day, days: dict[str, Day]) -> Iterator[Violation]:
    helpers = {name: _helper(directory, day.vehicle, name) for name in {each.helper for each in day.route.sorties}}
    for index, sortie in enumerate(day.route.sorties):
        helper = helpers[sortie.helper]
        host = days.get(f"{sortie.rejoins.vehicle} {sortie.rejoins.unit}") if sortie.rejoins else None
        if helper is None:
            yield day.breaks("unknown_helper", f'the scenario has no helper "{sortie.helper}"')
        elif fault := _stops_fault(day, sortie, host):
            yield day.breaks("sortie_stops", f"{sortie.helper} {sortie.unit} {fault}")
        else:
            launch, recovery = day.halts[sortie.launch_stop], (host or day).halts[sortie.recover_stop]
            waits = helper.waits_at_depot or recovery is not day.halts[-1] or day.vehicle.end is None
            calls = [call for call in _calls(directory, sortie.visits, helper.service_min) if not call.visit.action]
            person = Person(day.index, day.label, helper.id, sortie.unit)
            day.trips.append(Trip(index, sortie, helper, calls, waits, launch, recovery, person, host))
            if host is not None:
                host.guests.append(day.trips[-1])


def _stops_fault(day: Day, sortie: Sortie, host: Day | None) -> str | None:
    last, stops = len(day.halts) - 1, f"leaves at stop {sortie.launch_stop} and rejoins at stop {sortie.recover_stop}"
    if sortie.rejoins is None:
        is_sound = 0 <= sortie.launch_stop <= sortie.recover_stop <= last
        return (
            None if is_sound else f"{stops}. Stops run from 0 to {last}, and it must rejoin at the same or a later one"
        )
    if host is None or host is day:
        return f"rejoins {sortie.rejoins.vehicle} {sortie.rejoins.unit}, which is not another route of the plan"
    if sortie.launch_stop > last or sortie.recover_stop >= len(host.halts):
        return f"{stops} of {host.label}. Their stops run from 0 to {last}, and from 0 to {len(host.halts) - 1}"
    return None

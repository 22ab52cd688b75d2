"""A scenario as the arrays of the exact models and the papers' heuristics, and their tours as a checked plan."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from coroute.checker import Report, check
from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.orders import Order
from coroute.model.places import End, Spot
from coroute.model.plan import Explanation, Plan, Route, Stop
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from engine.exact import day as arrays
from engine.exact.program import loose

_CUSTOMER: tuple[arrays.Action, ...] = (None,)
_SHIPMENT: tuple[arrays.Action, ...] = ("pickup", "deliver")


def _limit(value: float | None) -> float:
    return math.inf if value is None else value


def junctions_for(scenario: Scenario, most: int) -> list[Spot]:
    """The junctions that are among the `most` nearest within somebody's walk."""
    walks = [(end.spot, _walk_km(scenario, order)) for order, end in _ends(scenario) if _walk_km(scenario, order)]
    homes, limits = [home for home, _ in walks], [loose(limit) for _, limit in walks]
    return list(
        dict.fromkeys(spot for near in ground_for(scenario).junctions_near(homes, limits, most) for spot in near)
    )


def _ends(scenario: Scenario) -> list[tuple[Order, End]]:
    orders: list[Order] = [*scenario.customers, *(each for each in scenario.shipments for _ in range(2))]
    return list(zip(orders, scenario.ends, strict=True))


def _walk_km(scenario: Scenario, order: Order) -> float:
    return _limit(order.max_walk_m) / 1000 if scenario.modes.meet else 0.0


class Arrays:
    """The places are the kerbs of the depots and the doors, and these junctions.

    With `doors_only` nobody walks, not even to a place that is no distance away.
    """

    def __init__(self, scenario: Scenario, junctions: Sequence[Spot] = (), *, doors_only: bool = False) -> None:
        self.scenario, self._ground, self._ends = scenario, ground_for(scenario), _ends(scenario)
        given = [*(depot.spot for depot in scenario.depots), *(end.spot for end in scenario.ends), *junctions]
        kerbs = self._ground.kerbs(given)
        # A plan names a stop by the place that it is for, from which the checker finds the same kerb.
        written = {kerb.spot: spot for kerb, spot in reversed(list(zip(kerbs, given, strict=True))) if not kerb.barrier}
        self._places = list(dict.fromkeys(kerb.spot for kerb in kerbs if not kerb.barrier))
        self._written = [written[place] for place in self._places]
        self._number = {spot: index for index, spot in enumerate(self._places)}
        found = [None if kerb.barrier else self._number[kerb.spot] for kerb in kerbs]
        self._depots = {
            depot.id: place for depot, place in zip(scenario.depots, found, strict=False) if place is not None
        }
        self._at_depot = np.isin(np.arange(len(self._places)), list(self._depots.values()))
        self.vehicles = [
            each for each in scenario.vehicles if each.count and {each.start, each.end or each.start} <= {*self._depots}
        ]
        self._helpers: list[Helper] = []
        vehicles = [self._vehicle(vehicle) for vehicle in self.vehicles]
        doors = found[len(scenario.depots) :][: len(self._ends)]
        helpers = [self._helper(helper) for helper in self._helpers]
        self.day = arrays.Day(self._at_depot, self._walk_costs(doors, doors_only), *self._orders(), vehicles, helpers)

    def _orders(self) -> tuple[list[arrays.Order], list[arrays.Call]]:
        orders = []
        calls: list[arrays.Call] = []
        for index, order in enumerate(self.scenario.orders):
            first = len(calls)
            for action in _CUSTOMER if isinstance(order, End) else _SHIPMENT:
                end = self._ends[len(calls)][1]
                calls.append(arrays.Call(index, action, end.service_min, *(end.window or (0.0, math.inf))))
            skip_cost = order.carrier_price if order.falls_to_carrier else order.prize
            ride_min = _limit(getattr(order, "max_ride_min", None))
            orders.append(arrays.Order(tuple(range(first, len(calls))), order.demand, skip_cost, ride_min))
        return orders, calls

    def _walk_costs(self, doors: list[int | None], doors_only: bool) -> arrays.Floats:
        costs = np.full((len(doors), len(self._places)), np.inf)
        if self._places and not doors_only:
            km = self._ground.table("customer", [end.spot for _, end in self._ends], self._places).km
            for call, (order, _) in enumerate(self._ends):
                limit_km = _walk_km(self.scenario, order)
                if limit_km or self.scenario.map.kind != "streets":  # a matrix may put two places 0 km apart
                    near = np.isfinite(km[call]) & (km[call] <= loose(limit_km))
                    costs[call, near] = km[call, near].astype(np.float64) * order.walk_cost_per_km
        for call, door in enumerate(doors):
            if door is not None:
                costs[call, door] = 0.0
        return costs

    def _serves(self, server: Vehicle | Helper) -> arrays.Flags:
        return np.array(
            [
                (order.served_by is None or server.id in order.served_by) and set(order.skills) <= set(server.skills)
                for order, _ in self._ends
            ]
        )

    def _vehicle(self, vehicle: Vehicle) -> arrays.Vehicle:
        table = self._ground.table(vehicle, self._places, self._places)
        minutes = table.timing * table.timing.dtype.type(table.pace)
        minutes += np.where(self._at_depot, 0, vehicle.parking_min).astype(minutes.dtype)
        np.fill_diagonal(minutes, 0.0)
        crew = self.scenario.crew(vehicle) if self.scenario.customers else []
        self._helpers += [helper for helper, _ in crew if helper not in self._helpers]
        opens, closes = vehicle.shift or (0.0, math.inf)
        return arrays.Vehicle(
            km=table.km,
            minutes=minutes,
            serves=self._serves(vehicle),
            start=self._depots[vehicle.start],
            end=None if vehicle.end is None else self._depots[vehicle.end],
            opens=opens,
            closes=closes,
            cost_per_min=vehicle.cost_per_hour / 60,
            crew={self._helpers.index(helper): count for helper, count in crew},
            **_figures(
                vehicle, "count capacity max_route_min max_route_km fixed_cost cost_per_km must_run usual_order"
            ),
        )

    def _helper(self, helper: Helper) -> arrays.Helper:
        spots = [*self._places, *(end.spot for _, end in self._ends)]
        table = self._ground.table(helper, spots, spots)
        own_min = helper.service_min
        return arrays.Helper(
            km=table.km,
            minutes=table.timing.astype(np.float64) * table.pace,
            serves=self._serves(helper),
            service_min=np.array([end.service_min if own_min is None else own_min for _, end in self._ends], float),
            is_driver=helper.id == DRIVER,
            cost_per_min=helper.cost_per_hour / 60,
            wait_cost_per_min=helper.wait_cost_per_hour / 60,
            **_figures(helper, "capacity max_stops range_km max_sortie_min max_wait_min max_km_per_day"),
            **_figures(helper, "max_sorties_per_day launch_min recover_min fixed_cost cost_per_km"),
            **_figures(helper, "same_stop_return from_depot waits_at_depot"),
        )

    def kind_of(self, route: Route) -> int:
        return [vehicle.id for vehicle in self.vehicles].index(route.vehicle)

    def places_of(self, stops: Sequence[Stop]) -> list[int]:
        """A stop at a junction that is no place here is left out."""
        kerbs = self._ground.kerbs([stop.spot for stop in stops])
        return [self._number[kerb.spot] for kerb in kerbs if kerb.spot in self._number]

    def report(self, tours: list[arrays.Tour], earlier: Plan | None = None) -> Report:
        """The checker's verdict on the tours. What `earlier` says of an idle order or helper stands."""
        running = Counter(tour.vehicle for tour in tours)
        empty = [
            self.day.tour(kind, [])
            for kind, each in enumerate(self.day.vehicles)
            for _ in range(each.count - running[kind] if each.must_run else 0)
        ]
        routes, units = [], Counter[int]()
        for tour in sorted([*tours, *empty], key=lambda tour: tour.vehicle):
            units[tour.vehicle] += 1
            routes.append(self._route(tour, units[tour.vehicle]))
        served = {order_id for route in routes for order_id in route.order_ids}
        working = {sortie.helper for route in routes for sortie in route.sorties}
        said = {each.id: each for each in earlier.unserved} if earlier else {}
        unserved = [said.get(order.id) or _left_out(order) for order in self.scenario.orders if order.id not in served]
        unused = [each for each in earlier.unused_helpers if each.id not in working] if earlier else []
        return check(self.scenario, Plan(routes=routes, unserved=unserved, unused_helpers=unused))

    def _route(self, tour: arrays.Tour, unit: int) -> Route:
        vehicle = self.vehicles[tour.vehicle]
        sorties: list[dict[str, Any]] = [
            {"helper": self._helpers[each.helper].id, "unit": each.unit + 1, "visits": [*map(self._visit, each.calls)]}
            for each in tour.sorties
        ]
        stops = []
        for index, halt in enumerate(_joined(tour, vehicle)):
            spot, visits = self._written[halt.place], []
            for turn, (kind, subject) in enumerate(halt.tasks):
                if kind == "serve":
                    visits.append(self._visit(subject) | {"turn": turn})
                else:
                    sorties[subject] |= {f"{kind}_stop": index, f"{kind}_turn": turn}
            stops.append({**self.scenario.map.position(spot), "node": spot.node, "visits": visits})
        return Route.model_validate({"vehicle": vehicle.id, "unit": unit, "stops": stops, "sorties": sorties})

    def _visit(self, call: int) -> dict[str, Any]:
        return {"id": self._ends[call][0].id, "action": self.day.calls[call].action}


def _figures(part: Vehicle | Helper, names: str) -> dict[str, Any]:
    return {name: _limit(getattr(part, name)) for name in names.split()}


def _joined(tour: arrays.Tour, vehicle: Vehicle) -> list[arrays.Halt]:
    """Halts in a row at one place are one stop, unless the order of work or the route's end sets them apart."""
    if vehicle.usual_order and tour.sorties:
        return tour.halts
    halts = tour.halts[:1]
    for halt in tour.halts[1:]:
        if halt.place == halts[-1].place and (halt is not tour.halts[-1] or vehicle.end is None):
            halts[-1] = arrays.Halt(halt.place, halts[-1].tasks + halt.tasks)
        else:
            halts.append(halt)
    return halts


def _left_out(order: Order) -> Explanation:
    if order.prize is not None:
        return Explanation(id=order.id, reason="not_worth_it", message="This plan earns more without it.")
    message = "This method found no room for it. The search may, or else says what would help."
    return Explanation(id=order.id, reason="crowded_out", message=message)

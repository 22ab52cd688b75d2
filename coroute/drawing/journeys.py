"""The whole way of one load or one helper, through every vehicle that carries it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from coroute.checker.report import Activity, Report
from coroute.drawing.hand_overs import has_returns
from coroute.drawing.units import clock, duration, period
from coroute.model.places import Customer
from coroute.model.plan import Mode
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment

_BOARDS = ("pickup", "collect")
_LEAVES = ("serve", "deliver", "drop")
_NOTICED_WAIT_MIN = 0.5


@dataclass(frozen=True)
class Stage:
    """A ride between two stops of one route, or the whole or a part of one sortie."""

    route: int
    who: str
    mode: Mode
    start: float
    end: float
    origin: str
    destination: str
    stops: tuple[int, int] | None = None  # of a ride
    sortie: int | None = None
    remark: str = ""

    @property
    def headline(self) -> str:
        return f"{period((self.start, self.end))} {self.who}"

    @property
    def way(self) -> str:
        return f"{self.origin} → {self.destination}"


class Journeys:
    def __init__(self, scenario: Scenario, report: Report) -> None:
        self._routes = report.plan.routes
        self._orders = {order.id: order for order in scenario.orders}
        self._visits: defaultdict[str | None, list[Activity]] = defaultdict(list)
        self._sorties: defaultdict[tuple[int, int | None], list[Activity]] = defaultdict(list)
        self._reloads: defaultdict[int, list[Activity]] = defaultdict(list)
        for row in report.activities:
            if row.action in _BOARDS + _LEAVES:
                self._visits[row.customer].append(row)
            if row.mode not in ("door", "meet"):
                self._sorties[row.route, row.sortie].append(row)
            if row.action == "reload":
                self._reloads[row.route].append(row)
        self._handed = {each.order for each in report.hand_overs}
        self._hosts = {(each.giver.route, each.sortie): each.receiver for each in report.hand_overs if not each.order}
        self._days: defaultdict[str, list[list[Activity]]] = defaultdict(list)
        for rows in sorted(self._sorties.values(), key=lambda rows: rows[0].start):
            if rows[0].mode != "driver":
                self._days[rows[0].who].append(rows)

    def helper_on(self, route: int, sortie: int | None) -> str | None:
        """Who makes this sortie, by the name that it has all day. None for the driver."""
        rows = self._sorties.get((route, sortie))
        return rows[0].who if rows and rows[0].mode != "driver" else None

    def of_order(self, order_id: str) -> list[Stage]:
        """Empty for a customer with no more to tell than who comes: no hand-over, and no returns that are due."""
        order, visits = self._orders[order_id], self._visits.get(order_id, [])
        if isinstance(order, Shipment):
            return _with_waits(list(self._rides(order, visits)))
        served = [row for row in visits if row.action == "serve"]
        changes = has_returns(order) and any((row.route, row.sortie) in self._hosts for row in served)
        follows_returns = changes or order.returns_due is not None
        if order_id not in self._handed and not follows_returns:
            return []
        is_brought = order.demand or order.loads or order_id in self._handed
        stages = _with_waits(list(self._rides(order, visits))) if is_brought else []
        return stages + [stage for row in served if follows_returns for stage in self._way_back(order, row)]

    def of_helper(self, who: str) -> list[Stage]:
        stages: list[Stage] = []
        route, stop, clock_min = 0, 0, 0.0
        for rows in self._days.get(who, []):
            launch = self._launch_stop(rows[0])
            if not stages or route != rows[0].route:
                route, stop, clock_min = rows[0].route, 0, self._routes[rows[0].route].stops[0].depart or 0.0
            stages += self._ride(route, stop, launch, clock_min, rows[0].start)
            names = ", ".join(self._name(row.customer) for row in rows if row.action == "serve")
            stages.append(replace(self._sortie(rows), remark=f"Serves {names}" if names else ""))
            (route, stop), clock_min = self._rejoins(rows[0]), rows[-1].end
        if stages:
            stops = self._routes[route].stops
            stages += self._ride(route, stop, len(stops) - 1, clock_min, stops[-1].arrive or 0.0)
        return stages

    def _name(self, order_id: str | None) -> str:
        return self._orders[order_id or ""].name or order_id or ""

    def _place(self, route: int, stop: int) -> str:
        return self._routes[route].stops[stop].name or f"stop {stop}"

    def _launch_stop(self, row: Activity) -> int:
        return self._routes[row.route].sorties[row.sortie or 0].launch_stop

    def _rejoins(self, row: Activity) -> tuple[int, int]:
        """The route and the stop at which the row's sortie ends."""
        host = self._hosts.get((row.route, row.sortie))
        return host.route if host else row.route, self._routes[row.route].sorties[row.sortie or 0].recover_stop

    def _ride(self, route: int, first: int, last: int, start: float, end: float) -> list[Stage]:
        """None if it goes nowhere."""
        who = f"{self._routes[route].vehicle} {self._routes[route].unit}"
        ends = self._place(route, first), self._place(route, last)
        return [Stage(route, who, "door", start, end, *ends, (first, last))] if first < last else []

    def _sortie(self, rows: list[Activity]) -> Stage:
        first = rows[0]
        ends = self._place(first.route, self._launch_stop(first)), self._place(*self._rejoins(first))
        return Stage(first.route, first.who, first.mode, first.start, rows[-1].end, *ends, sortie=first.sortie)

    def _rides(self, order: Customer | Shipment, visits: list[Activity]) -> Iterator[Stage]:
        boarded: dict[int, Activity] = {}
        for row in visits:  # each route's are in the driver's order
            if row.action in _BOARDS:
                boarded[row.route] = row
                continue
            rows = self._sorties[row.route, row.sortie] if row.mode != "door" else []
            stop, time = (self._launch_stop(row), rows[0].start) if rows else (row.stop or 0, row.start)
            loadings = [each for each in self._reloads[row.route] if each.end <= time and isinstance(order, Customer)]
            if start := boarded.pop(row.route, None) or next(reversed(loadings), None):
                yield from self._ride(row.route, start.stop or 0, stop, start.end, time)
            elif isinstance(order, Customer):
                yield from self._ride(row.route, 0, stop, self._routes[row.route].stops[0].depart or 0.0, time)
            if rows:
                yield replace(self._sortie(rows), end=row.start, destination=self._name(order.id))

    def _way_back(self, order: Customer, visit: Activity) -> Iterator[Stage]:
        route, stop, time = visit.route, visit.stop or 0, visit.end
        stages = []
        if visit.mode != "door":
            whole = self._sortie(self._sorties[visit.route, visit.sortie])
            stages.append(replace(whole, start=visit.end, origin=self._name(order.id)))
            (route, stop), time = self._rejoins(visit), whole.end
        stops = self._routes[route].stops
        reload = next((each for each in self._reloads[route] if each.start >= time), None)
        last, end = (reload.stop or 0, reload.start) if reload else (len(stops) - 1, stops[-1].arrive or 0.0)
        stages += self._ride(route, stop, last, time, end)
        due = "" if order.returns_due is None else f", due by {clock(order.returns_due)}"
        return (replace(each, remark=f"With the returns{due if each is stages[-1] else ''}") for each in stages)


def _with_waits(stages: list[Stage]) -> list[Stage]:
    """In order of time, and saying how long the load lies at each hub."""
    stages = sorted(stages, key=lambda stage: (stage.start, stage.end))
    for index, (stage, following) in enumerate(pairwise(stages)):
        if (minutes := following.start - stage.end) >= _NOTICED_WAIT_MIN:
            stages[index] = replace(stage, remark=f"Waits there for {duration(minutes)}")
    return stages

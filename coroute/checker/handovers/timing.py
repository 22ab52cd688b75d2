"""Times routes that wait for one another, as the least solution of the ties between them."""

from collections.abc import Iterator
from typing import NamedTuple

from coroute.checker.day import Booking, Call, Day, Handling, Serving, Task
from coroute.checker.handovers.journeys import Transfer
from coroute.checker.report import Violation
from coroute.checker.timing.schedule import schedule
from coroute.model.shipments import Shipment

_INSTANT_MIN = 1e-9


class _End(NamedTuple):
    day: Day
    booking: Booking


class _Tie(NamedTuple):
    """`second` happens at least `minutes` after `first`."""

    first: _End
    second: _End
    minutes: float
    what: str = ""  # that the second waits for


def schedule_all(days: list[Day], transfers: list[Transfer]) -> list[Violation]:
    """Set every time of the plan. Routes that wait for each other in a circle are timed as if they did not."""
    ties = [*_load_ties(transfers), *_helper_ties(days)]
    if not ties:
        for day in days:
            schedule(day)
        return []
    circles = _circles(days, ties)
    caught = {tie for circle in circles for tie in circle}
    ties = [tie for tie in ties if tie not in caught]
    # A limit that puts an earlier event off may be impossible to keep. It is then left to be reported.
    if not (_settle(days, [*ties, *_ride_ties(days)], keep_spans=True) or _settle(days, ties, keep_spans=True)):
        _settle(days, ties, keep_spans=False)
    return [_name_circle(circle) for circle in circles]


def _end(day: Day, call: Call) -> _End:
    call.booking = call.booking or Booking()
    return _End(day, call.booking)


def _load_ties(transfers: list[Transfer]) -> Iterator[_Tie]:
    for drop, collect in transfers:
        giver, receiver, hub = _end(drop.day, drop.call), _end(collect.day, collect.call), drop.call.hub
        holds = hub is None or hub.holds
        yield _Tie(
            giver,
            receiver,
            hub.handling_min if hub and holds else 0.0,
            f"to bring {drop.call.name} at {drop.halt.name}",
        )
        if not holds:
            yield _Tie(receiver, giver, 0.0, f"to take {drop.call.name} at {drop.halt.name}")


def _helper_ties(days: list[Day]) -> Iterator[_Tie]:
    for day in days:
        for trip in day.trips:
            if trip.host is not None:
                trip.parting, trip.joining = Booking(), Booking()
                helper, host = _End(day, trip.parting), _End(trip.host, trip.joining)
                yield _Tie(helper, host, 0.0, f"to send {trip.label} to {trip.recovery.label}")
                yield _Tie(host, helper, 0.0)


def _ride_ties(days: list[Day]) -> Iterator[_Tie]:
    """A pickup is put off as far as the longest ride needs."""
    day_of = {call: day for day in days for call in day.calls}
    for call, day in day_of.items():
        pickup, order = call.origin, call.order
        if pickup and pickup is not call.boarding and isinstance(order, Shipment) and order.max_ride_min is not None:
            yield _Tie(_end(day, call), _end(day_of[pickup], pickup), -order.max_ride_min - pickup.service_min)


def _settle(days: list[Day], ties: list[_Tie], *, keep_spans: bool) -> bool:
    """Pass each delay on until none is left, which takes at most a round for each tie. Says whether that happened."""
    for booking in (booking for day in days for booking, _ in _bookings(day)):
        booking.opens, booking.closes = Booking.opens, Booking.closes
    stale = set(days)
    for _ in range(len(ties) + 2):
        for day in stale:
            schedule(day, keep_spans=keep_spans)
        stale = set()
        for first, second, minutes, _ in ties:
            ready = first.booking.earliest + minutes
            if ready > second.booking.earliest + _INSTANT_MIN:
                stale.add(second.day)
            second.booking.opens = max(second.booking.opens, ready)
        if not stale:
            break
    for first, second, minutes, _ in ties:
        first.booking.closes = min(first.booking.closes, second.booking.earliest - minutes)
    for day in {tie.first.day for tie in ties}:
        schedule(day, keep_spans=keep_spans)
    return not stale


def _booking_of(task: Task) -> Booking | None:
    if isinstance(task, Serving):
        return task.call.booking
    if isinstance(task, Handling):
        return task.trip.parting if task.action == "launch" else task.trip.joining
    return None


def _bookings(day: Day) -> Iterator[tuple[Booking, float]]:
    """In the driver's order, each with the least time since the one before."""
    minutes = 0.0
    for halt in day.halts:
        minutes += halt.leg.minutes + halt.parking_min
        for task in halt.tasks:
            if booking := _booking_of(task):
                yield booking, minutes
                minutes = 0.0
            minutes += task.minutes
            if isinstance(task, Handling) and task.action == "recover" and task.trip.is_loop:
                minutes += task.trip.busy_min


def _circles(days: list[Day], ties: list[_Tie]) -> list[list[_Tie]]:
    """The ties of each knot that no timing can undo. Two loads traded in the same instant are none."""
    import networkx as nx  # slow to import, and most plans have no hand-overs

    graph = nx.DiGraph()
    flights = {trip.parting: trip.busy_min for day in days for trip in day.trips if trip.parting}
    for day in days:
        before: object = day
        for booking, minutes in _bookings(day):
            # The vehicle does not wait for a helper that has left it, so that branches off.
            node = (booking, "launch") if booking in flights else booking
            graph.add_edge(before, node, minutes=minutes)
            if booking in flights:
                graph.add_edge(node, booking, minutes=flights[booking])
            before = node
    for tie in ties:
        known = graph.get_edge_data(tie.first.booking, tie.second.booking, {"minutes": 0.0})["minutes"]
        graph.add_edge(tie.first.booking, tie.second.booking, minutes=max(known, tie.minutes))
    knots = [
        nodes
        for nodes in nx.strongly_connected_components(graph)
        if len(nodes) > 1 and graph.subgraph(nodes).size("minutes") > _INSTANT_MIN
    ]
    return [[tie for tie in ties if tie.first.booking in knot and tie.second.booking in knot] for knot in knots]


def _name_circle(ties: list[_Tie]) -> Violation:
    waits = {(tie.second.day.label, tie.first.day.label): tie.what for tie in reversed(ties) if tie.what}
    chain = "; ".join(f"{waiter} waits for {other} {what}" for (waiter, other), what in sorted(waits.items()))
    message = f"Routes wait for each other in a circle: {chain}. Change the order of these stops, or undo a hand-over."
    return Violation("hand_over_circle", message, ties[0].second.day.index)

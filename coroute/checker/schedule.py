"""Times a route as the least solution of its precedence constraints."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from coroute.checker.battery import flight_wh, hover_wh_per_min
from coroute.checker.day import Booking, Call, Day, Hold, Moment, Pausing, Serving, Trip
from coroute.checker.loads import deadlines
from coroute.checker.tolerance import exceeds
from coroute.model.places import Customer
from coroute.model.shipments import Shipment


class _After(NamedTuple):
    """At least `minutes` after an earlier event."""

    event: int
    minutes: float


class _Span(NamedTuple):
    """Event `last` comes at most `minutes` after event `first`."""

    first: int
    last: int
    minutes: float


@dataclass
class _Events:
    """Moments of a route, numbered so that each depends only on earlier ones. Event 0 is the start."""

    after: list[tuple[_After, ...]] = field(default_factory=list)
    windows: dict[int, tuple[float, float]] = field(default_factory=dict)
    visits: dict[int, Call] = field(default_factory=dict)  # those with windows
    bookings: dict[int, Booking] = field(default_factory=dict)
    reloads: dict[Pausing, int] = field(default_factory=dict)
    spans: list[_Span] = field(default_factory=list)
    owners: list[Moment] = field(default_factory=list)  # the attribute that receives each time
    holds: dict[int, Hold] = field(default_factory=dict)

    def add(self, owner: object, attribute: str, *after: _After, booking: Booking | None = None) -> int:
        if booking is not None:
            self.bookings[len(self.after)] = booking
        self.after.append(after)
        self.owners.append((owner, attribute))
        return len(self.after) - 1

    def add_call(self, call: Call, ready: _After) -> _After:
        event = self.add(call, "start", ready, booking=call.booking)
        call.late_min = 0.0
        if windows := call.place.windows:
            call.window = _given_window(call) or 0
            self.windows[event] = windows[call.window]
            self.visits[event] = call
        return _After(event, call.service_min)

    def add_pause(self, task: Pausing, ready: _After) -> _After:
        event = self.reloads[task] = self.add(task, "start", ready)
        self.windows[event] = task.window or (_ready(task.loaded), math.inf)
        return _After(event, task.minutes)

    def hold(self, holds: dict[Moment, Hold]) -> None:
        """What has happened waits for nothing, and cannot be put off."""
        self.holds = {event: holds[owner] for event, owner in enumerate(self.owners) if owner in holds}
        facts = {event for event, hold in self.holds.items() if hold.is_fact}
        self.spans = [span for span in self.spans if span.first not in facts]
        for event in facts:
            self.after[event] = ()

    def pass_closed_windows(self, times: list[float]) -> bool:
        """Move each visit that misses its window on to a later one, if it may choose. Say whether any moved."""
        moved = False
        for event, call in self.visits.items():
            if call.place.more_windows and _given_window(call) is None:
                windows = call.place.windows
                while call.window + 1 < len(windows) and exceeds(times[event], windows[call.window][1]):
                    call.window += 1
                    self.windows[event], moved = windows[call.window], True
        return moved

    def limit_span(self, first: int, last: int, minutes: float) -> None:
        """Keep a span, unless no timing can: that one is left to be reported."""
        offsets = {first: 0.0}
        for event in range(first + 1, last + 1):
            offsets[event] = max(offsets.get(before, -math.inf) + lag for before, lag in self.after[event])
        if not exceeds(offsets[last], minutes):
            self.spans.append(_Span(first, last, max(minutes, offsets[last])))

    def least_times(self, floors: dict[int, float]) -> list[float] | None:
        """The earliest times, with launches and pickups put off as their spans need. `None` if the spans conflict."""
        times = [floors.get(event, 0.0) for event in range(len(self.after))]
        for _ in range(len(self.spans) + 1):
            for event, after in enumerate(self.after):
                for before, lag in after:
                    times[event] = max(times[event], times[before] + lag)
            long = [span for span in self.spans if times[span.last] - times[span.first] > span.minutes + 1e-9]
            if not long:
                return times
            settled = times.copy()
            for span in long:
                times[span.first] = max(times[span.first], times[span.last] - span.minutes)
        conflict = any(exceeds(settled[span.last] - settled[span.first], span.minutes) for span in long)
        return None if conflict else settled


def _given_window(call: Call) -> int | None:
    index = call.visit.window
    return index if index is not None and index <= len(call.place.more_windows) else None


def _ready(loaded: list[Call]) -> float:
    """When the last of these parcels is ready."""
    return max((call.order.ready or 0.0 for call in loaded if isinstance(call.order, Customer)), default=0.0)


def span_limits(trip: Trip) -> dict[str, float]:
    """The longest span that each of the helper's limits allows, by rule."""
    helper = trip.helper
    limits = {}
    if helper.max_sortie_min is not None:
        limits["sortie_duration"] = helper.max_sortie_min
    if helper.max_wait_min is not None:
        limits["sortie_wait"] = trip.busy_min + helper.max_wait_min
    if helper.battery is not None:
        spare_wh = helper.battery.capacity_wh - flight_wh(trip, helper.battery)
        limits["battery"] = trip.busy_min + spare_wh / hover_wh_per_min(helper.battery)
    return limits


def schedule(day: Day, *, keep_spans: bool = True) -> None:
    """Set every time of the day. It starts as late as neither breaks a window or a booking nor delays its end."""
    events, finish = _events(day)
    if day.holds:
        events.hold(day.holds)
    if not keep_spans:
        events.spans.clear()
    opens = max(day.vehicle.shift[0] if day.vehicle.shift else 0.0, _ready(day.loaded))
    # With any start, an event happens at the later of its earliest time and the start plus its offset.
    while (offsets := events.least_times({})) is None or (earliest := _earliest(events, opens)) is None:
        events.spans.clear()
    limits = [(event, window[1]) for event, window in events.windows.items()] + [(finish.event, 0.0)]
    limits += [(events.reloads[reload], due) for _, due, reload in deadlines(day) if reload]
    for event, booking in events.bookings.items():
        booking.earliest = earliest[event]
        limits.append((event, booking.closes))
    limits += [(event, hold.closes) for event, hold in events.holds.items()]
    start = max(opens, min(max(limit, earliest[event]) - offsets[event] for event, limit in limits))
    if 0 in events.holds and events.holds[0].is_fact:
        start = -math.inf  # it can no longer start later
    for (owner, attribute), soonest, offset in zip(events.owners, earliest, offsets, strict=True):
        setattr(owner, attribute, max(soonest, start + offset))
    for event, call in events.visits.items():
        closes = events.windows[event][1]
        if call.place.late_cost_per_hour is not None or exceeds(call.start, closes):
            call.late_min = max(0.0, round(earliest[event] - closes, 9))


def _earliest(events: _Events, opens: float) -> list[float] | None:
    """The earliest schedule. A later window makes nothing earlier, so a window that is missed stays missed."""
    while True:
        floors = {0: opens} | {event: window[0] for event, window in events.windows.items()}
        floors |= {event: max(booking.opens, floors.get(event, 0.0)) for event, booking in events.bookings.items()}
        for event, hold in events.holds.items():
            floors[event] = hold.opens if hold.is_fact else max(hold.opens, floors.get(event, 0.0))
        times = events.least_times(floors)
        if times is None or not events.pass_closed_windows(times):
            return times


def _events(day: Day) -> tuple[_Events, _After]:
    """The route's events, and its end."""
    events = _Events()
    flights: dict[Trip, tuple[int, int]] = {}
    pickups: dict[Call, _After] = {}
    free = _After(0, 0.0)
    for halt in day.halts:
        drive = [_After(free.event, free.minutes + halt.leg.minutes)] if halt.index else []
        free = _After(events.add(halt, "arrive", *drive), halt.parking_min)
        for task in halt.tasks:
            if isinstance(task, Serving):
                free = events.add_call(task.call, free)
                if task.call.visit.action in ("pickup", "deliver"):
                    _limit_ride(events, task.call, free, pickups)
            elif isinstance(task, Pausing):
                free = events.add_pause(task, free)
            elif task.action == "launch":
                free = _After(events.add(task.trip, "start", free), task.minutes)
                flights[task.trip] = launch, arrival = free.event, _add_flight(events, task.trip, free)
                if task.trip.host is not None:
                    met = events.add(task.trip, "back", _After(arrival, 0.0), booking=task.trip.parting)
                    _limit_sortie(events, task.trip, launch, met)
            elif task.trip.host is not None:
                free = _After(events.add(task.trip, "joins", free, booking=task.trip.joining), task.minutes)
            else:
                launch, arrival = flights[task.trip]
                free = _After(events.add(task.trip, "back", free, _After(arrival, 0.0)), task.minutes)
                _limit_sortie(events, task.trip, launch, free.event if task.trip.waits_for_vehicle else arrival)
        if (halt, "leaves") in day.holds:
            free = _After(events.add(halt, "leaves", free), 0.0)
    return events, free


def _limit_sortie(events: _Events, trip: Trip, launch: int, recovery: int) -> None:
    for limit in span_limits(trip).values():
        events.limit_span(launch, recovery, limit - trip.helper.recover_min)


def _limit_ride(events: _Events, call: Call, done: _After, pickups: dict[Call, _After]) -> None:
    """Note a shipment's pickup, or tie its delivery to that."""
    if call.boards:
        pickups[call] = done
    elif call.boarding in pickups and isinstance(call.order, Shipment) and call.order.max_ride_min is not None:
        aboard = pickups[call.boarding]
        events.limit_span(aboard.event, done.event, aboard.minutes + call.order.max_ride_min)


def _add_flight(events: _Events, trip: Trip, free: _After) -> int:
    """Add a sortie's own events, and return its arrival at the recovery stop."""
    for call, leg in zip(trip.calls, trip.legs, strict=False):
        free = events.add_call(call, _After(free.event, free.minutes + leg.minutes))
    return events.add(trip, "arrive", _After(free.event, free.minutes + trip.legs[-1].minutes))

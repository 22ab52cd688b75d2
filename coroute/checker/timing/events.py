"""A route's moments and the constraints between them."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from coroute.checker.day import Booking, Call, Drive, Hold, Moment, Pausing
from coroute.checker.tolerance import exceeds
from coroute.model.places import Customer
from coroute.travel.periods import arrival, departure

_TRAFFIC_ROUNDS = 12
"""In traffic a launch that is put off meets other speeds, so its delay is found only step by step."""


class After(NamedTuple):
    """At least `minutes` after an earlier event, and then the time of a drive."""

    event: int
    minutes: float
    drive: Drive | None = None

    @property
    def least_minutes(self) -> float:
        return self.minutes + (min(self.drive.minutes) if self.drive else 0.0)


class _Span(NamedTuple):
    """Event `last` comes at most `minutes` after event `first`."""

    first: int
    last: int
    minutes: float


@dataclass
class Events:
    """Moments of a route, numbered so that each depends only on earlier ones. Event 0 is the start."""

    after: list[tuple[After, ...]] = field(default_factory=list)
    windows: dict[int, tuple[float, float]] = field(default_factory=dict)
    visits: dict[int, Call] = field(default_factory=dict)  # those with windows
    bookings: dict[int, Booking] = field(default_factory=dict)
    reloads: dict[Pausing, int] = field(default_factory=dict)
    held: list[int] = field(default_factory=list)  # the launches, and the pickups with a longest ride
    has_traffic: bool = False
    spans: list[_Span] = field(default_factory=list)
    owners: list[Moment] = field(default_factory=list)  # the attribute that receives each time
    holds: dict[int, Hold] = field(default_factory=dict)

    def add(self, owner: object, attribute: str, *after: After, booking: Booking | None = None) -> int:
        if booking is not None:
            self.bookings[len(self.after)] = booking
        self.after.append(after)
        self.owners.append((owner, attribute))
        return len(self.after) - 1

    def add_call(self, call: Call, ready: After) -> After:
        event = self.add(call, "start", ready, booking=call.booking)
        call.late_min = 0.0
        if windows := call.place.windows:
            call.window = _given_window(call) or 0
            self.windows[event] = windows[call.window]
            self.visits[event] = call
        return After(event, call.service_min)

    def add_pause(self, task: Pausing, ready: After) -> After:
        event = self.reloads[task] = self.add(task, "start", ready)
        self.windows[event] = task.window or (ready_time(task.loaded), math.inf)
        return After(event, task.minutes)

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
            offsets[event] = max(offsets.get(each.event, -math.inf) + each.least_minutes for each in self.after[event])
        if not exceeds(offsets[last], minutes):
            self.spans.append(_Span(first, last, max(minutes, offsets[last])))

    def least_times(self, floors: dict[int, float]) -> list[float] | None:
        """The earliest times, with launches and pickups put off as their spans need. `None` if the spans conflict."""
        times = [floors.get(event, 0.0) for event in range(len(self.after))]
        for _ in range(len(self.spans) + 1 + _TRAFFIC_ROUNDS * self.has_traffic):
            for event, after in enumerate(self.after):
                for before, lag, drive in after:
                    ready = times[before] + lag
                    times[event] = max(times[event], arrival(*drive, ready) if drive else ready)
            long = [span for span in self.spans if times[span.last] - times[span.first] > span.minutes + 1e-9]
            if not long:
                return times
            settled = times.copy()
            for span in long:
                times[span.first] = max(times[span.first], times[span.last] - span.minutes)
        conflict = any(exceeds(settled[span.last] - settled[span.first], span.minutes) for span in long)
        return None if conflict else settled

    def latest_start(self, deadlines: list[tuple[int, float]]) -> float:
        """The last start at which no event passes its deadline. Takes no account of spans."""
        latest = [math.inf] * len(self.after)
        for event, deadline in deadlines:
            latest[event] = min(latest[event], deadline)
        for event in reversed(range(len(latest))):
            for before, lag, drive in self.after[event] if latest[event] < math.inf else ():
                latest[before] = min(
                    latest[before], (departure(*drive, latest[event]) if drive else latest[event]) - lag
                )
        return latest[0]


def _given_window(call: Call) -> int | None:
    index = call.visit.window
    return index if index is not None and index <= len(call.place.more_windows) else None


def ready_time(loaded: list[Call]) -> float:
    """When the last of these parcels is ready."""
    return max((call.order.ready or 0.0 for call in loaded if isinstance(call.order, Customer)), default=0.0)

"""Times a route as the least solution of its precedence constraints."""

from itertools import pairwise

from coroute.checker.battery import flight_wh, hover_wh_per_min
from coroute.checker.day import Call, Day, Pausing, Serving, Trip
from coroute.checker.loads import deadlines
from coroute.checker.timing.events import After, Events, ready_time
from coroute.checker.tolerance import exceeds
from coroute.model.shipments import Shipment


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
    opens = max(day.vehicle.shift[0] if day.vehicle.shift else 0.0, ready_time(day.loaded))
    while True:
        offsets = [] if events.has_traffic else events.least_times({})
        if offsets is not None and (earliest := _earliest(events, opens)) is not None:
            break
        events.spans.clear()
    limits = [(event, window[1]) for event, window in events.windows.items()] + [(finish.event, 0.0)]
    limits += [(events.reloads[reload], due) for _, due, reload in deadlines(day) if reload]
    for event, booking in events.bookings.items():
        booking.earliest = earliest[event]
        limits.append((event, booking.closes))
    limits += [(event, hold.closes) for event, hold in events.holds.items()]
    limits = [(event, max(limit, earliest[event])) for event, limit in limits]
    if 0 in events.holds and events.holds[0].is_fact:
        times = earliest  # it can no longer start later
    elif events.has_traffic:
        times = _put_off_in_traffic(events, earliest, limits)
    else:
        # With any start, an event happens at the later of its earliest time and the start plus its offset.
        start = max(opens, min(limit - offsets[event] for event, limit in limits))
        times = [max(soonest, start + offset) for soonest, offset in zip(earliest, offsets, strict=True)]
    for (owner, attribute), time in zip(events.owners, times, strict=True):
        setattr(owner, attribute, time)
    for before, halt in pairwise(day.halts if events.has_traffic else ()):
        halt.leg = halt.leg._replace(minutes=max(0.0, halt.arrive - before.depart)) if halt.drive else halt.leg
    for event, call in events.visits.items():
        closes = events.windows[event][1]
        if call.place.late_cost_per_hour is not None or exceeds(call.start, closes):
            call.late_min = max(0.0, round(earliest[event] - closes, 9))


def _put_off_in_traffic(events: Events, earliest: list[float], limits: list[tuple[int, float]]) -> list[float]:
    """A sortie or a ride that fits at its earliest time may not fit at another, so the start delays neither."""
    start = events.latest_start(limits + [(event, earliest[event]) for event in events.held])
    return events.least_times(dict(enumerate(earliest)) | {0: max(start, earliest[0])}) or earliest


def _earliest(events: Events, opens: float) -> list[float] | None:
    """The earliest schedule. A later window makes nothing earlier, so a window that is missed stays missed."""
    while True:
        floors = {0: opens} | {event: window[0] for event, window in events.windows.items()}
        floors |= {event: max(booking.opens, floors.get(event, 0.0)) for event, booking in events.bookings.items()}
        for event, hold in events.holds.items():
            floors[event] = hold.opens if hold.is_fact else max(hold.opens, floors.get(event, 0.0))
        times = events.least_times(floors)
        if times is None or not events.pass_closed_windows(times):
            return times


def _events(day: Day) -> tuple[Events, After]:
    """The route's events, and its end."""
    events = Events(has_traffic=any(halt.drive for halt in day.halts))
    flights: dict[Trip, tuple[int, int]] = {}
    pickups: dict[Call, After] = {}
    free = After(0, 0.0)
    for halt in day.halts:
        minutes = 0.0 if halt.drive else halt.leg.minutes
        drive = [After(free.event, free.minutes + minutes, halt.drive)] if halt.index else []
        free = After(events.add(halt, "arrive", *drive), halt.parking_min)
        for task in halt.tasks:
            if isinstance(task, Serving):
                free = events.add_call(task.call, free)
                if task.call.visit.action in ("pickup", "deliver"):
                    _limit_ride(events, task.call, free, pickups)
            elif isinstance(task, Pausing):
                free = events.add_pause(task, free)
            elif task.action == "launch":
                free = After(events.add(task.trip, "start", free), task.minutes)
                flights[task.trip] = launch, landing = free.event, _add_flight(events, task.trip, free)
                events.held.append(launch)
                if task.trip.host is not None:
                    met = events.add(task.trip, "back", After(landing, 0.0), booking=task.trip.parting)
                    _limit_sortie(events, task.trip, launch, met)
            elif task.trip.host is not None:
                free = After(events.add(task.trip, "joins", free, booking=task.trip.joining), task.minutes)
            else:
                launch, landing = flights[task.trip]
                free = After(events.add(task.trip, "back", free, After(landing, 0.0)), task.minutes)
                _limit_sortie(events, task.trip, launch, free.event if task.trip.waits_for_vehicle else landing)
        if (halt, "leaves") in day.holds:
            free = After(events.add(halt, "leaves", free), 0.0)
    return events, free


def _limit_sortie(events: Events, trip: Trip, launch: int, recovery: int) -> None:
    for limit in span_limits(trip).values():
        events.limit_span(launch, recovery, limit - trip.helper.recover_min)


def _limit_ride(events: Events, call: Call, done: After, pickups: dict[Call, After]) -> None:
    """Note a shipment's pickup, or tie its delivery to that."""
    if call.boards:
        pickups[call] = done
    elif call.boarding in pickups and isinstance(call.order, Shipment) and call.order.max_ride_min is not None:
        aboard = pickups[call.boarding]
        events.held.append(aboard.event)
        events.limit_span(aboard.event, done.event, aboard.minutes + call.order.max_ride_min)


def _add_flight(events: Events, trip: Trip, free: After) -> int:
    """Add a sortie's own events, and return its arrival at the recovery stop."""
    for call, leg in zip(trip.calls, trip.legs, strict=False):
        free = events.add_call(call, After(free.event, free.minutes + leg.minutes))
    return events.add(trip, "arrive", After(free.event, free.minutes + trip.legs[-1].minutes))

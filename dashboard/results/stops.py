"""The stop list: every route's day, a line for each visit, hand-over, break and reload."""

from collections.abc import Iterator

import streamlit as st

from coroute.drawing import LOOKS, clock, duration, period
from coroute.drawing.hand_overs import Batch, spell_orders
from coroute.exports.calls import added, loads_of
from coroute.exports.wording import spell_loads
from coroute.model.plan import Pause, Route
from dashboard.results.hand_overs import routes_in_focus, show_hand_overs
from dashboard.results.paging import choose_routes
from dashboard.results.picklist import Line, picklist
from dashboard.session import Reading, Selection, Service
from dashboard.text import plain, route_name

_COLUMNS = ["Vehicle", "Stop", "Time", "Customer", "How", "Where", "Window", "Load"]


def show_stops(reading: Reading, selection: Selection) -> None:
    focus = routes_in_focus(reading, selection)
    show_hand_overs(reading, selection)
    routes = focus or choose_routes(reading.routes, focus)
    picklist(
        "Stop list",
        [name.replace("Customer", "Order") for name in _COLUMNS] if reading.scenario.shipments else _COLUMNS,
        [line for route in routes for line in _lines(reading, route)],
        height=460,
        icon_column=_COLUMNS.index("How"),
    )
    if focus and len(focus) < len(reading.routes):
        names = " and ".join(route_name(reading.routes[index]) for index in routes)
        st.caption(f"Only {plain(names)}. Clear the selection to see all routes.")


def _lines(reading: Reading, index: int) -> Iterator[Line]:
    route, colour = reading.routes[index], reading.colours[index]
    services = [each for each in reading.services if each.route == index]
    trades = list(_hand_over_lines(reading, index))
    for position, stop in enumerate(route.stops):
        here = [each for each in services if each.stop == position]
        tasks = [(each.visit.turn or 0, _visit_line(reading, each)) for each in here if each.sortie is None]
        tasks += [(each.turn or 0, _pause_line(reading, index, position, each)) for each in stop.pauses]
        tasks += [(turn, line) for turn, line in trades if line.stop == position]
        is_end = position == len(route.stops) - 1 and all(visit.at_hub for visit in stop.visits)
        if not tasks or position == 0 or is_end:
            label = "Start" if position == 0 else "End" if is_end else str(position)
            time = clock(stop.depart if position == 0 and not tasks else stop.arrive)
            cells = [
                route_name(route),
                label,
                time,
                "",
                "Stops for helpers" if label.isdigit() else "",
                stop.name,
                "",
                "",
            ]
            yield Line(cells, colour, index, position, first=position == 0)
        yield from (line for _, line in sorted(tasks, key=lambda task: task[0]))
        on_sorties = [each for sortie in route.sorties for each in here if each.sortie is sortie]
        yield from (_visit_line(reading, each) for each in on_sorties)


def _visit_line(reading: Reading, service: Service) -> Line:
    route, call, visit = reading.routes[service.route], service.call, service.visit
    how = LOOKS[service.mode].short
    if sortie := service.sortie:
        seat = sortie.rejoins
        back = f"joins {seat.vehicle} {seat.unit}" if seat else f"rejoins at {_stop_words(route, sortie.recover_stop)}"
        where = f"Leaves {clock(sortie.leave)}, {back} at {clock(sortie.back)}"
    elif service.mode == "meet":
        how = "walks" if visit.action else f"{how}:"
        how += f" {reading.units.walk(visit.walk_m)}" + (
            "" if visit.set_out is None else f", sets out {clock(visit.set_out)}"
        )
        where = reading.meeting_place(route, service.stop)
    else:
        how = "" if visit.action else how
        where = (visit.action and call.place.name) or call.place.address or reading.street(route.stops[service.stop])
    late = f", {duration(visit.late_min)} late" if round(visit.late_min * 60) else ""
    returns = f"; {spell_loads(call.returns)} back" if any(call.returns.values()) else ""
    cells = [route_name(route), str(service.stop or "Start"), clock(visit.start), call.name]
    cells += [
        ", ".join(filter(None, (service.task, how))),
        where,
        period(call.window) + late,
        spell_loads(call.loads) + returns,
    ]
    colour = reading.colours[service.route]
    return Line(
        cells, colour, service.route, service.stop, visit.id, mode=service.mode, helper=_helper(reading, service)
    )


def _helper(reading: Reading, service: Service) -> str | None:
    """Who makes the visit's sortie."""
    sorties = reading.routes[service.route].sorties
    index = next((index for index, sortie in enumerate(sorties) if sortie is service.sortie), None)
    return reading.journeys.helper_on(service.route, index)


def _hand_over_lines(reading: Reading, index: int) -> Iterator[tuple[int, Line]]:
    """Each with its turn at its stop."""
    for batch in reading.batches:
        if batch.giver.route == index:
            yield _hand_over_line(reading, batch, gives=True)
        if batch.receiver.route == index:
            yield _hand_over_line(reading, batch, gives=False)


def _hand_over_line(reading: Reading, batch: Batch, *, gives: bool) -> tuple[int, Line]:
    side, other = (batch.giver, batch.receiver) if gives else (batch.receiver, batch.giver)
    stop, ids = reading.routes[side.route].stops[side.stop], tuple(order.id for order in batch.orders)
    if batch.sortie is None:
        action, load = "drop" if gives else "collect", spell_loads(added(map(loads_of, batch.orders)))
        turn = next(visit.turn for visit in stop.visits if (visit.id, visit.action) == (ids[0], action))
        what = reading.name(ids[0]) if len(ids) == 1 else spell_orders(batch.orders)
        verbs = ("Hands over to", "Takes over from") if batch.meeting else ("Leaves for", "Collects from")
    else:
        sortie, what, load = reading.routes[batch.giver.route].sorties[batch.sortie], batch.what, ""
        turn, verbs = sortie.launch_turn if gives else sortie.recover_turn, ("Sets out for", "Joins from")
    cells = [side.who, str(side.stop or "Start"), clock(side.time), what, f"{verbs[not gives]} {other.who}"]
    line = Line(
        [*cells, stop.name, "", load],
        reading.colours[side.route],
        side.route,
        side.stop,
        ids[0] if len(ids) == 1 else None,
        mode="hand_over",
        helper=None if ids else batch.what,
        orders=ids or tuple(customer.id for customer in batch.bringing),
    )
    return turn or 0, line


def _pause_line(reading: Reading, index: int, position: int, pause: Pause) -> Line:
    route = reading.routes[index]
    vehicle = next(each for each in reading.scenario.vehicles if each.id == route.vehicle)
    stop = route.stops[position]
    what, where, window = f"Reload, {duration(vehicle.reload_min)}", stop.name, ""
    if pause.kind == "break":
        rest = vehicle.breaks[pause.index]
        what, where, window = f"Break, {duration(rest.minutes)}", reading.street(stop) or stop.name, period(rest.window)
    cells = [route_name(route), str(position or "Start"), clock(pause.start), "", what, where, window, ""]
    return Line(cells, reading.colours[index], index, position)


def _stop_words(route: Route, position: int) -> str:
    if position == len(route.stops) - 1 and not route.stops[position].visits:
        return "the end"
    return f"stop {position}" if position else "the start"

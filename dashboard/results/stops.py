"""The stop list: every route's day, a line for each visit, break and reload."""

from collections.abc import Iterator

import streamlit as st

from coroute.drawing import LOOKS, clock, duration, period
from coroute.exports.wording import spell_loads
from coroute.model.plan import Pause, Route
from dashboard.results.picklist import Line, picklist
from dashboard.session import Reading, Selection, Service
from dashboard.text import plain, route_name

_COLUMNS = ["Vehicle", "Stop", "Time", "Customer", "How", "Where", "Window", "Load"]


def show_stops(reading: Reading, selection: Selection) -> None:
    routes = range(len(reading.routes)) if selection.route is None else [selection.route]
    picklist(
        "Stop list",
        [name.replace("Customer", "Order") for name in _COLUMNS] if reading.scenario.shipments else _COLUMNS,
        [line for route in routes for line in _lines(reading, route)],
        height=460,
        icon_column=_COLUMNS.index("How"),
    )
    if selection.route is not None and len(reading.routes) > 1:
        st.caption(f"Only {plain(route_name(reading.routes[selection.route]))}. Clear the selection to see all routes.")


def _lines(reading: Reading, index: int) -> Iterator[Line]:
    route, colour = reading.routes[index], reading.colours[index]
    services = [each for each in reading.services if each.route == index]
    for position, stop in enumerate(route.stops):
        here = [each for each in services if each.stop == position]
        tasks = [(each.visit.turn or 0, _visit_line(reading, each)) for each in here if each.sortie is None]
        tasks += [(each.turn or 0, _pause_line(reading, index, position, each)) for each in stop.pauses]
        is_end = position == len(route.stops) - 1 and not stop.visits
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
        back = f"rejoins at {_stop_words(route, sortie.recover_stop)} at {clock(sortie.back)}"
        where = f"Leaves {clock(sortie.leave)}, {back}"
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
    return Line(cells, reading.colours[service.route], service.route, service.stop, visit.id, mode=service.mode)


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

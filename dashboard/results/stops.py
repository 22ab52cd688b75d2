"""The stop list: every route's day, a line for each customer."""

from collections.abc import Iterator

import streamlit as st

from coroute.drawing import LOOKS, clock, number, period
from coroute.model.plan import Route, Visit
from dashboard.results.picklist import Line, picklist
from dashboard.session import Reading, Selection
from dashboard.text import plain, route_name

_COLUMNS = ["Vehicle", "Stop", "Time", "Customer", "How", "Where", "Window", "Load"]


def show_stops(reading: Reading, selection: Selection) -> None:
    routes = range(len(reading.routes)) if selection.route is None else [selection.route]
    picklist(
        "Stop list",
        _COLUMNS,
        [line for route in routes for line in _lines(reading, route)],
        height=460,
        icon_column=_COLUMNS.index("How"),
    )
    if selection.route is not None and len(reading.routes) > 1:
        st.caption(f"Only {plain(route_name(reading.routes[selection.route]))}. Clear the selection to see all routes.")


def _lines(reading: Reading, index: int) -> Iterator[Line]:
    route, colour = reading.routes[index], reading.colours[index]
    name = route_name(route)

    def served(visit: Visit, stop: int, where: str) -> Line:
        customer, mode = reading.customers.get(visit.id), reading.services[visit.id].mode
        how = LOOKS[mode].short
        if mode == "meet":
            how += f": {reading.units.walk(visit.walk_m)}, sets out {clock(visit.set_out)}"
            where = reading.meeting_place(route, stop)
        elif mode == "door" and customer:
            where = customer.address or reading.street(route.stops[stop])
        order = [period(customer.window), number(customer.demand)] if customer else ["", ""]
        cells = [name, str(stop or "Start"), clock(visit.start), reading.name(visit.id), how, where, *order]
        return Line(cells, colour, index, stop, visit.id, mode=mode)

    for position, stop in enumerate(route.stops):
        if not stop.visits or position == 0:
            label = "Start" if position == 0 else "End" if position == len(route.stops) - 1 else str(position)
            time = clock(stop.depart if position == 0 and not stop.visits else stop.arrive)
            how = "Stops for helpers" if label.isdigit() else ""
            yield Line([name, label, time, "", how, stop.name, "", ""], colour, index, position, first=position == 0)
        for visit in sorted(stop.visits, key=lambda visit: visit.start or 0):
            yield served(visit, position, stop.name)
        for sortie in route.sorties:
            if sortie.launch_stop == position:
                back = f"rejoins at {_stop_words(route, sortie.recover_stop)} at {clock(sortie.back)}"
                yield from (served(visit, position, f"Leaves {clock(sortie.leave)}, {back}") for visit in sortie.visits)


def _stop_words(route: Route, position: int) -> str:
    if position == len(route.stops) - 1 and not route.stops[position].visits:
        return "the end"
    return f"stop {position}" if position else "the start"

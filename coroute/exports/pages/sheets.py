"""A sheet for each person: every driver, and every walker."""

from dataclasses import dataclass

from coroute.checker.report import Report
from coroute.drawing import LOOKS, Leg, vehicle_colour
from coroute.exports.itinerary import Line
from coroute.exports.wording import Wording
from coroute.formats.tables.files.cells import column_letter
from coroute.model.plan import Mode, Route


@dataclass(frozen=True)
class Sheet:
    who: str
    mode: Mode  # "door" for a driver
    colour: str
    route: Route
    lines: list[Line]  # in order of time; a driver's include the customers on each loop
    pictured: list[Line]
    legs: list[Leg]

    @property
    def km(self) -> float:
        return sum(line.km for line in self.lines if line.mode != "driver")

    @property
    def stops(self) -> list[list[Line]]:
        """The lines, grouped by where they happen."""
        stops: list[list[Line]] = []
        for line in self.lines:
            if stops and self.mode == "door" and (line.on_sortie or line.stop == stops[-1][0].stop):
                stops[-1].append(line)
            else:
                stops.append([line])
        return stops

    @property
    def letters(self) -> dict[str, str]:
        """What the map and the table call the customers who are reached on foot, by id."""
        customers = dict.fromkeys(line.call.order.id for line in self.lines if line.call and line.on_sortie)
        return {customer: column_letter(index) for index, customer in enumerate(customers)}

    @property
    def deliveries(self) -> int:
        return sum(line.task == "deliver" for line in self.lines)

    @property
    def pickups(self) -> int:
        return sum(line.task == "pickup" for line in self.lines)

    @property
    def hand_overs(self) -> int:
        return len({line.batch for line in self.lines if line.batch})

    @property
    def trips(self) -> int:
        return max(line.trip for line in self.lines)

    @property
    def shows_aboard(self) -> bool:
        """Whether anything comes aboard on the way, so that the load does not simply fall."""
        return any(
            line.task in {"pickup", "collect", "reload"}
            or any(any(call.returns.values()) for call in (line.call, *line.handed) if call)
            for line in self.pictured
        )

    def has_tight_window(self, line: Line) -> bool:
        """Whether the customer's window leaves out a part of this person's day."""
        window = line.call.window if line.call else None
        return window is not None and (window[0] > self.lines[0].start or window[1] < self.lines[-1].end)


def sheets_of(report: Report, lines: list[Line], legs: list[Leg]) -> list[Sheet]:
    wording = Wording(lines)
    sheets = []
    walking = sorted((line for line in lines if line.mode == "walker"), key=lambda line: line.start)
    homes = {line.who: line.route for line in reversed(walking)}  # a walker may go on to other vehicles
    for index, route in enumerate(report.plan.routes):
        crew = [line for line in lines if line.route == index]
        ways = [leg for leg in legs if leg.activity.route == index]
        driver = []
        for line in crew:
            if not line.on_sortie:
                driver.append(line)
            if line.task == "walk_loop":
                driver += wording.sortie_of(line)[1:-1]
        if driver:
            sheets.append(Sheet(driver[0].vehicle, "door", vehicle_colour(index), route, driver, crew, ways))
        for walker in sorted(who for who, home in homes.items() if home == index):
            own = [line for line in walking if line.who == walker]
            walks = [leg for leg in legs if leg.activity.mode == "walker" and leg.activity.who == walker]
            sheets.append(Sheet(walker, "walker", LOOKS["walker"].colour, route, own, own, walks))
    return sheets

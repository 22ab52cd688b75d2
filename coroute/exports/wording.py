"""A task in the words that a driver or a walker reads."""

from collections import defaultdict

from coroute.exports.itinerary import Line
from coroute.model.places import Customer


def name_of(customer: Customer) -> str:
    return customer.name or customer.id


def meeting_places(lines: list[Line]) -> dict[tuple[int, int | None], str]:
    """Each stop as a customer would find it, by route and stop. Where there is a street, no other customer is named."""
    at_stops = [line for line in lines if not line.on_sortie]
    places = {(line.route, line.stop): line.street or line.place for line in at_stops}
    for line in at_stops:
        if line.task in {"start", "end"}:
            places[line.route, line.stop] = ", ".join(dict.fromkeys(filter(None, (line.place, line.street))))
        elif line.customer and line.customer.address and not line.walk:
            places[line.route, line.stop] = line.customer.address
    return places


class Wording:
    def __init__(self, lines: list[Line]) -> None:
        self.sorties: dict[tuple[int, int | None], list[Line]] = defaultdict(list)
        self._ends = {(line.route, line.stop): line for line in lines if line.task == "end"}
        for line in lines:
            if line.on_sortie:
                self.sorties[line.route, line.sortie].append(line)

    def sortie_of(self, line: Line) -> list[Line]:
        """The lines of the sortie that a driver's task starts or ends."""
        return self.sorties.get((line.route, line.sortie), [])

    def sentence(self, line: Line) -> str:
        if line.customer is not None:
            return f"{name_of(line.customer)} meets you here" if line.walk else f"Deliver to {name_of(line.customer)}"
        if line.task in {"launch", "recover", "walk_loop"}:
            return self._about_sortie(line, self.sortie_of(line))
        if line.task == "rejoin" and (end := self._ends.get((line.route, line.stop))) and line.end < end.arrive:
            return f"Finish here, ahead of {line.vehicle}"
        return {
            "start": "Start",
            "end": "Finish",
            "stop": "Stop",
            "leave": f"Leave {line.vehicle} at its stop {line.stop}",
            "rejoin": f"Rejoin {line.vehicle} at its stop {line.stop}",
        }[line.task]

    @staticmethod
    def _about_sortie(line: Line, sortie: list[Line]) -> str:
        helper = sortie[0].who.removeprefix(f"{line.vehicle} · ")
        if line.task == "recover":
            return f"{'Pick up' if sortie[0].mode == 'walker' else 'Recover'} {helper}"
        names = ", ".join(name_of(each.customer) for each in sortie if each.customer)
        if line.task == "walk_loop":
            return f"Park, and walk to {names}"
        where = "here" if sortie[-1].stop == line.stop else f"at stop {sortie[-1].stop}"
        return f"{'Launch' if sortie[0].mode == 'drone' else 'Send'} {helper} to {names}; back {where}"

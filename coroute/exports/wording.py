"""A task in the words that a driver or a walker reads."""

from collections import defaultdict

from coroute.drawing import clock, duration, number
from coroute.drawing.hand_overs import spell_orders
from coroute.exports.calls import FIRST_LOAD, Call, Loads, added, is_part
from coroute.exports.itinerary import Line
from coroute.model.places import Customer


def spell_loads(loads: Loads) -> str:
    """Like "12", or "12, weight 30"."""
    others = (f"{name} {number(load)}" for name, load in loads.items() if name != FIRST_LOAD and load)
    return ", ".join([number(loads[FIRST_LOAD]), *others])


def spell_share(share: float) -> str:
    return f"{share * 100:.3g}%"


def parcel_name(call: Call) -> str:
    """The order's id, with the share if it is a part."""
    return f"{call.order.id} ({spell_share(call.visit.share)})" if is_part(call.visit.share) else call.order.id


def meeting_places(lines: list[Line]) -> dict[tuple[int, int | None], str]:
    """Each stop as a customer would find it, by route and stop. Where there is a street, no other customer is named."""
    at_stops = [line for line in lines if not line.on_sortie]
    places = {(line.route, line.stop): line.street or line.place for line in at_stops}
    for line in at_stops:
        if line.task in {"start", "end", "reload"}:
            places[line.route, line.stop] = ", ".join(dict.fromkeys(filter(None, (line.place, line.street))))
        elif line.call and line.call.place.address and not line.walk:
            places[line.route, line.stop] = line.call.place.address
    return places


class Wording:
    def __init__(self, lines: list[Line]) -> None:
        self.sorties: dict[tuple[int, int | None], list[Line]] = defaultdict(list)
        self._ends = {(line.route, line.stop): line for line in lines if line.task == "end"}
        self._shipment_ends = {(line.call.order.id, str(line.task)): line for line in lines if line.call}
        self._reloading = {line.route for line in lines if line.task == "reload"}
        batches = dict.fromkeys(line.batch for line in lines if line.batch)
        self.hand_overs = sorted(batches, key=lambda batch: batch.receiver.time)
        for line in lines:
            if line.on_sortie:
                self.sorties[line.route, line.sortie].append(line)

    def sortie_of(self, line: Line) -> list[Line]:
        """The lines of the sortie that a driver's task starts or ends."""
        if line.task == "recover" and line.batch:
            return self.sorties.get((line.batch.giver.route, line.batch.sortie), [])
        return self.sorties.get((line.route, line.sortie), [])

    def other_end(self, line: Line) -> Line | None:
        """A pickup's drop-off, or the reverse."""
        other = {"pickup": "drop_off", "drop_off": "pickup"}.get(line.task)
        return self._shipment_ends.get((line.call.order.id, other)) if line.call and other else None

    def sentence(self, line: Line) -> str:
        if line.call is not None:
            return self._about_call(line, line.call)
        if line.at_hub:
            return self._about_hub(line)
        if line.task == "rejoin" and line.partner:
            return f"Join {line.partner.who} at its stop {line.partner.stop}"
        if line.task == "break":
            return f"Take a break of {duration(line.end - line.start)}, until {clock(line.end)}"
        if line.task == "reload":
            return f"Reload for trip {line.trip}" if line.loaded else "Unload"
        if line.task == "start" and line.loaded and line.route in self._reloading:
            return "Load for trip 1, and start"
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

    def remarks(self, line: Line) -> list[str]:
        """What else must be done or known at a task."""
        remarks = [f"Unload returns: {spell_loads(line.unloaded)}"] if any(line.unloaded.values()) else []
        if line.loaded and line.route in self._reloading:
            remarks.append(f"Take on: {', '.join(map(parcel_name, line.loaded))}")
        if line.at_hub and line.partner and line.batch and not line.batch.meeting:
            verb = "Collected by" if line.task == "drop" else "Brought by"
            remarks.append(f"{verb} {line.partner.who} at {clock(line.partner.time)}")
        if line.task == "recover":
            returns = added(each.call.returns for each in self.sortie_of(line) if each.call)
            remarks += [f"Take in its returns: {spell_loads(returns)}"] * any(returns.values())
        if line.call and any(line.call.returns.values()):
            due = line.call.order.returns_due if isinstance(line.call.order, Customer) else None
            deadline = "" if due is None else f", due back by {clock(due)}"
            remarks.append(f"Collect returns: {spell_loads(line.call.returns)}{deadline}")
        if line.call and round(line.call.visit.late_min * 60):
            remarks.append(f"{duration(line.call.visit.late_min)} late")
        if line.call and line.call.order.skills:
            remarks.append(f"Needs {', '.join(line.call.order.skills)}")
        return remarks

    @staticmethod
    def _about_hub(line: Line) -> str:
        what, gives = spell_orders([call.order for call in line.handed]), line.task == "drop"
        if line.partner and line.batch and line.batch.meeting:
            return f"Meet {line.partner.who}, and {'hand' if gives else 'take'} over {what}"
        if all(call.is_passenger for call in line.handed):
            return f"Drop off {what} to change vehicle" if gives else f"Pick up {what}"
        return f"Leave {what} at the hub" if gives else f"Collect {what}"

    @staticmethod
    def _about_call(line: Line, call: Call) -> str:
        if call.is_passenger:
            verb, walk = ("Pick up", "here") if line.task == "pickup" else ("Drop off", "on")
            return f"{verb} {call.name}{f', who walks {walk}' if line.walk else ''}"
        if call.visit.action:
            return f"{'Collect' if line.task == 'pickup' else 'Deliver'} “{call.name}”"
        part = f"{spell_share(call.visit.share)} of the order" if is_part(call.visit.share) else ""
        if line.walk:
            return f"{call.name} meets you here{f' for {part}' if part else ''}"
        if not any(call.loads.values()):
            return f"{'Collect from' if any(call.returns.values()) else 'Visit'} {call.name}"
        return f"Deliver {f'{part} ' if part else ''}to {call.name}"

    @staticmethod
    def _about_sortie(line: Line, sortie: list[Line]) -> str:
        helper = sortie[0].who.removeprefix(f"{line.vehicle} · ")
        if line.task == "recover":
            guest = f", coming from {line.partner.who}" if line.partner else ""
            return f"{'Pick up' if sortie[0].mode == 'walker' else 'Recover'} {helper}{guest}"
        names = ", ".join(each.call.name for each in sortie if each.call)
        if line.task == "walk_loop":
            return f"Park, and walk to {names}"
        then = "back here" if sortie[-1].stop == line.stop else f"back at stop {sortie[-1].stop}"
        if line.partner:
            then = f"joins {line.partner.who} at {clock(line.partner.time)}"
        return f"{'Launch' if sortie[0].mode == 'drone' else 'Send'} {helper}{f' to {names}' if names else ''}; {then}"

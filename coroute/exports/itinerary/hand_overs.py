"""Ties a route's lines to the plan's hand-overs, with one line for all that a stop gives to one vehicle, or takes."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from coroute.drawing.hand_overs import Batch
from coroute.exports.calls import Call, added
from coroute.exports.itinerary.line import Line
from coroute.model.places import Customer
from coroute.model.plan import Plan
from coroute.model.shipments import Shipment


def with_hand_overs(
    lines: list[Line], batches: list[Batch], plan: Plan, orders: Mapping[str, Customer | Shipment]
) -> list[Line]:
    """`lines` are one route's, with a line for each load that is dropped or collected."""
    route = lines[0].route
    loads = {
        (task, side.stop, order.id): batch
        for batch in batches
        for task, side in (("drop", batch.giver), ("collect", batch.receiver))
        if side.route == route
        for order in batch.orders
    }
    helpers = [batch for batch in batches if batch.sortie is not None]
    leaving = {batch.sortie: batch for batch in helpers if batch.giver.route == route}
    guests = [batch for batch in helpers if batch.receiver.route == route]

    def tied(line: Line) -> Line:
        if line.at_hub and line.call:
            return replace(line, batch=loads.get((line.task, line.stop or 0, line.call.order.id)))
        if line.task == "recover" and line.sortie is None:
            here = (batch for batch in guests if batch.receiver.stop == line.stop)
            guests.remove(guest := min(here, key=lambda batch: abs(batch.receiver.time - line.start)))
            visits = plan.routes[guest.giver.route].sorties[guest.sortie or 0].visits
            calls = tuple(Call(orders[visit.id], visit) for visit in visits if visit.id in orders)
            return replace(line, batch=guest, handed=calls)
        if line.task in {"launch", "rejoin"} and (batch := leaving.get(line.sortie)):
            return replace(line, batch=batch, place=batch.place if line.task == "rejoin" else line.place)
        return line

    runs = groupby(map(tied, lines), key=lambda line: (line.at_hub, line.stop))
    return [line for (at_hub, _), run in runs for line in (_gathered(list(run)) if at_hub else run)]


def _gathered(run: list[Line]) -> Iterator[Line]:
    """`run` is the drops and collections that follow one another at one stop."""
    groups: dict[object, list[Line]] = {}
    for line in run:
        groups.setdefault((line.task, line.batch), []).append(line)
    later = list(groups.values())
    while later:
        lines = later.pop(0)
        undone = (
            {name: load if line.task == "drop" else -load for name, load in line.call.loads.items()}
            for group in later
            for line in group
            if line.call
        )
        aboard = {name: max(0.0, round(load, 9)) for name, load in added([run[-1].aboard, *undone]).items()}
        handed = tuple(line.call for line in lines if line.call)
        yield replace(lines[0], end=lines[-1].end, call=None, handed=handed, aboard=aboard)

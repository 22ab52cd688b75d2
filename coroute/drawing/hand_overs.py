"""Hand-overs as a planner counts them: all that passes between the same two stops is one."""

from collections.abc import Sequence
from dataclasses import dataclass

from coroute.checker.report import HandOver, Report, Side
from coroute.drawing.units import clock, counted
from coroute.model.places import Customer, Spot
from coroute.model.plan import Mode
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment


@dataclass(frozen=True, eq=False)
class Batch:
    """The loads that one vehicle's stop passes to another's, or one helper that changes vehicle."""

    giver: Side  # each side with the time at which it begins
    receiver: Side
    spot: Spot
    place: str
    what: str  # like "50 parcels", or the helper's name
    meeting: bool  # false where a hub holds the loads in between
    orders: tuple[Customer | Shipment, ...] = ()
    hub: str | None = None
    sortie: int | None = None  # the helper's, as an index into the sorties of the giver's route
    mode: Mode = "door"  # or the helper's kind
    bringing: tuple[Customer, ...] = ()  # whose returns the helper has with it

    @property
    def holding(self) -> str:
        """What happens between the two vehicles, if they do not meet."""
        are_people = all(isinstance(order, Shipment) and order.passenger for order in self.orders)
        return "Waiting at the hub" if are_people else "Held at the hub"

    @property
    def sentence(self) -> str:
        giver, receiver, place = self.giver, self.receiver, f" at {self.place}" if self.place else ""
        given, taken = clock(giver.time), clock(receiver.time)
        if self.sortie is not None:
            returns = f", with the returns of {counted(len(self.bringing), 'customer')}" if self.bringing else ""
            return f"{self.what} leaves {giver.who} at {given}, and joins {receiver.who}{place} at {taken}{returns}"
        if self.meeting:
            return f"{giver.who} meets {receiver.who}{place} at {given}, and hands over {self.what}"
        return f"{giver.who} leaves {self.what}{place} at {given} for {receiver.who}, which takes over at {taken}"


def batches_of(scenario: Scenario, report: Report) -> list[Batch]:
    """In order of the receivers' times."""
    groups: dict[object, list[HandOver]] = {}
    for each in report.hand_overs:
        key = (each.giver.route, each.giver.stop, each.receiver.route, each.receiver.stop, each.sortie)
        groups.setdefault(key, []).append(each)
    orders = {order.id: order for order in scenario.orders} if groups else {}
    kinds: dict[str, Mode] = {helper.id: helper.kind for helper in scenario.helpers}
    batches = []
    for parts in groups.values():
        first = parts[0]
        lead = (min((each.giver for each in parts), key=lambda side: side.time), first.receiver)
        if first.sortie is None:
            loads = tuple(orders[each.order or ""] for each in parts)
            batches.append(Batch(*lead, first.spot, first.place, spell_orders(loads), first.meeting, loads, first.hub))
        else:
            sortie = report.plan.routes[first.giver.route].sorties[first.sortie]
            visited = (orders.get(visit.id) for visit in sortie.visits)
            bringing = tuple(each for each in visited if isinstance(each, Customer) and has_returns(each))
            mode = kinds.get(sortie.helper, "driver")
            batches.append(
                Batch(*lead, first.spot, first.place, first.what, True, (), None, first.sortie, mode, bringing)
            )
    return batches


def has_returns(customer: Customer) -> bool:
    return bool(customer.returns or any(customer.return_loads.values()))


def spell_orders(orders: Sequence[Customer | Shipment]) -> str:
    """One by its name, and several like "2 passengers and 5 parcels"."""
    passengers = sum(isinstance(order, Shipment) and order.passenger for order in orders)
    if len(orders) == 1:
        name = orders[0].name or orders[0].id
        return name if passengers else f"“{name}”" if isinstance(orders[0], Shipment) else f"the parcel for {name}"
    counts = {"passenger": passengers, "parcel": len(orders) - passengers}
    return " and ".join(counted(count, noun) for noun, count in counts.items() if count)

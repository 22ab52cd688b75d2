"""What a planner says has happened."""

from collections.abc import Iterator

from coroute.errors import InputError
from coroute.model.checks.problems import Problem, unknown
from coroute.model.fields import Amount, Clock, Id, Model, Positive, about, format_clock
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment


class Unit(Model):
    """One vehicle."""

    vehicle: Id = about("Vehicle", "The vehicle type's id.")
    unit: int = about("Unit", "Which vehicle of the type, from 1.", default=1, ge=1)

    @property
    def owner(self) -> tuple[str, int]:
        return self.vehicle, self.unit


class Delay(Unit):
    """A vehicle that loses time, on the road or where it stands."""

    minutes: Positive = about("Delay", "The time that it loses.", "min")


class Events(Model):
    """The time of a replan, and what is different from then on."""

    now: Clock = about("Now", "What has begun before this time is kept.")
    customers: list[Customer] = about("New customers", "Their parcels are at the depots.", default_factory=list)
    shipments: list[Shipment] = about("New shipments", "Any vehicle may pick them up.", default_factory=list)
    cancelled: list[Id] = about("Cancelled", "Ids of orders.", default_factory=list)
    delays: list[Delay] = about("Delays", "Of vehicles.", default_factory=list)
    taken_out: list[Unit] = about("Taken out", "Each brings its helpers and its parcels back.", default_factory=list)
    may_return: bool = about("May go back for parcels", "Once, even beyond `max_reloads`.", default=True)
    told_min: Amount | None = about(
        "Meeting points told", "To those who are due within this time. Omitted: to all.", "min", default=None
    )


def require_known(scenario: Scenario, events: Events) -> None:
    """Refuse events that name what the scenario lacks, or that lie before its last replan."""
    if scenario.so_far is not None and events.now < scenario.so_far.now:
        raise InputError(
            f"The day was last replanned at {format_clock(scenario.so_far.now)}, so it cannot be replanned at "
            f"{format_clock(events.now)}. Choose a later time, or undo that replan."
        )
    if problem := next(_problems(scenario, events), None):
        raise InputError(f"{problem.location[0]}: {problem.message}")


def _problems(scenario: Scenario, events: Events) -> Iterator[Problem]:
    ids, counts = (
        dict.fromkeys(each.id for each in scenario.orders),
        {each.id: each.count for each in scenario.vehicles},
    )
    for name in events.cancelled:
        yield from unknown(("Cancelled orders",), "order", name, ids)
    ids |= dict.fromkeys(each.id for each in (scenario.so_far.cancelled if scenario.so_far else ()))
    for order in (*events.customers, *events.shipments):
        if order.id in ids:
            yield Problem(("New orders",), f'The id "{order.id}" is already used today. Choose another.')
        ids[order.id] = None
    for where, units in (("Delays", events.delays), ("Vehicles taken out", events.taken_out)):
        for each in units:
            yield from unknown((where,), "vehicle", each.vehicle, counts)
            if each.unit > counts.get(each.vehicle, each.unit):
                message = (
                    f"There is no {each.vehicle} {each.unit}: the fleet has {counts[each.vehicle]}. Choose another."
                )
                yield Problem((where,), message)

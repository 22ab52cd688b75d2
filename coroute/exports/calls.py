"""A visit together with its order, and the loads that change hands there."""

from collections.abc import Iterable
from dataclasses import dataclass

from coroute.model.orders import Order
from coroute.model.places import Customer, End
from coroute.model.plan import SHARE_TOLERANCE, Visit
from coroute.model.shipments import Shipment

FIRST_LOAD = ""
Loads = dict[str, float]
"""By name. `FIRST_LOAD` is the one that `demand` measures."""


def name_of(order: Order) -> str:
    return order.name or order.id


def is_part(share: float) -> bool:
    return share < 1 - SHARE_TOLERANCE


def loads_of(order: Order, share: float = 1.0) -> Loads:
    return {name: share * load for name, load in {FIRST_LOAD: order.demand, **order.loads}.items()}


def returns_of(order: Order, share: float) -> Loads:
    returns = {FIRST_LOAD: order.returns, **order.return_loads} if isinstance(order, Customer) else {FIRST_LOAD: 0.0}
    return {name: share * load for name, load in returns.items()}


def added(loads: Iterable[Loads]) -> Loads:
    total = {FIRST_LOAD: 0.0}
    for each in loads:
        for name, load in each.items():
            total[name] = total.get(name, 0.0) + load
    return total


def ends_of(order: Customer | Shipment) -> list[End]:
    return [order.pickup, order.delivery] if isinstance(order, Shipment) else [order]


@dataclass(frozen=True)
class Call:
    """A visit to a customer, or to one end of a shipment."""

    order: Customer | Shipment
    visit: Visit

    @property
    def name(self) -> str:
        return name_of(self.order)

    @property
    def place(self) -> End:
        return ends_of(self.order)[0 if self.visit.action == "pickup" else -1]

    @property
    def is_passenger(self) -> bool:
        return isinstance(self.order, Shipment) and self.order.passenger

    @property
    def window(self) -> tuple[float, float] | None:
        """Of several, the one that this visit uses."""
        windows = self.place.windows
        return windows[self.visit.window or 0] if windows else None

    @property
    def loads(self) -> Loads:
        return loads_of(self.order, self.visit.share)

    @property
    def returns(self) -> Loads:
        return returns_of(self.order, self.visit.share)

"""The orders, and the rests of split ones, that our own fleet does not serve."""

from collections import defaultdict
from dataclasses import dataclass

from coroute.checker.report import Report
from coroute.exports.calls import Loads, ends_of, loads_of, returns_of
from coroute.model.places import Customer, End
from coroute.model.plan import Explanation
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment


@dataclass(frozen=True)
class Leftover:
    order: Customer | Shipment
    share: float
    why: Explanation | None  # None if the carrier takes it

    @property
    def destination(self) -> End:
        return ends_of(self.order)[-1]

    @property
    def pickup(self) -> End | None:
        return self.order.pickup if isinstance(self.order, Shipment) else None

    @property
    def loads(self) -> Loads:
        return loads_of(self.order, self.share)

    @property
    def returns(self) -> Loads:
        return returns_of(self.order, self.share)

    @property
    def ready(self) -> float | None:
        return self.order.ready if isinstance(self.order, Customer) else None

    @property
    def carrier_cost(self) -> float:
        return self.share * (self.order.carrier_price or 0)

    @property
    def prize(self) -> float | None:
        return None if self.order.prize is None else self.share * self.order.prize


def for_carrier(scenario: Scenario, report: Report) -> list[Leftover]:
    return _leftovers(scenario, report, dict.fromkeys(report.plan.by_carrier))


def unserved(scenario: Scenario, report: Report) -> list[Leftover]:
    """The declined orders too."""
    return _leftovers(scenario, report, {each.id: each for each in report.plan.unserved})


def _leftovers(scenario: Scenario, report: Report, reasons: dict[str, Explanation | None]) -> list[Leftover]:
    served: defaultdict[str | None, float] = defaultdict(float)
    for activity in report.activities:
        if activity.action == "serve":
            served[activity.customer] += activity.share
    return [Leftover(each, 1 - served[each.id], reasons[each.id]) for each in scenario.orders if each.id in reasons]

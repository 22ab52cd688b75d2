"""What the planner has chosen, which the map, the timeline and the lists all highlight."""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Self

from coroute.store import Document


@dataclass(frozen=True)
class Selection:
    customers: tuple[str, ...] = ()  # and shipments
    depot: str | None = None
    part: tuple[str, str] | None = None  # a hub, a zone or a closure: its table and its id
    route: int | None = None  # an index into the plan's routes
    stop: int | None = None
    helper: str | None = None  # by the name that it has all day

    @property
    def customer(self) -> str | None:
        """The chosen customer, if there is just one."""
        return self.customers[0] if len(self.customers) == 1 else None

    def within(self, document: Document) -> Self:
        """Without what the document no longer has, and with the route that serves a single order by itself."""
        scenario, routes = document.scenario, document.plan.routes if document.plan else []
        known = {order.id for order in scenario.orders}
        has_part = self.part and any(row.id == self.part[1] for row in attrgetter(self.part[0])(scenario))
        crew = {f"{each.vehicle} {each.unit} · {own.helper} {own.unit}" for each in routes for own in each.sorties}
        kept = replace(
            self,
            customers=tuple(customer for customer in self.customers if customer in known),
            depot=self.depot if any(depot.id == self.depot for depot in scenario.depots) else None,
            part=self.part if has_part else None,
            helper=self.helper if self.helper in crew else None,
        )
        if self.customers:
            serving = [index for index, route in enumerate(routes) if kept.customer in route.customer_ids]
            return replace(kept, route=serving[0] if len(serving) == 1 else None, stop=None)
        if self.route is None or self.route >= len(routes):
            return replace(kept, route=None, stop=None)
        return kept if self.stop in range(len(routes[self.route].stops)) else replace(kept, stop=None)

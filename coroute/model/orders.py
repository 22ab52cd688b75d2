"""What customers and shipments have in common: the load, who may carry it, and what it is worth."""

from typing import Self

from pydantic import model_validator

from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Amount, Id, Model, about

TOP_PRIORITY = 5


class Order(Model):
    """A customer or a shipment."""

    id: Id = about("Id", "Unique among customers and shipments.")
    name: str = about("Name", "Shown on maps and sheets.", default="")
    note: str = about("Note", "Printed on the driver's sheet.", default="")
    demand: Amount = about("Load", "In the same unit as the vehicles' capacity.", default=1)
    loads: dict[Id, Amount] = about(
        "Other loads", "By name, such as weight or volume, as in `capacities`.", topic="loads", default_factory=dict
    )
    max_walk_m: Amount | None = about(
        "Walks up to", "How far the customer will walk to meet the van, one way. `null` is no limit.", "m", default=0
    )
    walk_cost_per_km: Amount = about("Walking cost", "What the customer's walk is worth to you.", "per km", default=0)
    prize: Amount | None = about("Prize", "Makes the order optional: skipping it costs this much.", default=None)
    carrier_price: Amount | None = about(
        "Carrier's price",
        "What an outside carrier asks. It gets the order if our fleet does not, unless the prize is lower.",
        topic="profit",
        default=None,
    )
    priority: int = about(
        "Priority",
        "From 1 to 5. When not all fit, one order outranks any number of lower ones.",
        topic="priorities",
        default=1,
        ge=1,
        le=TOP_PRIORITY,
    )
    served_by: list[Id] | None = about(
        "Served by", 'The vehicle and helper ids, and "driver", that may serve it. Omitted: all.', default=None
    )
    skills: list[Id] = about("Needs skills", "Whoever serves it has them all.", topic="skills", default_factory=list)

    @model_validator(mode="after")
    def _is_ranked_or_priced(self) -> Self:
        if self.priority > 1 and not self.must_be_served:
            price = "prize" if self.prize is not None else "carrier_price"
            message = f"A priority ranks the orders that must be served, but this one has a `{price}`. Remove one."
            refuse([Problem(("priority",), message)])
        return self

    @property
    def has_load(self) -> bool:
        return bool(self.demand or any(self.loads.values()))

    @property
    def must_be_served(self) -> bool:
        """By our own fleet: it has neither a prize nor a carrier."""
        return self.prize is None and self.carrier_price is None

    @property
    def falls_to_carrier(self) -> bool:
        """Whether the carrier gets what our own fleet leaves of it."""
        return self.carrier_price is not None and (self.prize is None or self.prize >= self.carrier_price)

"""Orders that go from one place to another."""

from typing import Self

from pydantic import model_validator

from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Amount, about
from coroute.model.orders import Order
from coroute.model.places import End


class Shipment(Order):
    """A parcel or a passenger that vehicles carry from its pickup to its delivery, at their own stops."""

    pickup: End = about("Pickup", "Where and when it comes aboard.")
    delivery: End = about("Delivery", "Where and when it leaves the vehicle.")
    passenger: bool = about("Passenger", "A passenger may walk to the pickup and from the drop-off.", default=False)
    max_ride_min: Amount | None = about(
        "Longest ride", "From the end of the pickup to the start of the delivery.", "min", default=None
    )

    @model_validator(mode="after")
    def _only_passengers_walk(self) -> Self:
        if self.max_walk_m != 0 and not self.passenger:
            refuse([Problem(("max_walk_m",), "Only a passenger walks. Set `passenger`, or remove the walk.")])
        return self

"""A plan to stay close to: who served each order and when, and what a change is worth."""

from typing import Literal

from coroute.model.fields import Amount, Clock, Id, Model, about


class UsualVisit(Model):
    """Who made a visit in the plan to stay close to, and when."""

    id: Id = about("Order", "The customer's or the shipment's id. One that the scenario lacks is ignored.")
    action: Literal["pickup", "deliver"] | None = about("Action", "Omitted for serving a customer.", default=None)
    vehicle: Id = about("Vehicle", "The vehicle type's id.")
    unit: int = about("Unit", "Which vehicle of the type, from 1.", default=1, ge=1)
    start: Clock | None = about("Start", "When service started. Omitted: any time suits.", default=None)


class StayClose(Model):
    """Prices that steer the search. They are no part of a plan's cost. Each end of a shipment counts half."""

    driver_cost: Amount = about("Change of driver", "For each order that another vehicle serves.", default=0)
    time_cost: Amount = about("Change of time", "For each order that is served at another time.", default=0)
    within_min: Amount = about("Same time within", "Earlier or later.", "min", default=15)
    visits: list[UsualVisit] = about("Usual visits", "From the plan to stay close to.", default_factory=list)

    @property
    def usual(self) -> dict[tuple[str, str | None], UsualVisit]:
        return {(visit.id, visit.action): visit for visit in self.visits}

    def is_same_time(self, usual: float | None, start: float | None) -> bool:
        return usual is None or start is None or abs(start - usual) <= self.within_min + 1e-3

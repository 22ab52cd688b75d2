"""A day that has begun: what no plan can change any more."""

from collections import Counter
from typing import Self

from pydantic import model_validator

from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Amount, Clock, Id, Model, about
from coroute.model.places import Customer
from coroute.model.plan import Route, Stop


class Excuse(Model):
    """A rule that a vehicle breaks whatever is planned, as after a delay."""

    rule: str = about("Rule", "The checker's code.")
    order: Id | None = about("Order", "The customer or shipment that it concerns.", default=None)


class VehicleState(Model):
    """One vehicle in a day that has begun."""

    route: Route = about(
        "Route so far", "Up to where it is free again; no stops if it has not left. Only what has begun has a time."
    )
    is_whole: bool = about("Kept whole", "The search adds nothing to the route.", default=False)
    aboard: dict[Id, Amount] = about(
        "Parcels aboard", "Customer id to the share of the order that is still on the vehicle.", default_factory=dict
    )
    drop_offs: list[Stop] = about(
        "Drop-offs", "The planned stops for the shipments that are aboard where the route ends.", default_factory=list
    )
    held_until: Clock | None = about("Held until", "After a delay, it begins nothing before then.", default=None)
    taken_out: bool = about("Taken out", "It does nothing but what its route shows.", default=False)
    excused: list[Excuse] = about("Cannot be helped", "The checker lets these pass.", default_factory=list)

    @model_validator(mode="after")
    def _has_a_start(self) -> Self:
        route = self.route
        if route.stops and route.stops[0].arrive is None and not self.is_whole:
            message = "A vehicle that has left needs the time at which it started. Give it, or remove the stops."
            refuse([Problem(("route", "stops", 0, "arrive"), message)])
        refuse(
            Problem(("route", "sorties", index), f"Its stops must be among the route's {len(route.stops)}.")
            for index, each in enumerate(route.sorties)
            if max(each.launch_stop, 0 if each.rejoins else each.recover_stop) >= len(route.stops)
        )
        return self

    @property
    def owner(self) -> tuple[str, int]:
        return self.route.vehicle, self.route.unit

    @property
    def has_left(self) -> bool:
        return bool(self.route.stops) and self.route.stops[0].arrive is not None

    @property
    def reloads(self) -> int:
        return sum(pause.kind == "reload" for stop in self.route.stops for pause in stop.pauses)


class SoFar(Model):
    """The state of the day at the time of a replan."""

    now: Clock = about("Now", "Whatever has not begun happens at this time or later.")
    may_return: bool = about(
        "May go back for parcels",
        "A vehicle that has left may load once more, even beyond `max_reloads`.",
        default=True,
    )
    vehicles: list[VehicleState] = about("Vehicles", "Any that is not listed waits at its start.", default_factory=list)
    meeting_points: list[Stop] = about(
        "Meeting points told",
        "Each visit of a whole order stays at its stop, and starts no earlier.",
        default_factory=list,
    )
    cancelled: list[Customer] = about(
        "Cancelled on the way", "Their parcels take up room on the vehicle that has them.", default_factory=list
    )

    @model_validator(mode="after")
    def _lists_each_vehicle_once(self) -> Self:
        refuse(
            Problem(("vehicles",), f"{vehicle} {unit} is listed {count} times. Keep one.")
            for (vehicle, unit), count in Counter(state.owner for state in self.vehicles).items()
            if count > 1
        )
        return self

    @property
    def states(self) -> dict[tuple[str, int], VehicleState]:
        return {state.owner: state for state in self.vehicles}

    @property
    def told(self) -> dict[tuple[str, str | None], tuple[Stop, float]]:
        """By order and action: where the customer expects the vehicle, and from when."""
        return {
            (visit.id, visit.action): (stop, visit.start or 0.0)
            for stop in self.meeting_points
            for visit in stop.visits
            if visit.share == 1
        }

    def resumes(self, state: VehicleState | None) -> float:
        """When a vehicle can begin something new."""
        return max(self.now, (state and state.held_until) or 0.0)

    def most_reloads(self, state: VehicleState | None, limit: int | None) -> int | None:
        """For the whole day, given the vehicle's own limit."""
        if limit is None or state is None or not state.has_left:
            return limit
        return max(limit, state.reloads + self.may_return)

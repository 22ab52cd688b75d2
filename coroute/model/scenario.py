"""The scenario format: everything that a planner says about a day."""

from typing import Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from coroute.model.checks.consistency import inconsistencies
from coroute.model.checks.problems import refuse
from coroute.model.fields import Amount, Id, Model, Positive, about
from coroute.model.fleet import USUAL_SPEED_KMH, Helper, Vehicle, driver_as_helper
from coroute.model.places import Customer, Depot, End, Hub, Map, Zone
from coroute.model.plan import Route
from coroute.model.replanning.closeness import StayClose
from coroute.model.replanning.so_far import SoFar
from coroute.model.shipments import Shipment
from coroute.model.traffic import Traffic

FIELDS_ONLY = "fields only"
"""A validation context that skips the checks across parts, for a scenario that is about to be repaired."""


class Modes(Model):
    """A switch for each way of serving. Switching one off keeps its settings."""

    meet: bool = about("Customers walk to the van", "Meeting points (CMFRP).", default=True)
    drone: bool = about("Drones", "Carried by the vans (VRPMS).", default=True)
    robot: bool = about("Robots", "Carried by the vans (VRPMS).", default=True)
    walker: bool = about("Walkers", "Carried by the vans (VRPMS).", default=True)
    driver: bool = about("Drivers park and walk", "Loops on foot from the parked van.", default=True)
    hand_over: bool = about("Hand-overs", "Loads and helpers may change vehicle.", default=True)


class Assignment(Model):
    """A customer or a shipment that must stay with one vehicle or its helpers."""

    customer: Id = about("Customer", "The customer's or the shipment's id.")
    vehicle: Id = about("Vehicle", "The vehicle type's id.")
    unit: int = about("Unit", "Which vehicle of the type, from 1.", default=1, ge=1)


class Locks(Model):
    """What the search must leave as it is."""

    routes: list[Route] = about("Routes", "Copied from a plan. They come back unchanged.", default_factory=list)
    customers: list[Assignment] = about("Customers", "Each stays with its vehicle.", default_factory=list)


class Scenario(Model):
    """A day to plan."""

    format: Literal[1] = about("Format", "The version of this format.", default=1)
    name: str = about("Name", "Shown in the dashboard and on reports.", default="")
    description: str = about("Description", "Free text.", default="")
    map: Map = about("Map", "Streets, a plane or a matrix.")
    objective: Literal["cost", "finish_time", "vehicles"] = about(
        "Objective", "Lowest cost, earliest last return, or fewest vehicles and then cost.", default="cost"
    )
    even_work: Amount = about(
        "Even work",
        "How hard to try for days of equal length: 1 is noticeable, 10 is strong. It is no part of the cost.",
        topic="workload",
        default=0,
    )
    energy_price: Amount = about("Energy price", "For vehicles and helpers.", "per kWh", topic="energy", default=0)
    co2_price: Amount = about("CO2 price", "What emissions are worth to you.", "per kg", topic="energy", default=0)
    route_by: Literal["time", "distance"] = about(
        "Street paths", "Vehicles take the fastest or the shortest path.", default="time"
    )
    speed_factor: Positive = about("Traffic speed", "Scales the street speeds: 0.8 is a slow day.", default=1)
    max_door_m: Amount = about(
        "Door distance", "A place farther than this from a usable street or path is out of its reach.", "m", default=300
    )
    customer_walk_kmh: Positive = about(
        "Customers' pace", "Decides when they set out.", "km/h", default=USUAL_SPEED_KMH["walker"]
    )
    currency: str = about("Currency", 'A label for costs, such as "$" or "EUR".', default="", max_length=8)
    distance_unit: Literal["km", "mi"] = about("Distances", "For display. Files always hold km.", default="km")
    modes: Modes = about("Ways of serving", "All are on unless switched off.", default_factory=Modes)
    depots: list[Depot] = about("Depots", "Where vehicles start and end.", default_factory=list)
    hubs: list[Hub] = about("Hubs", "Where loads may change vehicle.", topic="hand_overs", default_factory=list)
    vehicles: list[Vehicle] = about("Vehicles", "The fleet, by type.", default_factory=list)
    helpers: list[Helper] = about("Helpers", "Types of drone, robot and walker.", default_factory=list)
    customers: list[Customer] = about("Customers", "Orders to deliver from a depot.", default_factory=list)
    shipments: list[Shipment] = about(
        "Shipments", "Orders to pick up at one place and deliver at another.", topic="shipments", default_factory=list
    )
    no_fly_zones: list[Zone] = about("No-fly zones", "Drones fly around them.", default_factory=list)
    zones: list[Zone] = about("Zones", "Areas that vehicles may be barred from.", topic="zones", default_factory=list)
    traffic: Traffic = about("Traffic", "Speeds and closures.", topic="traffic", default_factory=Traffic)
    locks: Locks = about("Locks", "Routes and assignments to keep.", default_factory=Locks)
    so_far: SoFar | None = about("The day so far", "Written by a replan. Omitted: nothing has begun.", default=None)
    stay_close: StayClose | None = about("Stay close", "To an earlier plan's drivers and times.", default=None)

    @model_validator(mode="before")
    @classmethod
    def _drop_what_says_nothing(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {name: value for name, value in data.items() if name != "$schema" and (name != "hubs" or value)}

    @model_validator(mode="after")
    def _is_consistent(self, info: ValidationInfo) -> Self:
        if info.context != FIELDS_ONLY:
            refuse(inconsistencies(self))
        return self

    @property
    def orders(self) -> list[Customer | Shipment]:
        """The customers, then the shipments."""
        return [*self.customers, *self.shipments]

    @property
    def bases(self) -> dict[str, Depot | Hub]:
        """Where vehicles may start and end, by id."""
        bases: list[Depot | Hub] = [*self.depots, *self.hubs]
        return {base.id: base for base in bases}

    def has_stock(self, vehicle: Vehicle) -> bool:
        """Whether the vehicle starts at a depot, where the customers' parcels are."""
        return all(hub.id != vehicle.start for hub in self.hubs)

    @property
    def ends(self) -> list[End]:
        """Every place to visit: the customers, then each shipment's pickup and delivery."""
        return [*self.customers, *(end for each in self.shipments for end in (each.pickup, each.delivery))]

    @property
    def load_names(self) -> list[str]:
        """The load dimensions that orders use beside `demand`, in order of first use."""
        loads = [*(order.loads for order in self.orders), *(customer.return_loads for customer in self.customers)]
        return list(dict.fromkeys(name for each in loads for name in each))

    def crew(self, vehicle: Vehicle) -> list[tuple[Helper, int]]:
        """The helpers that may work from `vehicle`, its walking driver included, and how many of each."""
        crew = [
            (helper, vehicle.carries[helper.id])
            for helper in self.helpers
            if vehicle.carries.get(helper.id) and getattr(self.modes, helper.kind)
        ]
        if vehicle.driver_walk is not None and self.modes.driver:
            crew.append((driver_as_helper(vehicle.driver_walk, vehicle.skills), 1))
        return crew

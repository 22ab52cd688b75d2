"""A route as the checker works on it: ids looked up, then legs measured, tasks ordered and times set."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from coroute.checker.report import Violation
from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.orders import Order
from coroute.model.places import Customer, End, Hub, Spot
from coroute.model.plan import Mode, Pause, Route, Sortie, Stop, Visit
from coroute.model.shipments import Shipment

FIRST_LOAD = ""
"""The name of the load dimension that `demand` and `capacity` measure."""


class Leg(NamedTuple):
    km: float = 0.0
    minutes: float = 0.0


class Drive(NamedTuple):
    """A leg whose time depends on the time of day."""

    bounds: tuple[float, ...]  # between the periods
    minutes: list[float]  # that it would take wholly within each


@dataclass(eq=False)
class Booking:
    """What other routes ask of a moment in this one."""

    opens: float = -math.inf
    closes: float = math.inf  # only keeps the route from starting later
    earliest: float = 0.0  # the answer: when it could happen


class Hold(NamedTuple):
    """What the day so far, or a time to keep, asks of a moment."""

    opens: float
    closes: float = math.inf  # only keeps the route from starting later
    is_fact: bool = False  # it happened as it opens, whatever came before


Moment = tuple[object, str]
"""A call, a trip, a pause or a halt, and its attribute that holds the time."""


@dataclass(eq=False)
class Call:
    """A visit to a known customer or to an end of a known shipment, or the drop or collection of either at a hub."""

    index: int  # into the visits of its stop or sortie
    visit: Visit
    order: Customer | Shipment
    place: End
    service_min: float  # of this visit's share
    walk_km: float = 0.0
    hub: Hub | None = None
    boarding: "Call | None" = None  # the pickup or collection that brought aboard what is put down here
    origin: "Call | None" = None  # of a shipment that is delivered here: its pickup, by whichever vehicle
    booking: Booking | None = None
    window: int = 0  # which of the place's windows it uses
    start: float = 0.0
    late_min: float = 0.0

    @property
    def name(self) -> str:
        return self.order.name or self.order.id

    @property
    def end(self) -> float:
        return self.start + self.service_min

    @property
    def boards(self) -> bool:
        return self.visit.action in ("pickup", "collect")

    @property
    def from_depot(self) -> bool:
        """Whether what is put down here was loaded at a depot."""
        return isinstance(self.order, Customer) and not self.boards and self.boarding is None

    def delivers(self, name: str) -> float:
        """What is put down here, in one load dimension."""
        return self._size(name) if self.boarding or self.from_depot else 0.0

    def collects(self, name: str) -> float:
        """What is taken aboard here, in one load dimension."""
        order = self.order
        if isinstance(order, Customer) and self.visit.action is None:
            return self.visit.share * (order.returns if name == FIRST_LOAD else order.return_loads.get(name, 0.0))
        return self._size(name) if self.boards else 0.0

    def _size(self, name: str) -> float:
        return self.visit.share * (self.order.demand if name == FIRST_LOAD else self.order.loads.get(name, 0.0))


class Person(NamedTuple):
    """One helper, known all day by the vehicle that it starts on."""

    route: int
    vehicle: str  # such as "van 1"
    helper: str
    unit: int

    @property
    def label(self) -> str:
        return f"{self.vehicle} · {DRIVER if self.helper == DRIVER else f'{self.helper} {self.unit}'}"


@dataclass(eq=False)
class Trip:
    """A sortie by a known helper, from a stop of its route to another, or to a stop of its `host`."""

    index: int  # into the route's sorties
    sortie: Sortie
    helper: Helper
    calls: list[Call]
    waits_for_vehicle: bool  # false where it may land at the final depot on its own
    launch: "Halt"
    recovery: "Halt"
    person: "Person"
    host: "Day | None" = None  # the other vehicle that it rejoins
    parting: Booking | None = None  # the start of that recovery, as the route that it left times it
    joining: Booking | None = None  # and as the host does
    legs: list[Leg] = field(default_factory=list)  # one more than calls, take-off and landing included
    start: float = 0.0  # of the launch
    arrive: float = 0.0  # at the recovery stop
    back: float = 0.0  # the start of the recovery
    joins: float = 0.0  # the same in the host's route, unless the two wait for each other in a circle

    @property
    def by_driver(self) -> bool:
        return self.helper.id == DRIVER

    @property
    def is_loop(self) -> bool:
        return self.by_driver and self.launch is self.recovery

    @property
    def mode(self) -> Mode:
        return "driver" if self.by_driver else self.helper.kind

    @property
    def unit(self) -> tuple[str, int]:
        return self.helper.id, self.sortie.unit

    @property
    def label(self) -> str:
        return DRIVER if self.by_driver else f"{self.helper.id} {self.sortie.unit}"

    @property
    def spots(self) -> list[Spot]:
        """Where its legs begin and end."""
        return [self.launch.kerb, *(call.place.spot for call in self.calls), self.recovery.kerb]

    @property
    def km(self) -> float:
        return sum(leg.km for leg in self.legs)

    def loads(self, name: str) -> list[float]:
        """What it carries on each leg, in one load dimension."""
        parcels = [call.delivers(name) for call in self.calls]
        returns = [call.collects(name) for call in self.calls]
        return [sum(parcels[done:], 0.0) + sum(returns[:done]) for done in range(len(self.calls) + 1)]

    @property
    def leave(self) -> float:
        return self.start + self.helper.launch_min

    @property
    def end(self) -> float:
        return (self.back if self.waits_for_vehicle else self.arrive) + self.helper.recover_min

    @property
    def span_min(self) -> float:
        return self.end - self.start

    @property
    def busy_min(self) -> float:
        """The span that it would have without any waiting."""
        handling = self.helper.launch_min + self.helper.recover_min
        return handling + sum(leg.minutes for leg in self.legs) + sum(call.service_min for call in self.calls)

    @property
    def wait_min(self) -> float:
        return max(0.0, self.span_min - self.busy_min)


@dataclass(eq=False)
class Serving:
    """The driver makes a visit at the stop."""

    call: Call

    @property
    def minutes(self) -> float:
        return self.call.service_min

    @property
    def start(self) -> float:
        return self.call.start


@dataclass(eq=False)
class Handling:
    """The driver sends a helper off or takes it back."""

    action: Literal["launch", "recover"]
    trip: Trip

    @property
    def minutes(self) -> float:
        return self.trip.helper.launch_min if self.action == "launch" else self.trip.helper.recover_min

    @property
    def start(self) -> float:
        trip = self.trip
        return trip.start if self.action == "launch" else trip.joins if trip.host else trip.back


@dataclass(eq=False)
class Pausing:
    """The driver takes a known break, or reloads."""

    index: int  # into the pauses of its stop
    pause: Pause
    minutes: float
    window: tuple[float, float] | None  # of a break
    loaded: list[Call] = field(default_factory=list)  # whose parcels a reload takes on
    start: float = 0.0

    @property
    def is_reload(self) -> bool:
        return self.pause.kind == "reload"


Task = Serving | Handling | Pausing


class Cargo(NamedTuple):
    """What is aboard the vehicle, in one load dimension."""

    at_start: float
    after: dict[Task, float]


@dataclass(eq=False)
class Halt:
    """A stop, at its kerb."""

    index: int
    stop: Stop
    kerb: Spot
    spot: Spot  # where the vehicle stands: the kerb, or for one that uses footways the place itself
    name: str
    at_depot: bool
    parking_min: float
    calls: list[Call]
    pauses: list[Pausing]
    leg: Leg = field(default_factory=Leg)  # from the stop before
    drive: Drive | None = None  # if so, `leg` gets its minutes from the schedule
    tasks: list[Task] = field(default_factory=list)  # in the driver's order
    arrive: float = 0.0
    leaves: float = -math.inf  # set only where the departure is held

    @property
    def depart(self) -> float:
        done = self.tasks[-1].start + self.tasks[-1].minutes if self.tasks else self.arrive + self.parking_min
        return max(done, self.leaves)

    @property
    def label(self) -> str:
        return f"stop {self.index} ({self.name})" if self.name else f"stop {self.index}"


@dataclass(eq=False)
class Day:
    """The route of a known vehicle that runs."""

    index: int  # into the plan's routes
    route: Route
    vehicle: Vehicle
    halts: list[Halt]
    trips: list[Trip]
    guests: list[Trip] = field(default_factory=list)  # the sorties from other vehicles that end at this one
    tasks: list[Task] = field(default_factory=list)  # of all stops, in the driver's order
    loaded: list[Call] = field(default_factory=list)  # whose parcels are aboard at the start
    cargo: dict[str, Cargo] = field(default_factory=dict)  # by load dimension
    holds: dict[Moment, Hold] = field(default_factory=dict)

    @property
    def label(self) -> str:
        return f"{self.vehicle.id} {self.route.unit}"

    @property
    def calls(self) -> list[Call]:
        holders: list[Halt | Trip] = [*self.halts, *self.trips]
        return [call for holder in holders for call in holder.calls]

    @property
    def km(self) -> float:
        return sum(halt.leg.km for halt in self.halts)

    @property
    def end(self) -> float:
        return self.halts[-1].depart

    @property
    def duration_min(self) -> float:
        return self.end - self.halts[0].arrive

    @property
    def overtime_min(self) -> float:
        normal_min = self.vehicle.overtime_after_min
        return 0.0 if normal_min is None else max(0.0, round(self.duration_min - normal_min, 9))

    def breaks(self, rule: str, what: str, order: Order | None = None) -> Violation:
        return Violation(rule, f"{self.label}: {what}.", self.index, order.id if order else None)

    def trip_breaks(self, trip: Trip, rule: str, what: str, order: Order | None = None) -> Violation:
        message = f"{self.label} · {trip.label}, leaving {trip.launch.label}: {what}."
        return Violation(rule, message, self.index, order.id if order else None)

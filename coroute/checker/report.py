"""What the checker says of a plan."""

from dataclasses import dataclass, field
from typing import Literal

from coroute.model.places import Spot
from coroute.model.plan import Kpis, Mode, Plan

Action = Literal[
    "travel", "park", "wait", "serve", "pickup", "deliver", "drop", "collect", "launch", "recover", "walk_loop",
    "break", "reload",
]  # fmt: skip


@dataclass(frozen=True)
class Violation:
    """A rule that a plan breaks."""

    rule: str  # a stable code
    message: str  # names the vehicle, helper, stop or customer, and the limit
    route: int | None = None  # an index into the plan's routes
    customer: str | None = None  # the id of a customer or a shipment


@dataclass(frozen=True)
class Activity:
    """One row of the table behind the map, the timeline, the playback, the sheets and the exports."""

    route: int  # an index into the plan's routes
    who: str  # a label such as "van 1", "van 1 · quad 2" or "van 1 · driver"; the name of a customer who walks
    mode: Mode  # "door" for the vehicle itself, "meet" for a customer on foot
    action: Action  # "walk_loop" is the vehicle standing while its driver walks
    start: float
    end: float
    origin: Spot
    destination: Spot  # the origin again, unless the action is "travel"
    km: float = 0.0
    load: float = 0.0  # on board afterwards
    stop: int | None = None  # the stop at which it happens, or to which it leads
    sortie: int | None = None  # an index into the route's sorties
    customer: str | None = None  # the id of a customer or a shipment
    other_loads: tuple[tuple[str, float], ...] = ()  # on board afterwards, by name
    share: float = 1.0  # the part of a split order that a "serve" hands over


@dataclass(frozen=True)
class Side:
    """One vehicle's part in a hand-over."""

    route: int  # an index into the plan's routes
    stop: int  # an index into that route's stops
    who: str  # such as "van 1"
    time: float  # when it drops or collects the load, or launches or recovers the helper


@dataclass(frozen=True)
class HandOver:
    """A load that changes vehicle at a hub, or a helper that leaves one vehicle and rejoins another."""

    giver: Side
    receiver: Side
    spot: Spot  # where the receiver takes over
    place: str  # the name of that hub or stop
    what: str  # the order's name, or the helper's `who` in the activities
    order: str | None = None  # the id of the customer or the shipment
    hub: str | None = None
    sortie: int | None = None  # an index into the sorties of the giver's route
    meeting: bool = True  # false where a hub holds the load in between


@dataclass(frozen=True)
class Report:
    """A plan timed and priced from its scenario alone."""

    plan: Plan  # with every time and figure filled in
    violations: list[Violation]
    activities: list[Activity]
    hand_overs: list[HandOver] = field(default_factory=list)  # in order of the receivers' times
    excused: list[Violation] = field(default_factory=list)  # in a day that has begun, what no plan could avoid

    @property
    def ok(self) -> bool:
        return not self.violations

    @property
    def kpis(self) -> Kpis:
        return self.plan.kpis

"""One task of a driver or a helper."""

from dataclasses import dataclass, field
from typing import Literal

from coroute.checker.report import Activity, Side
from coroute.drawing.hand_overs import Batch
from coroute.exports.calls import Call, Loads
from coroute.model.places import Spot
from coroute.model.plan import Mode

Task = Literal[
    "start",
    "deliver",
    "pickup",
    "drop_off",
    "drop",
    "collect",
    "launch",
    "recover",
    "walk_loop",
    "break",
    "reload",
    "stop",
    "end",
    "leave",
    "rejoin",
]


@dataclass(frozen=True)
class Line:
    """A task. Its `km` lead up to it, so the lines of a vehicle or a sortie add up to its distance."""

    route: int
    vehicle: str  # like "van 1"
    who: str  # the vehicle, or a helper like "van 1 · quad 2"
    mode: Mode  # "meet" for a visit to someone who walks to the stop, or from it
    task: Task
    place: str
    spot: Spot
    arrive: float
    start: float
    end: float
    km: float = 0.0
    stop: int | None = None  # an index into the route's stops; none where a helper joins another vehicle
    sortie: int | None = None  # an index into the route's sorties
    call: Call | None = None
    walk: Activity | None = None  # the customer's to the stop, or a passenger's from it
    aboard: Loads = field(default_factory=dict)  # the vehicle or the helper, afterwards
    trip: int = 1  # each reload begins another
    loaded: tuple[Call, ...] = ()  # the parcels that a start or a reload takes on
    unloaded: Loads = field(default_factory=dict)  # the returns that a reload or the end puts down
    street: str = ""  # the street or the corner, if it has a name
    batch: Batch | None = None  # the hand-over that this task is a side of
    handed: tuple[Call, ...] = ()  # all that a drop or a collection moves; the visits of a helper from another vehicle

    @property
    def at_hub(self) -> bool:
        return self.task in {"drop", "collect"}

    @property
    def partner(self) -> Side | None:
        """The other vehicle of the hand-over."""
        if self.batch is None:
            return None
        return self.batch.giver if self.task in {"collect", "recover"} else self.batch.receiver

    @property
    def on_sortie(self) -> bool:
        return self.mode not in {"door", "meet"}

"""How the streets differ from their usual state."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from coroute import limits
from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Clock, Id, Model, about, format_clock
from coroute.model.places import Place, Zone

ROAD_CLASSES = ("highways", "main_roads", "side_streets")
MOST_PERIODS = limits.PERIODS.most
SLOWEST, FASTEST = 0.05, 3.0

SpeedShare = Annotated[float, Field(strict=True, ge=SLOWEST, le=FASTEST)]


def _speed_on(title: str, roads: str) -> Any:
    return about(title, f"Speed on {roads}: 1 is as usual, and 0.5 is half as fast.", "× usual", default=1)


class Speeds(Model):
    """How fast the roads are from a time of day until the next row's."""

    start: Clock = about("From", "When these speeds begin. They last until the next row, or else all day.")
    highways: SpeedShare = _speed_on("Highways", "motorways, trunk roads and their ramps")
    main_roads: SpeedShare = _speed_on("Main roads", "primary and secondary roads, and all over a plane or a matrix")
    side_streets: SpeedShare = _speed_on("Side streets", "all smaller streets")

    @property
    def shares(self) -> tuple[float, float, float]:
        """In the order of `ROAD_CLASSES`."""
        return self.highways, self.main_roads, self.side_streets


class ClosedRoad(Place):
    """The street nearest to this position is closed from junction to junction, in both directions."""

    id: Id = about("Id", "Unique among the closed roads.")
    name: str = about("Name", "Shown on the map.", default="")


class Traffic(Model):
    """The day's traffic. It affects vehicles on the roads, and nobody on footways or in the air."""

    profile: list[Speeds] = about(
        "Speeds by time of day",
        "Rows in order of time. Before the first, and with none, speeds are as usual.",
        default_factory=list,
        max_length=MOST_PERIODS,
    )
    closed_roads: list[ClosedRoad] = about(
        "Closed roads", "Each closes one block of a street map for the day.", default_factory=list
    )
    closed_areas: list[Zone] = about(
        "Closed areas", "Every block that enters one is closed for the day.", default_factory=list
    )

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        refuse(self._order_problems())
        return self

    def _order_problems(self) -> Iterator[Problem]:
        for index, (before, row) in enumerate(pairwise(self.profile), start=1):
            if row.start <= before.start:
                yield Problem(
                    ("profile", index, "start"),
                    f"It starts at {format_clock(row.start)}, and the row before it at {format_clock(before.start)}. "
                    'List the rows in order of time, and write a time after midnight like "25:30".',
                )


RUSH_HOUR = tuple(
    Speeds(start=hour * 60, highways=highways, main_roads=main_roads, side_streets=side_streets)
    for hour, highways, main_roads, side_streets in (
        (7, 0.7, 0.75, 0.9),
        (7.5, 0.5, 0.6, 0.8),
        (9, 0.7, 0.75, 0.9),
        (10, 1, 1, 1),
        (16, 0.7, 0.75, 0.9),
        (17, 0.5, 0.6, 0.8),
        (18.5, 0.7, 0.75, 0.9),
        (19.5, 1, 1, 1),
    )
)
"""A morning and an evening peak, worst on the largest roads. The figures are assumptions, not measurements."""

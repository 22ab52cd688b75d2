"""Maps, and the places on them."""

from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import Field, field_validator, model_validator

from coroute import limits
from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Amount, Clock, Id, Model, Number, Period, about, overlap_in
from coroute.model.orders import Order

MOST_WINDOWS = limits.WINDOWS.most

_Row = Annotated[list[Amount], Field(fail_fast=True)]  # or a table of texts would give millions of faults


class Spot(NamedTuple):
    """A position on any kind of map. On streets `x` is the longitude and `y` the latitude."""

    x: float = 0.0
    y: float = 0.0
    at: str | None = None  # the id in a matrix
    node: int | None = None  # the id of a street junction


class Place(Model):
    """Something with a position: `lat` and `lon` on streets, `x` and `y` on a plane, `at` on a matrix."""

    lat: Number | None = about("Latitude", "North of the equator, on a street map.", "°", default=None, ge=-90, le=90)
    lon: Number | None = about("Longitude", "East of Greenwich, on a street map.", "°", default=None, ge=-180, le=180)
    x: Number | None = about("x", "East, on a plane.", "km", default=None, ge=-1e9, le=1e9)
    y: Number | None = about("y", "North, on a plane.", "km", default=None, ge=-1e9, le=1e9)
    at: Id | None = about("At", "One of the matrix's ids, on a matrix map.", default=None)

    @property
    def spot(self) -> Spot:
        if self.lat is not None and self.lon is not None:
            return Spot(self.lon, self.lat)
        return Spot(self.x or 0.0, self.y or 0.0, self.at)


class Matrix(Model):
    """Travel between named places. Row i, column j is the way from `ids[i]` to `ids[j]`."""

    ids: list[Id] = about("Ids", "The places, in the order of the rows and columns.")
    km: list[_Row] = about("Distances", "A square table.", "km", fail_fast=True)
    minutes: list[_Row] = about("Travel times", "A square table.", "min", fail_fast=True)

    @model_validator(mode="after")
    def _is_square(self) -> Self:
        refuse(self._problems())
        return self

    def _problems(self) -> Iterator[Problem]:
        size = len(self.ids)
        if repeated := [name for name, count in Counter(self.ids).items() if count > 1]:
            yield Problem(("ids",), f'"{repeated[0]}" is listed more than once. Give each place its own id.')
        for name, table in (("km", self.km), ("minutes", self.minutes)):
            uneven = next((index for index, row in enumerate(table) if len(row) != size), None)
            if len(table) != size:
                yield Problem((name,), f"It needs a row for each of the {size} ids, but has {len(table)}.")
            elif uneven is not None:
                message = f"It needs a number for each of the {size} ids, but has {len(table[uneven])}."
                yield Problem((name, uneven), message)


class Map(Model):
    """Where the day takes place. Give exactly one of `city`, `place`, `bbox`, `file`, `plane` and `matrix`."""

    city: Id | None = about("City", "A name from `coroute maps list`.", default=None)
    place: Id | None = about("Place", "Any place that OpenStreetMap knows by name.", default=None)
    bbox: tuple[Number, Number, Number, Number] | None = about("Box", "West, south, east, north.", "°", default=None)
    file: Id | None = about("File", "An OSMnx GraphML file of the streets.", default=None)
    plane: bool = about("Plane", "Straight lines between `x`, `y` places.", default=False)
    matrix: Matrix | None = about("Matrix", "Distances and times given outright.", default=None)
    rounding: Literal["nearest", "down_to_tenth", "thousandth"] | None = about(
        "Rounding", "How a plane's distances are rounded, as benchmark sets do.", default=None
    )

    @field_validator("bbox")
    @classmethod
    def _is_a_box(cls, box: tuple[float, ...] | None) -> tuple[float, ...] | None:
        if box is not None and not (-180 <= box[0] < box[2] <= 180 and -90 <= box[1] < box[3] <= 90):
            raise ValueError("give west, south, east and north in degrees, with west below east and south below north")
        return box

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        given = [name for name in ("city", "place", "bbox", "file", "plane", "matrix") if getattr(self, name)]
        if len(given) != 1:
            found = " and ".join(f"`{name}`" for name in given) or "none"
            raise ValueError(f"give exactly one of `city`, `place`, `bbox`, `file`, `plane` and `matrix`, not {found}")
        if self.rounding is not None and not self.plane:
            refuse([Problem(("rounding",), "Only a plane's distances are rounded. Remove it.")])
        return self

    @property
    def kind(self) -> Literal["streets", "plane", "matrix"]:
        return "plane" if self.plane else "streets" if self.matrix is None else "matrix"

    def position(self, spot: Spot) -> dict[str, Any]:
        """The fields that put a place at `spot` on this map."""
        if self.kind == "streets":
            return {"lat": spot.y, "lon": spot.x}
        return {"x": spot.x, "y": spot.y} if self.kind == "plane" else {"at": spot.at}


class Depot(Place):
    """Where vehicles start and end."""

    id: Id = about("Id", "Unique among depots and hubs.")
    name: str = about("Name", "Shown on maps and sheets.", default="")


class Hub(Place):
    """Where a load may change vehicle. Vehicles may also be based here."""

    id: Id = about("Id", "Unique among depots and hubs.")
    name: str = about("Name", "Shown on maps and sheets.", default="")
    handling_min: Amount = about("Handling", "From a load's drop until it can go on.", "min", default=0)
    holds: bool = about(
        "Holds loads", "If not, both vehicles must be there, and both spend each load's handling time.", default=True
    )
    once_per_vehicle: bool = about("One call each", "A vehicle may come here only once in the day.", default=False)


class End(Place):
    """Where and when a visit takes place: a customer's door, or a shipment's pickup or delivery."""

    name: str = about("Name", "Shown on maps and sheets.", default="")
    address: str = about("Address", "For the driver; the position decides the route.", default="")
    service_min: Amount = about("Service", "Time spent with the customer.", "min", default=0)
    window: Period | None = about("Window", "Earliest and latest start of service.", default=None)
    more_windows: list[Period] = about(
        "Later windows",
        "Other times that suit, in order, after `window`.",
        topic="windows",
        default_factory=list,
        max_length=MOST_WINDOWS - 1,
    )
    late_cost_per_hour: Amount | None = about(
        "Lateness cost",
        "Service may start after the window, at this price. Omitted: it may not.",
        "per hour",
        topic="windows",
        default=None,
    )
    max_late_min: Amount | None = about(
        "Late by at most", "Needs a lateness cost.", "min", topic="windows", default=None
    )

    @model_validator(mode="after")
    def _has_sound_windows(self) -> Self:
        refuse(self._window_problems())
        return self

    def _window_problems(self) -> Iterator[Problem]:
        if self.more_windows and self.window is None:
            yield Problem(("more_windows",), "Later windows need a first one. Put the earliest in `window`.")
        elif self.more_windows and (overlap := overlap_in(self.windows)):
            yield Problem(("more_windows",), overlap)
        if self.late_cost_per_hour is not None and self.window is None:
            yield Problem(("late_cost_per_hour",), "Nobody is late without a `window`. Give one, or remove the cost.")
        if self.max_late_min is not None and self.late_cost_per_hour is None:
            message = "Being late needs a `late_cost_per_hour`, which may be 0. Give one, or remove the limit."
            yield Problem(("max_late_min",), message)

    @property
    def windows(self) -> list[tuple[float, float]]:
        """All of them, in order; empty if any time suits."""
        return [] if self.window is None else [self.window, *self.more_windows]


class Customer(End, Order):
    """An order to deliver from a depot."""

    returns: Amount = about("Returns", "Collected at the visit, in the unit of the load.", topic="returns", default=0)
    return_loads: dict[Id, Amount] = about(
        "Other loads returned", "By name, as in `loads`.", topic="returns", default_factory=dict
    )
    returns_due: Clock | None = about(
        "Returns due",
        "The vehicle that brings back what is collected here reloads, or ends its route, by then.",
        topic="returns",
        default=None,
    )
    ready: Clock | None = about(
        "Ready at", "The trip that carries it does not begin earlier.", topic="reloads", default=None
    )
    splittable: bool = about(
        "May be split",
        "It may come in parts, each with its share of load, time and money.",
        topic="split",
        default=False,
    )


class Zone(Model):
    """An area drawn on the map."""

    id: Id = about("Id", "Unique among the zones.")
    name: str = about("Name", "Shown on the map.", default="")
    polygon: list[tuple[Number, Number]] = about(
        "Corners", "`[lon, lat]` pairs on streets, `[x, y]` on a plane.", min_length=3
    )

    @field_validator("polygon")
    @classmethod
    def _encloses_an_area(cls, corners: list[tuple[float, float]]) -> list[tuple[float, float]]:
        import shapely  # slow to import, and most scenarios have no zones

        if len(set(corners)) < 3 or not shapely.Polygon(corners).is_valid:
            raise ValueError(
                "the outline crosses itself or encloses nothing. List the corners in order around the area"
            )
        return corners

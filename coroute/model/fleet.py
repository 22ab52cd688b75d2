"""Vehicles, and the helpers that they carry."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, Self

from pydantic import ConfigDict, ValidationInfo, field_validator, model_validator

from coroute import limits
from coroute.model.checks.problems import Problem, refuse
from coroute.model.energy import USUAL_ENERGY, Energy
from coroute.model.fields import Amount, Count, Id, Model, Period, Positive, about, overlap_in
from coroute.model.places import Matrix

DRIVER = "driver"
"""The helper id of a driver on foot, in `served_by` and in a plan's sorties."""

MOST_HELPERS_PER_VEHICLE = limits.HELPERS_ABOARD.most
MOST_BREAKS = limits.BREAKS.most

HelperKind = Literal["drone", "robot", "walker"]
USUAL_SPEED_KMH: dict[str, float] = {"drone": 50.0, "robot": 6.0, "walker": 4.8}


def _other_capacities() -> Any:
    help_text = "By name, such as weight or volume. A name that is not listed has no limit."
    return about("Other capacities", help_text, topic="loads", default_factory=dict)


class Break(Model):
    """A driver's rest at a stop. It is due if the route is under way when its window closes."""

    window: Period = about("Starts within", "Earliest and latest start of the break.")
    minutes: Amount = about("Lasts", "Paid like any other time on the road.", "min")


class DriverWalk(Model):
    """The driver may park and serve customers on foot."""

    speed_kmh: Positive = about("Walking speed", "With parcels.", "km/h", default=USUAL_SPEED_KMH["walker"])
    capacity: Amount | None = about("Carries", "The most load on one loop.", default=None)
    capacities: dict[Id, Amount] = _other_capacities()
    max_km_per_day: Amount | None = about("Walks per day", "Over all loops.", "km", default=None)
    cost_per_km: Amount = about("Walking cost", "On top of the vehicle's hourly cost.", "per km", default=0)


class Vehicle(Model):
    """A type of vehicle, and how many of it there are."""

    # `end` has no default of its own, but may be omitted.
    model_config = ConfigDict(json_schema_extra={"required": ["id", "start"]})

    id: Id = about("Id", "Unique among vehicles and helpers.")
    count: Count = about(
        "Count", "How many are available. An unused one costs nothing.", default=1, le=limits.VEHICLES_OF_A_TYPE.most
    )
    start: Id = about("Starts at", "A depot's id, or a hub's. From a hub it delivers what it collects at hubs.")
    end: Id | None = about("Ends at", "A depot's or a hub's id, or `null` to end at the last stop. Omitted: `start`.")
    capacity: Amount | None = about("Capacity", "The most load, the helpers' parcels included.", default=None)
    capacities: dict[Id, Amount] = _other_capacities()
    skills: list[Id] = about(
        "Skills", "What it and its driver offer, such as a tail lift.", topic="skills", default_factory=list
    )
    shift: Period | None = about("Shift", "Earliest start and latest return.", default=None)
    max_route_min: Amount | None = about("Longest day", "From start to return.", "min", default=None)
    max_route_km: Amount | None = about("Longest route", "Distance driven.", "km", default=None)
    max_stops: Count | None = about("Most stops", "In a day, not counting depots.", topic="workload", default=None)
    breaks: list[Break] = about(
        "Breaks", "The driver's rests, in order.", topic="breaks", default_factory=list, max_length=MOST_BREAKS
    )
    max_reloads: Count | None = about(
        "Reloads", "How often it may load again for another trip. `null` is no limit.", topic="reloads", default=0
    )
    reload_at: list[Id] = about("Reloads at", "Depots' ids. Omitted: `start`.", topic="reloads", default_factory=list)
    reload_min: Amount = about("Reloading", "The time that each reload takes.", "min", topic="reloads", default=0)
    parking_min: Amount = about("Parking", "Paid once per stop, not at depots.", "min", default=0)
    speed_kmh: Positive | None = about(
        "Speed",
        "One speed everywhere. Omitted: street speeds, the matrix's times, 60 on a plane.",
        "km/h",
        default=None,
    )
    network: Literal["drive", "foot"] = about(
        "Uses", "Roads, or footways and pedestrian streets, as a cargo bike may.", topic="zones", default="drive"
    )
    barred_from: list[Id] = about(
        "Barred from", "Ids of zones that it neither enters nor stops in.", topic="zones", default_factory=list
    )
    fixed_cost: Amount = about("Fixed cost", "Paid if the vehicle is used.", "per day", default=0)
    cost_per_km: Amount = about("Distance cost", "For each kilometre driven.", "per km", default=1)
    cost_per_hour: Amount = about("Time cost", "From start to return, waiting included.", "per hour", default=0)
    overtime_after_min: Amount | None = about(
        "Overtime after", "The length of a day at normal pay.", "min", topic="overtime", default=None
    )
    overtime_cost_per_hour: Amount = about(
        "Overtime cost", "On top of the time cost.", "per hour", topic="overtime", default=0
    )
    kwh_per_km: Amount = about(
        "Energy use",
        "When empty. The default assumes a diesel van that burns 9 litres on 100 km.",
        "kWh per km",
        topic="energy",
        default=USUAL_ENERGY["vehicle"].kwh_per_km,
    )
    full_load_extra: Amount = about(
        "Extra when full",
        "The default assumes a quarter more energy at full capacity.",
        topic="energy",
        default=USUAL_ENERGY["vehicle"].full_load_extra,
    )
    co2_kg_per_kwh: Amount = about(
        "CO2",
        "The default assumes diesel, at the exhaust.",
        "kg per kWh",
        topic="energy",
        default=USUAL_ENERGY["vehicle"].co2_kg_per_kwh,
    )
    must_run: bool = about("Must run", "It goes from start to end even when empty.", default=False)
    carries: dict[Id, Count] = about("Carries", "Helper id to how many, on each vehicle.", default_factory=dict)
    seats: dict[Id, Count] = about(
        "Seats",
        "Helper id to the most aboard at once, with those from other vehicles. Omitted: as many as it carries.",
        topic="hand_overs",
        default_factory=dict,
    )
    driver_walk: DriverWalk | None = about("Driver walks", "Omitted: the driver does not walk.", default=None)
    usual_order: bool = about(
        "Fixed order of work", "At each stop the driver must recover, then launch, then serve or walk.", default=False
    )
    matrix: Matrix | None = about("Own matrix", "Replaces the map's matrix for this vehicle.", default=None)

    @model_validator(mode="before")
    @classmethod
    def _ends_where_it_starts(cls, data: Any) -> Any:
        if isinstance(data, dict) and "end" not in data:
            return {**data, "end": data.get("start")}
        return data

    @field_validator("carries", "seats")
    @classmethod
    def _has_room(cls, carries: dict[str, int]) -> dict[str, int]:
        if (total := sum(carries.values())) > MOST_HELPERS_PER_VEHICLE:
            raise ValueError(f"a vehicle carries at most {MOST_HELPERS_PER_VEHICLE} helpers, not {total}")
        return carries

    @model_validator(mode="after")
    def _has_sound_hours(self) -> Self:
        refuse(self._hours_problems())
        return self

    @model_validator(mode="after")
    def _seats_its_helpers(self) -> Self:
        refuse(
            Problem(("seats", name), f"It carries {count}, so it needs at least as many seats.")
            for name, count in self.carries.items()
            if self.seats.get(name, count) < count
        )
        if (total := sum((self.carries | self.seats).values())) > MOST_HELPERS_PER_VEHICLE:
            refuse([Problem(("seats",), f"A vehicle has at most {MOST_HELPERS_PER_VEHICLE} seats, not {total}.")])
        return self

    def seats_for(self, helper_id: str) -> int:
        return self.seats.get(helper_id, self.carries.get(helper_id, 0))

    def _hours_problems(self) -> Iterator[Problem]:
        if overlap := overlap_in([each.window for each in self.breaks]):
            yield Problem(("breaks",), overlap)
        if self.overtime_after_min is not None and not self.overtime_cost_per_hour:
            message = "Overtime needs an `overtime_cost_per_hour` above 0. Give one, or remove this."
            yield Problem(("overtime_after_min",), message)
        if self.overtime_after_min is None and self.overtime_cost_per_hour:
            message = "Say with `overtime_after_min` when overtime begins, or remove its cost."
            yield Problem(("overtime_cost_per_hour",), message)

    @property
    def reload_depots(self) -> list[str]:
        return self.reload_at or [self.start]

    @property
    def energy(self) -> Energy:
        return Energy(self.kwh_per_km, self.full_load_extra, self.co2_kg_per_kwh)


class Battery(Model):
    """A drone's battery and flight profile. Power depends on the payload: see docs/model.md."""

    capacity_wh: Positive = about("Battery", "Usable energy on one sortie.", "Wh")
    body_kg: Positive = about("Own weight", "The drone without parcels.", "kg", default=1.5)
    kg_per_load: Amount = about("Weight of a load unit", "Turns a customer's load into payload.", "kg", default=1)
    altitude_m: Amount = about("Cruise altitude", "Climbed and descended on every leg.", "m", default=50)
    climb_m_s: Positive = about("Climb speed", "At take-off.", "m/s", default=8)
    descent_m_s: Positive = about("Descent speed", "At landing.", "m/s", default=4)
    turn_s: Amount = about("Turning", "Added to each take-off, at take-off power.", "s", default=0)


class Helper(Model):
    """A type of drone, robot or walker that rides on a vehicle."""

    id: Id = about("Id", "Unique among vehicles and helpers.")
    kind: HelperKind = about("Kind", "Drones fly straight; walkers use footways; robots use them without steps.")
    speed_kmh: Positive | None = about(
        "Speed", "Omitted: 50 for a drone, 6 for a robot, 4.8 for a walker.", "km/h", default=None
    )
    fixed_cost: Amount = about("Fixed cost", "Paid for each one that is used.", "per day", default=0)
    cost_per_km: Amount = about("Distance cost", "For each kilometre on its own.", "per km", default=0)
    cost_per_hour: Amount = about(
        "Time cost", "From the start of a launch to the end of the recovery.", "per hour", default=0
    )
    wait_cost_per_hour: Amount = about(
        "Waiting cost", "Extra, while it waits for a window or for the van.", "per hour", default=0
    )
    capacity: Amount | None = about("Capacity", "The most load on one sortie.", default=None)
    capacities: dict[Id, Amount] = _other_capacities()
    skills: list[Id] = about("Skills", "What it offers, such as a cold box.", topic="skills", default_factory=list)
    max_stops: Count | None = about("Customers per sortie", "The most on one sortie.", default=None)
    range_km: Amount | None = about("Range", "The longest sortie.", "km", default=None)
    battery: Battery | None = about("Battery", "For a drone, in place of a flat range or beside it.", default=None)
    max_sortie_min: Amount | None = about(
        "Longest sortie", "From the start of the launch to the end of the recovery.", "min", default=None
    )
    max_wait_min: Amount | None = about("Longest wait", "All waiting on one sortie.", "min", default=None)
    max_km_per_day: Amount | None = about("Distance per day", "Over all its sorties.", "km", default=None)
    max_sorties_per_day: Count | None = about("Sorties per day", "For each one.", default=None)
    launch_min: Amount = about("Launch", "The driver's time to send it off.", "min", default=0)
    recover_min: Amount = about("Recovery", "The driver's time to take it back.", "min", default=0)
    service_min: Amount | None = about("Service", "Omitted: the customer's own service time.", "min", default=None)
    same_stop_return: bool = about(
        "May rejoin where it left", "A round trip's start and end count as one place.", default=True
    )
    from_depot: bool = about("May use the depot", "It may leave and rejoin at a depot.", default=True)
    any_vehicle: bool = about(
        "May rejoin another vehicle", "One that has a free seat for it.", topic="hand_overs", default=False
    )
    waits_at_depot: bool = about(
        "Waits at the final depot", "Waiting there for the van counts against its limits and costs.", default=False
    )
    kwh_per_km: Amount | None = about(
        "Energy use",
        "When empty. Omitted: assumed 0.03 for a drone, 0.025 for a robot, 0 for a walker.",
        "kWh per km",
        topic="energy",
        default=None,
    )
    full_load_extra: Amount | None = about(
        "Extra when full",
        "The share of energy added at full capacity. Omitted: assumed 0.5 for a drone, 0.25 for a robot.",
        topic="energy",
        default=None,
    )
    co2_kg_per_kwh: Amount | None = about(
        "CO2",
        "Omitted: assumed 0.4 for a drone or a robot, charged from the grid.",
        "kg per kWh",
        topic="energy",
        default=None,
    )
    matrix: Matrix | None = about("Own matrix", "Its distances and times on a matrix map.", default=None)

    @field_validator("battery")
    @classmethod
    def _only_drones(cls, battery: Battery | None, info: ValidationInfo) -> Battery | None:
        if battery is not None and info.data.get("kind", "drone") != "drone":
            raise ValueError(f"only a drone has a battery model. Give a {info.data['kind']} a range instead")
        return battery

    @property
    def cruise_kmh(self) -> float:
        return self.speed_kmh or USUAL_SPEED_KMH[self.kind]

    @property
    def energy(self) -> Energy:
        given = (self.kwh_per_km, self.full_load_extra, self.co2_kg_per_kwh)
        pairs = zip(given, USUAL_ENERGY[self.kind], strict=True)
        return Energy(*(usual if own is None else own for own, usual in pairs))

    @property
    def leg_overhead_min(self) -> float:
        """Take-off and landing time on each leg."""
        if self.battery is None:
            return 0.0
        battery = self.battery
        return (battery.altitude_m / battery.climb_m_s + battery.turn_s + battery.altitude_m / battery.descent_m_s) / 60


def driver_as_helper(walk: DriverWalk, skills: Sequence[str] = ()) -> Helper:
    """A driver's loop is a walker's sortie during which the vehicle cannot move. The skills are the vehicle's."""
    return Helper(id=DRIVER, kind="walker", waits_at_depot=True, skills=list(skills), **walk.model_dump())

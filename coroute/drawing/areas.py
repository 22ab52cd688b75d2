"""The areas and the closures that a scenario draws on its map, each kind with its one look."""

from dataclasses import dataclass
from operator import attrgetter

from coroute.drawing.looks import ACCESS, CLOSED, NO_FLY
from coroute.model.places import Zone
from coroute.model.scenario import Scenario


@dataclass(frozen=True)
class AreaLook:
    label: str
    colour: str
    kind: str  # a stable code, for exports


AREAS = {
    "no_fly_zones": AreaLook("No-fly zone", NO_FLY, "no_fly_zone"),
    "zones": AreaLook("Access zone", ACCESS, "zone"),
    "traffic.closed_areas": AreaLook("Closed area", CLOSED, "closed_area"),
}
"""By the scenario's list that holds them."""


@dataclass(frozen=True)
class Area:
    table: str
    zone: Zone
    barred: tuple[str, ...]  # the vehicle types that an access zone keeps out

    @property
    def look(self) -> AreaLook:
        return AREAS[self.table]

    @property
    def label(self) -> str:
        barred = f", closed to {', '.join(self.barred)}" if self.barred else ""
        return f"{self.look.label}: {self.zone.name or self.zone.id}{barred}"


def areas_of(scenario: Scenario) -> list[Area]:
    return [
        Area(
            table,
            zone,
            tuple(each.id for each in scenario.vehicles if table == "zones" and zone.id in each.barred_from),
        )
        for table in AREAS
        for zone in attrgetter(table)(scenario)
    ]


def closed_blocks(scenario: Scenario) -> list[list[tuple[float, float]]]:
    """The line of each block of street that is closed, by itself or with an area."""
    if scenario.map.kind != "streets" or not (scenario.traffic.closed_roads or scenario.traffic.closed_areas):
        return []
    from coroute.travel.closures import closed_streets  # it loads the street code, which a plane does not need

    return closed_streets(scenario)

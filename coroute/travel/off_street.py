"""What planes and matrices have in common."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel.ground import Kerb, Mover, Table
from coroute.travel.movers import drives
from coroute.travel.periods import MAIN_ROADS, Periods, profile_of


class OffStreet(ABC):
    """A map without streets: vehicles stop at the places themselves, and there are no junctions or names."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario

    @abstractmethod
    def table(self, mover: Mover, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Table: ...

    def periods(self, vehicle: Vehicle, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Periods | None:
        profile = profile_of(self._scenario.traffic, [MAIN_ROADS])
        if profile.is_usual or not drives(vehicle):
            return None
        table = self.table(vehicle, origins, destinations)
        return Periods(*profile, table.timing[None] * table.pace)

    def kerbs(self, spots: Sequence[Spot]) -> list[Kerb]:
        return [Kerb(spot, 0.0, None) for spot in spots]

    def junctions_near(self, homes: Sequence[Spot], limits_km: Sequence[float], most: int) -> list[list[Spot]]:
        return [[] for _ in homes]

    def label(self, spot: Spot) -> str:
        return ""

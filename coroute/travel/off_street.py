"""What planes and matrices have in common."""

from collections.abc import Sequence

from coroute.model.places import Spot
from coroute.travel.ground import Kerb


class OffStreet:
    """A map without streets: vehicles stop at the places themselves, and there are no junctions or names."""

    def kerbs(self, spots: Sequence[Spot]) -> list[Kerb]:
        return [Kerb(spot, 0.0, None) for spot in spots]

    def junctions_near(self, homes: Sequence[Spot], limits_km: Sequence[float], most: int) -> list[list[Spot]]:
        return [[] for _ in homes]

    def label(self, spot: Spot) -> str:
        return ""

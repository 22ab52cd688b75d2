"""What moving uses and emits. The default factors are round assumptions, not measurements of any fleet."""

from typing import NamedTuple


class Energy(NamedTuple):
    kwh_per_km: float  # when empty
    full_load_extra: float  # 0.25 is a quarter more when full
    co2_kg_per_kwh: float


_DIESEL_KG_PER_KWH = 0.27
_GRID_KG_PER_KWH = 0.4

USUAL_ENERGY = {
    "vehicle": Energy(0.9, 0.25, _DIESEL_KG_PER_KWH),  # a van that burns 9 litres on 100 km
    "drone": Energy(0.03, 0.5, _GRID_KG_PER_KWH),
    "robot": Energy(0.025, 0.25, _GRID_KG_PER_KWH),
    "walker": Energy(0.0, 0.0, 0.0),
}

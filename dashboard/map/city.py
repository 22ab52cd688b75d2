"""What lies under the plan, for static/backdrop.js."""

from dataclasses import dataclass
from itertools import chain

from coroute import cities
from coroute.model.places import Map
from dashboard.shelf import Parcel

_TIERS = ("path", "minor", "major", "highway")
_MOST_KEPT = 6


@dataclass(frozen=True)
class CityLayer:
    backdrop: Parcel | None = None  # None off the streets
    bounds: tuple[float, float, float, float] = (-10, -10, 10, 10)
    credit: str = ""
    note: str = ""  # stays on the map, wherever it is shown


_layers: dict[str, CityLayer] = {}


def city_layer(where: Map) -> CityLayer:
    if where.kind == "plane":
        return CityLayer(credit="A plane, in kilometres")
    if where.kind == "matrix":
        return CityLayer(note="A sketch: the matrix gives distances, not positions")
    city = cities.backdrop(where)
    if city.key not in _layers:
        for old in list(_layers)[:-_MOST_KEPT]:
            _layers.pop(old, None)
        note = "Schematic, not real streets" if city.is_schematic else ""
        _layers[city.key] = CityLayer(_encode(city), city.bounds or CityLayer.bounds, city.credit, note)
    return _layers[city.key]


def _encode(city: cities.Backdrop) -> Parcel:
    areas = {"land": city.outline if city.is_island else [], "water": city.water, "parks": city.parks}
    flat = {
        name: [[list(chain(*ring)) for ring in rings] for rings in shapes if rings] for name, shapes in areas.items()
    }
    tiers = {str(tier): lines for tier, lines in city.streets.items()}
    streets = [[list(chain(*line)) for line in tiers.get(tier, [])] for tier in _TIERS]
    labels = [(label.name, label.lon, label.lat, label.angle) for label in city.labels]
    return Parcel.of({**flat, "streets": streets, "labels": labels})

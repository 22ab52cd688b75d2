"""Where a row's customer is."""

from typing import Any

from coroute.cities.catalogue import KNOWN, SCHEMATIC
from coroute.formats.tables.files.cells import Row
from coroute.formats.tables.findings import CellError, Notes
from coroute.formats.tables.layout import Layout
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.quantities import read_degrees, read_pair

_FAR_KM = 50


class UnplacedError(CellError):
    """The row has an address and no coordinates, and the address was not found."""


def street_position(layout: Layout, row: Row, target: Target, notes: Notes) -> dict[str, Any]:
    given = [meaning for meaning in ("lat", "lon", "lat_lon", "lon_lat") if layout.cell(row, meaning).text]
    if not given:
        return _by_address(layout, row, target, notes)
    if given[-1] in {"lat_lon", "lon_lat"} and given[:2] != ["lat", "lon"]:
        given = given[-1:]
        try:
            lat, lon = read_pair(layout.cell(row, given[0]).text, lon_first=given[0] == "lon_lat")
        except ValueError as error:
            raise CellError(str(error), *given) from None
    else:
        given = ["lat", "lon"]
        lat, lon = _degrees(layout, row, "lat"), _degrees(layout, row, "lon")
    if fault := _fault(lat, lon, target):
        raise CellError(fault, *given)
    if target.km_outside(lat, lon) > 0:
        notes.add(row.number, f"outside the map of {target.name}, where vehicles may not reach.")
    return {"lat": lat, "lon": lon}


def _degrees(layout: Layout, row: Row, meaning: str) -> float:
    text = layout.cell(row, meaning).text
    if not text:
        raise CellError(f"the {'latitude' if meaning == 'lat' else 'longitude'} is missing. Fill it in.", meaning)
    try:
        return read_degrees(text, "ns" if meaning == "lat" else "ew")
    except ValueError as error:
        raise CellError(str(error), meaning) from None


def _fault(lat: float, lon: float, target: Target) -> str:
    def believable(lat: float, lon: float) -> bool:
        return abs(lat) <= 90 and abs(lon) <= 180 and target.km_outside(lat, lon) <= _FAR_KM

    if believable(lat, lon):
        return ""
    if believable(lon, lat):
        advice = "The two look swapped."
    elif believable(-lat, lon) or believable(lat, -lon):
        advice = f"The {'latitude' if believable(-lat, lon) else 'longitude'} seems to have the wrong sign."
    elif abs(lat) > 90 or abs(lon) > 180:
        advice = "Give them in degrees, and check the decimal marks."
    elif city := _city_at(lat, lon):
        advice = f"They lie in {city}: use a scenario in that city."
    else:
        advice = "Correct them, or choose the right city."
    return f"latitude {lat:.10g} and longitude {lon:.10g} lie far outside {target.name}. {advice}"


def _city_at(lat: float, lon: float) -> str | None:
    for city in KNOWN.values():
        if city.id != SCHEMATIC and city.bounds:
            west, south, east, north = city.bounds
            if west <= lon <= east and south <= lat <= north:
                return city.title
    return None


def _by_address(layout: Layout, row: Row, target: Target, notes: Notes) -> dict[str, Any]:
    address = layout.cell(row, "address").text
    if not address:
        raise CellError("there is no position. Give coordinates or an address.", "lat", "lon", "lat_lon", "lon_lat")
    found = target.locate(address)
    if found is None:
        raise UnplacedError(
            f'there are no coordinates, and "{address}" is not a corner or a street of the map. '
            'Give coordinates or a corner, like "Main St & 2nd Ave", or look the address up online.',
            "address",
        )
    notes.add(row.number, f'"{address}" is placed at {found.name}.')
    return {"lat": found.lat, "lon": found.lon}

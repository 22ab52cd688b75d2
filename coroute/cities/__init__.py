"""Street maps: which there are, getting more, drawing them, and finding places on them."""

from coroute.cities.addresses import look_up_address, search_streets
from coroute.cities.catalogue import (
    SCHEMATIC,
    CityEntry,
    bounds_of,
    is_available,
    is_offline,
    is_schematic,
    list_cities,
    title_of,
)
from coroute.cities.installing import add_city, can_download, download
from coroute.cities.scatter import Circle, random_spots
from coroute.cities.scenery import Backdrop, StreetLabel, backdrop
from maps.download.job import DownloadProgress
from maps.streets.names import Found

__all__ = [
    "SCHEMATIC",
    "Backdrop",
    "Circle",
    "CityEntry",
    "DownloadProgress",
    "Found",
    "StreetLabel",
    "add_city",
    "backdrop",
    "bounds_of",
    "can_download",
    "download",
    "is_available",
    "is_offline",
    "is_schematic",
    "list_cities",
    "look_up_address",
    "random_spots",
    "search_streets",
    "title_of",
]

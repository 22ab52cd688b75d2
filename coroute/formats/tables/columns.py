"""What a column can mean, and the everyday names for it."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from coroute.formats.tables.files.cells import Row

HEADER_SEARCH_ROWS = 40


@dataclass(frozen=True)
class Meaning:
    label: str
    names: str  # separated by commas, the most telling first
    joins: str | None = None  # what stands between the parts, if several columns may share this meaning


MEANINGS = {
    "id": Meaning(
        "Id",
        "id, order id, order no, order number, order nr, order ref, stop id, delivery id, customer id, customer no, "
        "customer number, customer nr, cust id, cust no, client id, client no, reference, ref, ref no, order, "
        "tracking number, tracking no, job id, location id, customer code, code, no, nr, number, stop no, stop number, "
        "sifra, kundennummer, 编号, 订单号",
    ),
    "name": Meaning(
        "Name",
        "name, customer name, customer, cust name, cust, client name, client, recipient, recipient name, full name, "
        "company, company name, business, business name, shop, shop name, store, store name, location name, stop name, "
        "consignee, contact name, contact, naziv, ime, kupac, kunde, nom, nombre, cliente, 名称, 姓名, 客户, 客户名称",
        " ",
    ),
    "address": Meaning(
        "Address",
        "address, addr, street address, full address, address 1, address line 1, street, street name, ship to, "
        "adresa, ulica, adresse, strasse, direccion, 地址",
        ", ",
    ),
    "lat": Meaning(
        "Latitude", "lat, latitude, lattitude, latitud, breite, breitengrad, sirina, geografska sirina, 纬度"
    ),
    "lon": Meaning(
        "Longitude",
        "lon, longitude, lng, long, longtitude, longitud, lange, langengrad, duzina, geografska duzina, 经度",
    ),
    "lat_lon": Meaning(
        "Latitude, longitude",
        "lat lon, lat lng, lat long, latitude longitude, coordinates, coords, coordinate, coord, gps, position, "
        "geolocation, geo, location, point, geometry, wkt, koordinate, koordinaten, 坐标",
    ),
    "lon_lat": Meaning("Longitude, latitude", "lon lat, lng lat, long lat, longitude latitude, 经纬度"),
    "x": Meaning("x", "x, x coord, x coordinate"),
    "y": Meaning("y", "y, y coord, y coordinate"),
    "at": Meaning("Matrix id", "at, matrix id"),
    "demand": Meaning(
        "Load",
        "demand, load, quantity, qty, weight, wt, parcels, packages, pkgs, boxes, crates, cases, cartons, pallets, "
        "units, items, pieces, pcs, size, volume, vol, kg, lbs, amount, kolicina, tezina, masa, menge, gewicht, "
        "poids, peso, cantidad, 数量, 重量, 需求量",
    ),
    "service_min": Meaning(
        "Service time",
        "service, service time, service duration, svc, svc time, duration, dur, stop time, stop duration, "
        "time at stop, time on site, dwell, dwell time, unloading, unloading time, unload time, handling time, "
        "minutes, mins, trajanje, dauer, 服务时间",
    ),
    "window_start": Meaning(
        "Window start",
        "window start, window from, window open, window opens, window begin, tw start, tw from, tw open, tw early, "
        "earliest, earliest time, earliest arrival, from, from time, time from, start, start time, open, opens, "
        "opening, opening time, open time, ready, ready time, after, not before, od, von, 开始时间, 最早",
    ),
    "window_end": Meaning(
        "Window end",
        "window end, window to, window until, window close, window closes, tw end, tw to, tw close, tw late, "
        "latest, latest time, latest arrival, to, to time, time to, until, till, end, end time, close, closes, "
        "closing, closing time, close time, due, due time, due date, due by, deadline, before, by, not after, do, "
        "bis, 结束时间, 最晚",
    ),
    "window": Meaning("Window (from–to)", "window, tw, slot, time slot, opening hours, hours, zeitfenster, 时间窗"),
    "max_walk_m": Meaning(
        "Walks up to",
        "max walk, walks up to, walk, walk limit, walking limit, max walking, max walk distance, max walk dist, "
        "max walking distance, maximum walk, maximum walking distance, walking distance, walk distance",
    ),
    "walk_cost_per_km": Meaning("Walking cost", "walk cost per km, walk cost, walking cost, walking cost per km"),
    "prize": Meaning("Prize", "prize, skip cost, skip penalty"),
    "served_by": Meaning("Served by", "served by, allowed vehicles"),
    "note": Meaning(
        "Note",
        "note, notes, comment, comments, instructions, special instructions, driver notes, remark, remarks, "
        "napomena, bemerkung, 备注",
        "; ",
    ),
}

_MORE_PARTS = {
    "name": ("firstname", "lastname", "surname"),
    "address": ("housenumber", "houseno", "address2", "addressline2", "city", "town", "zip", "zipcode", "postcode"),
}
_FILLER = {"delivery", "deliver", "customer", "order", "total", "number", "num", "no", "of", "gps", "geo", "shipping"}
_FILLER |= {"dropoff", "drop", "off", "destination", "dest", "stop", "location", "wgs", "84", "decimal", "time"}

UNITS = {
    "service_min": {
        **dict.fromkeys(("min", "mins", "minute", "minutes", "m", "'"), 1.0),
        **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 60),
        **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 60.0),
    },
    "max_walk_m": {
        **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0),
        **dict.fromkeys(("ft", "feet"), 0.3048),
        **dict.fromkeys(("yd", "yards"), 0.9144),
        **dict.fromkeys(("mi", "mile", "miles"), 1609.344),
        "km": 1000.0,
    },
}
"""For the meanings that have a unit, what a number in each other unit is multiplied by."""

UNIT_WORDS = {*UNITS["service_min"], *UNITS["max_walk_m"], "kg", "lb", "lbs", "g", "t", "pcs", "deg", "degrees", "°"}
UNIT_WORDS |= {"hh:mm", "hhmm", "units", "eur", "usd", "%", "-"}


def words(header: str) -> list[str]:
    """The words of a column's name, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", unicodedata.normalize("NFKD", header)).replace("#", " no ")
    return re.findall(r"[^\W_]+", "".join(letter for letter in spaced if not unicodedata.combining(letter)).casefold())


_BY_NAME = {
    "".join(words(name)): (meaning, rank)
    for meaning, about in MEANINGS.items()
    for rank, name in enumerate(about.names.split(", "))
}


@lru_cache(maxsize=4096)
def recognise(header: str) -> tuple[str, int] | None:
    """The meaning of a column's name, and its rank: of two columns with one meaning, the lower is the better."""
    whole = words(header)
    bare = words(re.sub(r"[(\[].*?[)\]]", " ", header))
    if len(bare) > 1 and bare[-1] in UNIT_WORDS:
        bare = bare[: -2 if bare[-2] == "in" else -1]
    for doubt, attempt in enumerate((whole, bare, [word for word in bare if word not in _FILLER])):
        if found := _BY_NAME.get("".join(attempt)):
            return found[0], found[1] + 100 * (doubt // 2)
    return None


def known_names(row: Row) -> int:
    """How many different meanings the row would name if it were the header."""
    return len({found[0] for text in row.filled if len(text) < 60 and (found := recognise(text))})


def guess_by_name(headers: list[str]) -> list[str | None]:
    """A meaning for each column, or None."""
    found = {column: match for column, header in enumerate(headers) if (match := recognise(header))}
    meanings: list[str | None] = [None] * len(headers)
    for column in sorted(found, key=lambda column: found[column][1]):
        if found[column][0] not in meanings:
            meanings[column] = found[column][0]
    has_name, has_address = "name" in meanings, "address" in meanings
    for column, header in enumerate(headers):
        key = "".join(words(header))
        if key in _MORE_PARTS["name"] and not has_name:
            meanings[column] = "name"
        elif key in _MORE_PARTS["address"] and has_address:
            meanings[column] = "address"
    return meanings

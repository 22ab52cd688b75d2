"""What a column can mean, and the everyday names for it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Meaning:
    label: str
    names: str  # separated by commas, the most telling first
    joins: str | None = None  # what stands between the parts, if several columns make up one text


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
        "passengers, pax, seats, units, items, pieces, pcs, size, volume, vol, m3, cbm, litres, liters, kg, lbs, "
        "amount, volumen, 体积, kolicina, tezina, masa, menge, gewicht, "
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
        "opening, opening time, open time, after, not before, od, von, 开始时间, 最早, ready, ready time",
    ),
    "window_end": Meaning(
        "Window end",
        "window end, window to, window until, window close, window closes, tw end, tw to, tw close, tw late, "
        "latest, latest time, latest arrival, to, to time, time to, until, till, end, end time, close, closes, "
        "closing, closing time, close time, due, due time, due date, due by, deadline, before, by, not after, do, "
        "bis, 结束时间, 最晚",
    ),
    "window": Meaning("Window (from–to)", "window, tw, slot, time slot, opening hours, hours, zeitfenster, 时间窗"),
    "window_2_start": Meaning("Second window start", ""),
    "window_2_end": Meaning("Second window end", ""),
    "window_2": Meaning("Second window (from–to)", "later windows, more windows, other window, alternative window"),
    "late_cost_per_hour": Meaning(
        "Lateness cost per hour",
        "late cost per hour, lateness cost per hour, lateness cost, late cost, late penalty, lateness penalty, "
        "late fee, "
        "late penalty per hour, late fee per hour",
    ),
    "max_late_min": Meaning(
        "Late by at most",
        "max late, late by at most, max lateness, maximum lateness, max delay, allowed delay, late limit",
    ),
    "max_walk_m": Meaning(
        "Walks up to",
        "max walk, walks up to, walk, walk limit, walking limit, max walking, max walk distance, max walk dist, "
        "max walking distance, maximum walk, maximum walking distance, walking distance, walk distance",
    ),
    "walk_cost_per_km": Meaning("Walking cost", "walk cost per km, walk cost, walking cost, walking cost per km"),
    "prize": Meaning("Prize", "prize, skip cost, skip penalty, revenue, reward, offered price"),
    "carrier_price": Meaning(
        "Carrier's price",
        "carrier price, carrier's price, carrier cost, carrier rate, carrier fee, courier price, courier cost, "
        "courier fee, outsourcing cost, outsource cost, outsource price, subcontractor price, 3pl price, 3pl cost",
    ),
    "priority": Meaning("Priority", "priority, prio, importance, urgency, prioritet, prioritat, 优先级"),
    "skills": Meaning(
        "Needs skills",
        "skills, skill, needs skills, required skills, skills required, requires, requirements, needs, equipment",
    ),
    "loads": Meaning("Other load, by its name", ""),
    "returns": Meaning(
        "Returns", "returns, return, returned, empties, backhaul, to collect, povrat, retouren, leergut, 退货"
    ),
    "return_loads": Meaning("Other load returned", ""),
    "returns_due": Meaning(
        "Returns due",
        "returns due, return due, returns due by, return due by, returns due at, returns deadline, return deadline, "
        "return by, returns by, due back, due back by, back by, due at depot, at depot by, depot deadline",
    ),
    "ready": Meaning(
        "Ready at",
        "ready at, ready from, goods ready, ready at depot, release, release time, released, released at, available at",
    ),
    "splittable": Meaning(
        "May be split", "may be split, splittable, split, can split, can be split, allow split, split allowed, split ok"
    ),
    "served_by": Meaning("Served by", "served by, allowed vehicles"),
    "note": Meaning(
        "Note",
        "note, notes, comment, comments, instructions, special instructions, driver notes, remark, remarks, "
        "napomena, bemerkung, 备注",
        "; ",
    ),
}

WINDOW = ("window", "window_start", "window_end")
SECOND_WINDOW = ("window_2", "window_2_start", "window_2_end")
POSITION = ("address", "lat", "lon", "lat_lon", "lon_lat", "x", "y", "at")
END_AMOUNTS = ("service_min", "late_cost_per_hour", "max_late_min")
END = (*POSITION, *WINDOW, *SECOND_WINDOW, *END_AMOUNTS)
"""What describes a customer's door or a shipment's delivery, and with `PICKUP` before it a pickup."""
PICKUP = "pickup_"
NAMED_LOADS = ("loads", "return_loads")
"""Any number of columns may have these meanings. Each is a load of its own, called what its column is."""

MEANINGS |= {
    PICKUP + meaning: Meaning(f"Pickup: {MEANINGS[meaning].label.lower()}", "", MEANINGS[meaning].joins)
    for meaning in ("name", *END)
}
MEANINGS |= {
    "delivery_name": Meaning("Delivery: name", "", " "),
    "passenger": Meaning("Is a passenger", "passenger, is passenger, is a passenger, rider"),
    "max_ride_min": Meaning(
        "Longest ride",
        "max ride, longest ride, max ride time, maximum ride time, ride time, ride limit, max transit time, "
        "max time on board",
    ),
}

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
UNITS |= dict.fromkeys(("max_late_min", "max_ride_min"), UNITS["service_min"])

UNIT_WORDS = {*UNITS["service_min"], *UNITS["max_walk_m"], "kg", "lb", "lbs", "g", "t", "pcs", "deg", "degrees", "°"}
UNIT_WORDS |= {"hh:mm", "hhmm", "units", "cbm", "l", "litres", "liters", "eur", "usd", "%", "-"}

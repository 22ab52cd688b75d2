"""Routes with shipments, parts of orders, breaks and reloads, on the plane of `sketches`."""

import re

from tests.coroute.sketches import at

RIDE = {"id": "s", "pickup": at("a"), "delivery": at("c")}


def ride(pickup=None, delivery=None, **fields):
    """The scenario fields of one shipment, s, from a to c."""
    ends = {"pickup": RIDE["pickup"] | (pickup or {}), "delivery": RIDE["delivery"] | (delivery or {})}
    return {"shipments": [RIDE | ends | fields]}


def rest(opens, closes, minutes=30):
    return {"breaks": [{"window": [opens, closes], "minutes": minutes}]}


def visit(word):
    """ "+s" picks s up, "-s" delivers it, ">s" drops it at a hub and "<s" collects it there.

    "a*0.25" serves a quarter of a, and "a#1" serves it in its window 1.
    """
    sign, name, share, window = re.fullmatch(r"([-+<>]?)(\w+)(?:\*([\d.]+))?(?:#(\d))?", word).groups()
    action = {"+": "pickup", "-": "deliver", ">": "drop", "<": "collect", "": None}[sign]
    return {"id": name, "action": action, "share": float(share or 1), "window": window and int(window)}


def _stop(text):
    place, colon, tasks = text.partition(":")
    words = tasks.split(",") if colon else [] if place == "depot" else [place]
    stop = {**at(place), "visits": [], "pauses": []}
    for word in filter(None, words):
        if word in ("break", "reload"):
            stop["pauses"].append({"kind": word})
        else:
            stop["visits"].append(visit(word))
    return stop


def errand(stops, *sorties, **fields):
    """A route such as "depot a:a,+s,break depot:reload c:-s depot". A place by itself serves its customer."""
    return {"vehicle": "van", "stops": [_stop(text) for text in stops.split()], "sorties": list(sorties), **fields}


def flight(visits, launch, recover, helper="quad"):
    visits = [visit(word) for word in visits.split(",")]
    return {"helper": helper, "launch_stop": launch, "recover_stop": recover, "visits": visits}

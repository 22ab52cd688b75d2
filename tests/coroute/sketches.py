"""Small scenarios and plans on a plane, whose figures can be worked out by hand.

c (0, 4) ---- b (3, 4)      The sides are 3 and 4 km, and the diagonals 5 km.
   |             |          The van and the drone both cover 1 km a minute, and a van's km costs 1.
depot ------- a (3, 0)
"""

from coroute.formats import parse_plan, parse_scenario

PLACES = {"depot": (0, 0), "a": (3, 0), "b": (3, 4), "c": (0, 4)}


def at(name):
    x, y = PLACES[name]
    return {"x": x, "y": y}


def scenario_fields(van=None, drone=None, a=None, b=None, c=None, **top):
    """The keyword arguments change the van, its drone, a customer or the scenario itself."""
    return {
        "map": {"plane": True},
        "depots": [{"id": "depot", **at("depot")}],
        "vehicles": [{"id": "van", "start": "depot", "carries": {"quad": 1}, **(van or {})}],
        "helpers": [{"id": "quad", "kind": "drone", "speed_kmh": 60, **(drone or {})}],
        "customers": [
            {"id": name, **at(name), **(fields or {})} for name, fields in zip("abc", (a, b, c), strict=True)
        ],
        **top,
    }


def scenario(**changes):
    return parse_scenario(scenario_fields(**changes))


def stop(text):
    """ "a" serves a at the door, "a:ab" serves a and b at a's place, and "a:" serves nobody there."""
    place, colon, served = text.partition(":")
    return {**at(place), "visits": [{"id": name} for name in (served if colon or place == "depot" else place)]}


def sortie(customers, launch, recover, helper="quad", **fields):
    visits = [{"id": name} for name in customers]
    return {"helper": helper, "launch_stop": launch, "recover_stop": recover, "visits": visits, **fields}


def route(stops, *sorties, **fields):
    return {"vehicle": "van", "stops": [stop(text) for text in stops.split()], "sorties": list(sorties), **fields}


def plan(*routes, unserved=""):
    excuses = [{"id": name, "reason": "test", "message": "Left out."} for name in unserved]
    return parse_plan({"routes": list(routes), "unserved": excuses})


def outline(timed_route):
    """A route's stops and sorties in the notation of `route` and `sortie`."""
    names = {position: name for name, position in PLACES.items()}
    stops = []
    for each in timed_route.stops:
        place, served = names[each.x, each.y], "".join(visit.id for visit in each.visits)
        stops.append(place if served == place or (place == "depot" and not served) else f"{place}:{served}")
    sorties = [
        ("".join(v.id for v in each.visits), each.launch_stop, each.recover_stop) for each in timed_route.sorties
    ]
    return " ".join(stops), *sorties

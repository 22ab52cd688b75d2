"""Two checked plans in which things change vehicle, on the plane of `sketches`. The hub is at b."""

from coroute import check
from tests.coroute.checker.errands import errand, flight, ride
from tests.coroute.sketches import at, plan, scenario

HUB = {"id": "hub", "name": "Market <hub>", **at("b"), "handling_min": 10}


def echelons(parcels=3, **top):
    """The van takes parcels for c and the passenger Ann from a to the hub, at minute 7. The bike goes on at 17."""
    ids = [f"p{number}" for number in range(1, parcels + 1)]
    fields = {
        "hubs": [HUB],
        "vehicles": [{"id": "van", "start": "depot", "count": 2}, {"id": "bike", "start": "hub", "count": 2}],
        "customers": [{"id": name, **at("c"), "demand": 2} for name in ids],
        **ride(name="Ann", passenger=True),
    }
    day = scenario(**fields | top)
    van = errand(f"depot a:+s b:{','.join(f'>{name}' for name in [*ids, 's'])} depot")
    bike = errand(f"b:{','.join(f'<{name}' for name in [*ids, 's'])} c:{','.join(ids)},-s b:", vehicle="bike")
    return day, check(day, plan(van, bike))


def shared_cars(**top):
    """The walker leaves van 1 at the depot, collects from a at minute 3, joins van 2 at c at 8, and serves b from it.

    Van 1 has no stop with the number of that rendezvous.
    """
    fields = {
        "van": {"count": 2, "seats": {"quad": 2}},
        "drone": {"kind": "walker", "any_vehicle": True},
        "customers": [
            {"id": "a", **at("a"), "demand": 0, "returns": 3, "returns_due": 30},
            {"id": "b", **at("b")},
            {"id": "c", **at("c")},
            {"id": "d", **at("depot")},
        ],
    }
    day = scenario(**fields | top)
    crossing = flight("a", 0, 2) | {"rejoins": {"vehicle": "van", "unit": 2, "seat": 2}}
    second = errand("depot depot:d c depot", flight("b", 2, 3) | {"unit": 2}, unit=2)
    return day, check(day, plan(errand("depot depot", crossing), second))

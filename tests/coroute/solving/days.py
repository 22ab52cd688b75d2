"""Days to work out by hand. On the plane a van covers 1 km a minute, its km costs 1, and the yard is at (0, 0)."""

from coroute import solve
from coroute.formats import parse_scenario
from tests.maps.towns import at, write_town

ITERATIONS = 3000


def van(name="van", **fields):
    return {"id": name, "start": "yard", **fields}


def helper(kind="drone", **fields):
    """As fast as the van, and free. Its id is its kind."""
    return {"id": kind, "kind": kind, "speed_kmh": 60, **fields}


def customer(name, x, y=0, **fields):
    return {"id": name, "x": x, "y": y, **fields}


def shipment(name, origin, destination, **fields):
    """Each end is an x, or a dictionary of its fields."""
    ends = [{"y": 0, **end} if isinstance(end, dict) else {"x": end, "y": 0} for end in (origin, destination)]
    return {"id": name, "pickup": ends[0], "delivery": ends[1], **fields}


def day(customers, *vehicles, helpers=(), **top):
    """Without `vehicles` there is one van. A vehicle carries one of each helper unless it says otherwise."""
    carries = {each["id"]: 1 for each in helpers}
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"carries": carries, **each} for each in vehicles or [van()]],
            "helpers": list(helpers),
            "customers": customers,
            **top,
        }
    )


def street_day(folder, nodes, streets, customers, *vehicles, footways=None, **top):
    """The same on a town of `tests.maps.towns`, with the customers' `x` and `y` in metres."""
    if footways is not None:
        write_town(folder / "walk.graphml", nodes, footways)
    where = {"file": str(write_town(folder / "drive.graphml", nodes, streets))}
    return day(
        [_on_globe(each) for each in customers], *vehicles, map=where, depots=[_on_globe(customer("yard", 0))], **top
    )


def _on_globe(place):
    spot = at(place["x"], place["y"])
    return {name: value for name, value in place.items() if name not in "xy"} | {"lon": spot.x, "lat": spot.y}


def solved(scenario, **options):
    return solve(scenario, **{"iterations": ITERATIONS, "threads": 1, **options})


def served(plan):
    """Each route's customers as one word: those at its stops in order, then those on its sorties."""
    return sorted("".join(route.customer_ids) for route in plan.routes)


def sorties(plan):
    return [sortie for route in plan.routes for sortie in route.sorties]


def reasons(explanations):
    return {each.id: each.reason for each in explanations}

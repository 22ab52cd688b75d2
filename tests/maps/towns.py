"""Tiny street networks for tests, laid out in metres east and north of a point on the equator."""

import math

import networkx as nx

from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

METRES_PER_DEGREE = math.radians(6_371_009)


def at(east_m, north_m, node=None):
    return Spot(10 + east_m / METRES_PER_DEGREE, north_m / METRES_PER_DEGREE, node=node)


def metres(points):
    return [(round((point[0] - 10) * METRES_PER_DEGREE), round(point[1] * METRES_PER_DEGREE)) for point in points]


def write_town(path, nodes, streets):
    """`streets` are (from, to, tags): two-way residential unless the tags say otherwise; `via` lists the bends."""
    graph = nx.MultiDiGraph(crs="epsg:4326")
    for node, position in nodes.items():
        graph.add_node(node, x=str(at(*position).x), y=str(at(*position).y))
    for tail, head, given in streets:
        tags = {"highway": "residential", "oneway": False, **given}
        points = [nodes[tail], *tags.pop("via", []), nodes[head]]
        tags.setdefault("length", sum(map(math.dist, points, points[1:])))
        for ends, shape in [((tail, head), points), ((head, tail), points[::-1])][: 1 if tags["oneway"] else 2]:
            line = ", ".join(f"{at(*point).x} {at(*point).y}" for point in shape)
            geometry = {"geometry": f"LINESTRING ({line})"} if len(shape) > 2 else {}
            graph.add_edge(*ends, **{key: str(value) for key, value in tags.items()}, **geometry)
    path.parent.mkdir(parents=True, exist_ok=True)
    nx.write_graphml(graph, path)
    return path


def town(folder, nodes, streets, footways=None, **settings):
    drive = write_town(folder / "drive.graphml", nodes, streets)
    if footways is not None:
        write_town(folder / "walk.graphml", nodes, footways)
    return ground_for(Scenario(map={"file": str(drive)}, **settings))


BLOCK_NODES = {1: (0, 0), 2: (200, 0), 3: (200, 100), 4: (0, 100)}
ONE_WAY_BLOCK = [
    (1, 2, {"oneway": True, "name": "South Street"}),
    (2, 3, {"oneway": True, "name": "East 42nd Avenue"}),
    (3, 4, {"oneway": True, "name": "Črnomerec"}),
    (4, 1, {"oneway": True, "name": "西长安街"}),
]


def area(name, west_m, south_m, east_m, north_m):
    corners = [(west_m, south_m), (east_m, south_m), (east_m, north_m), (west_m, north_m)]
    return {"id": name, "polygon": [at(*corner)[:2] for corner in corners]}

"""The hierarchy against NetworkX's Dijkstra."""

import math
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from maps.routing.contraction import build_hierarchy
from tests.maps.towns import METRES_PER_DEGREE, at, town

VAN = Vehicle(id="van", start="yard")


def random_town(folder, seed):
    """A bent grid with one-way streets, gaps and doubled streets, and the same as a NetworkX graph."""
    random = np.random.default_rng(seed)
    nodes = {n: tuple((100 * np.array(divmod(n, 9)) + random.uniform(-20, 20, 2)).tolist()) for n in range(81)}
    graph, streets = nx.MultiDiGraph(), []
    for pair in [(n, n + 9) for n in range(72)] + [(n, n + 1) for n in range(81) if n % 9 < 8]:
        for _ in range(random.choice([0, 1, 2], p=[0.1, 0.8, 0.1])):
            tail, head = random.permutation(pair).tolist()
            bend = tuple((np.add(nodes[tail], nodes[head]) / 2 + random.uniform(-15, 15, 2)).tolist())
            one_way = bool(random.random() < 0.4)
            streets.append((tail, head, {"oneway": one_way, "via": [bend]}))
            length_m = math.dist(nodes[tail], bend) + math.dist(bend, nodes[head])
            graph.add_edges_from([(tail, head), (head, tail)][: 1 if one_way else 2], weight=length_m)
    return town(folder, nodes, streets, route_by="distance"), nodes, graph


@pytest.mark.parametrize("seed", range(4))
def test_tables_match_dijkstra(tmp_path, seed):
    ground, nodes, graph = random_town(tmp_path, seed)
    main = sorted(max(nx.strongly_connected_components(graph), key=len))
    spots = [at(*nodes[node]) for node in main]
    for mover, streets in ((VAN, graph), ("customer", nx.MultiGraph([*graph.edges(data=True)]))):
        expected = dict(nx.all_pairs_dijkstra_path_length(streets))
        expected_m = [[expected[origin][destination] for destination in main] for origin in main]
        np.testing.assert_allclose(ground.table(mover, spots, spots).km * 1000, expected_m, atol=0.02)


@pytest.mark.parametrize("mover", [VAN, "customer"])
def test_paths_between_any_points_are_as_long_as_the_table_says(tmp_path, mover):
    ground, _, _ = random_town(tmp_path, 7)
    spots = [at(*point) for point in np.random.default_rng(1).uniform(200, 450, (25, 2)).tolist()]
    km = ground.table(mover, spots, spots).km
    for row, column in np.ndindex(km.shape):
        path = ground.path(mover, spots[row], spots[column])
        drawn_m = sum(math.dist(*pair) for pair in pairwise(path)) * METRES_PER_DEGREE
        assert drawn_m == pytest.approx(km[row, column] * 1000, abs=0.6)


def test_nearby_junctions_are_the_nearest_in_the_walking_table(tmp_path):
    ground, _, _ = random_town(tmp_path, 3)
    homes = [at(*point) for point in np.random.default_rng(2).uniform(0, 800, (20, 2)).tolist()]
    everywhere = ground.junctions_near(homes[:1], [math.inf], 999)[0]
    all_km = np.sort(ground.table("customer", homes, everywhere).km)
    for home, near, row_km in zip(homes, ground.junctions_near(homes, [0.25] * 20, 8), all_km, strict=True):
        assert ground.table("customer", [home], near).km[0].tolist() == row_km[row_km <= 0.25][:8].tolist()


def test_a_graph_that_needs_very_many_shortcuts_is_still_contracted():
    ends = np.random.default_rng(1).integers(0, 1200, (4000, 2))
    hierarchy = build_hierarchy(1200, ends, np.ones(len(ends), np.int64))
    assert len(hierarchy.halves) > 4 * len(ends) + 64
    assert sorted(hierarchy.rank) == list(range(1200))


@pytest.mark.cities
def test_real_manhattan_matches_dijkstra_by_road_and_on_foot(cities_folder):
    graph = nx.read_graphml(next((cities_folder / "manhattan").glob("drive.graphml*")), node_type=int)
    for *_, street in graph.edges(data=True):
        street["length"] = float(street["length"])
    slow = [edge for edge in graph.edges(data=True) if not any(k in edge[2]["highway"] for k in ("motorway", "trunk"))]
    ground = ground_for(Scenario(map={"city": "manhattan"}, route_by="distance"))
    [spots] = ground.junctions_near([Spot(-73.9857, 40.7484)], [math.inf], 9999)
    assert len(spots) > 4000
    for mover, streets in ((VAN, graph), ("customer", nx.MultiGraph(slow))):
        for origin in [spot for spot in spots if spot.node in streets][::900]:
            expected_m = nx.single_source_dijkstra_path_length(streets, origin.node, weight="length")
            reached = [spot for spot in spots if spot.node in expected_m]
            km = ground.table(mover, [origin], reached).km[0]
            np.testing.assert_allclose(km * 1000, [expected_m[spot.node] for spot in reached], atol=0.06)

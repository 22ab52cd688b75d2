"""Time and distance tables for 500 places in Zagreb, against SciPy's Dijkstra on the same streets."""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from benchmarks.cases import Settings, Verdict
from coroute.cities.catalogue import city_of
from coroute.model.fleet import Vehicle
from coroute.model.places import Map, Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from maps.streets.network import CLOSED, Network

TARGET_RATIO = 5


class Race(NamedTuple):
    ours_s: float
    scipy_s: float

    @property
    def ratio(self) -> float:
        """How many times as fast we are."""
        return self.scipy_s / self.ours_s


def _best_of_three(run: Callable[[], Any]) -> tuple[float, Any]:
    times_s = []
    for _ in range(3):
        started = time.perf_counter()
        result = run()
        times_s.append(time.perf_counter() - started)
    return min(times_s), result


def _minutes_graph(network: Network) -> Any:
    from scipy.sparse import csr_array

    is_open = network.length_mm != CLOSED
    ends = np.stack([network.ends, network.ends[:, ::-1]], axis=1)[is_open]
    minutes = network.duration_ms[is_open] / 60_000
    order = np.argsort(minutes)
    ends, fastest = np.unique(ends[order], axis=0, return_index=True)  # SciPy would add up parallel edges
    return csr_array((minutes[order][fastest], tuple(ends.T.astype(np.int32))), shape=(len(network.node_id),) * 2)


def race(city: str = "zagreb", places: int = 500, seed: int = 1) -> Race:
    """Both sides start with the city loaded. We make both tables, SciPy only the times; the two must agree."""
    from scipy.sparse.csgraph import dijkstra

    scenario = Scenario(map=Map(city=city))
    streets = city_of(scenario.map)
    junctions = np.random.default_rng(seed).choice(np.flatnonzero(streets.kerbs.junctions), places, replace=False)
    spots = [Spot(lon, lat) for lon, lat in streets.drive.node_point[junctions].tolist()]
    van, ground, graph = Vehicle(id="van", start="depot"), ground_for(scenario), _minutes_graph(streets.drive)
    ground.table(van, spots[:1], spots[:1])
    ours_s, table = _best_of_three(lambda: ground.table(van, spots, spots))
    scipy_s, minutes = _best_of_three(lambda: dijkstra(graph, indices=junctions))
    np.testing.assert_allclose(table.timing, minutes[:, junctions], rtol=1e-6)
    return Race(ours_s, scipy_s)


def verdicts(settings: Settings) -> list[Verdict]:
    result = race(seed=settings.seed)
    return [
        Verdict(
            "Time and distance tables for 500 places in Zagreb",
            f"{result.ours_s * 1000:.0f} ms, {result.ratio:.0f} times as fast as SciPy ({result.scipy_s:.2f} s)",
            f"{TARGET_RATIO} times as fast",
            result.ratio >= TARGET_RATIO,
        )
    ]

"""A made-up customer list, for trying a city before there are orders."""

from dataclasses import dataclass
from itertools import count

import numpy as np
import shapely

from coroute import cities, limits
from coroute.model.places import Customer, Spot
from coroute.model.scenario import Scenario

_MARGIN_DEGREES = 0.001


@dataclass(frozen=True)
class Trial:
    count: int
    clusters: int = 0  # none spreads them evenly
    centre: Spot | None = None  # with no centre, the whole map, unless `among_present`
    radius_km: float = 2.0
    among_present: bool = False  # in the area that the scenario's customers cover
    most_load: int = 1
    service_min: float = 0.0
    max_walk_m: float = 0.0
    seed: int = 1


def made_up_customers(scenario: Scenario, trial: Trial, *, keep_present: bool = False) -> list[Customer]:
    """On streets or a plane. With `keep_present`, their ids differ from those of the scenario's orders."""
    limits.ORDERS.require(trial.count + keep_present * len(scenario.orders))
    random = np.random.default_rng(trial.seed)
    spots = _on_streets(scenario, trial) if scenario.map.kind == "streets" else _on_plane(scenario, trial, random)
    taken = {order.id for order in scenario.orders} if keep_present else set()
    numbers = (number for number in count(1) if f"c{number}" not in taken)
    loads = random.integers(1, trial.most_load + 1, trial.count).tolist()
    shared = {"service_min": trial.service_min, "max_walk_m": trial.max_walk_m}
    return [
        Customer(id=f"c{number}", name=f"Customer {number}", demand=load, **shared, **scenario.map.position(spot))
        for spot, load, number in zip(spots, loads, numbers, strict=False)
    ]


def _on_streets(scenario: Scenario, trial: Trial) -> list[Spot]:
    area: cities.Circle | list[tuple[float, float]] | None = None
    if trial.among_present:
        hull = shapely.MultiPoint([customer.spot[:2] for customer in scenario.customers]).convex_hull
        area = list(hull.buffer(_MARGIN_DEGREES).exterior.coords)
    elif trial.centre is not None:
        area = cities.Circle(trial.centre.x, trial.centre.y, trial.radius_km)
    return cities.random_spots(scenario.map, trial.count, area=area, clusters=trial.clusters, seed=trial.seed)


def _on_plane(scenario: Scenario, trial: Trial, random: np.random.Generator) -> list[Spot]:
    draws = 20 * trial.count
    if trial.among_present:
        present = np.array([customer.spot[:2] for customer in scenario.customers])
        points = random.uniform(present.min(axis=0), present.max(axis=0), (draws, 2))
    else:
        angle, reach = random.uniform(0, 2 * np.pi, draws), trial.radius_km * np.sqrt(random.uniform(size=draws))
        points = np.array((trial.centre or Spot())[:2]) + reach[:, None] * np.column_stack(
            [np.cos(angle), np.sin(angle)]
        )
    if trial.clusters:
        # The first few draws are the clusters' centres, and only the draws nearest to them are kept.
        gaps = np.min([np.linalg.norm(points - centre, axis=1) for centre in points[: trial.clusters]], axis=0)
        points = points[gaps <= np.quantile(gaps, 0.15)]
    return [Spot(x, y) for x, y in points[: trial.count].round(3).tolist()]

"""The engine's tables for driving times that depend on the time of day."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from coroute.solving.arrays.translation import Translation
from coroute.travel.ground import Ground
from coroute.travel.movers import table_key
from coroute.travel.periods import Periods
from engine.problem import NOWHERE, changed

_ROWS_AT_ONCE = 1024  # so that a large day never holds these tables twice


def with_traffic(translation: Translation, ground: Ground) -> Translation:
    """The translation itself without a profile. With one, the plain tables get the best pace, and so are bounds."""
    problem, kerbs = translation.problem, translation.layout.kerbs
    vehicles, known, found = problem.vehicles.copy(), dict[Hashable, int](), list[Periods]()
    movers = []
    for squad, record in zip(
        translation.squads if translation.scenario.traffic.profile else (), vehicles, strict=False
    ):
        key = table_key(squad.vehicle), squad.vehicle.speed_kmh
        if key not in known:
            periods = ground.periods(squad.vehicle, kerbs[:1], kerbs[:1])
            known[key] = -1 if periods is None else len(found)
            if periods is not None:
                found.append(periods)
                movers.append(squad.vehicle)
        record["class_tables"] = known[key]
        record["pace"] *= found[known[key]].slowness.min() if known[key] >= 0 else 1
    if not found:
        return translation
    bounds, classes = found[0].bounds, max(len(each.by_class) for each in found)
    slowness = np.ones((len(found), len(bounds) + 1, classes))
    minutes = np.zeros((len(found), len(kerbs), len(kerbs), classes), np.float32)
    for index, (vehicle, each) in enumerate(zip(movers, found, strict=True)):
        slowness[index, :, : len(each.by_class)] = each.slowness
        for first in range(0, len(kerbs), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            if strip := ground.periods(vehicle, kerbs[rows], kerbs):
                minutes[index, rows, :, : len(strip.by_class)] = np.moveaxis(strip.by_class, 0, -1)
    minutes[:, NOWHERE] = minutes[:, :, NOWHERE] = 0
    problem = problem._replace(
        vehicles=vehicles, periods=np.array(bounds, np.float64), slowness=slowness, class_minutes=minutes
    )
    return replace(translation, problem=changed(problem, traffic=True, intricate=True, timed=True))

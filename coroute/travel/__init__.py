"""Travel on the map of a scenario: streets, a plane or a matrix."""

from coroute.model.scenario import Scenario
from coroute.travel.ground import Ground
from coroute.travel.matrix import MatrixGround
from coroute.travel.periods import Periods, arrival, departure
from coroute.travel.plane import PlaneGround

__all__ = ["Ground", "Periods", "arrival", "departure", "ground_for", "is_compiled"]


def ground_for(scenario: Scenario) -> Ground:
    """The scenario's map, ready for questions from any thread. Street networks stay loaded between calls."""
    if scenario.map.plane:
        return PlaneGround(scenario)
    if scenario.map.matrix is not None:
        return MatrixGround(scenario, scenario.map.matrix)
    from coroute.travel.streets import StreetGround  # only streets need numba and the spatial index

    return StreetGround(scenario)


def is_compiled(scenario: Scenario) -> bool:
    """False while the kernels that this scenario's map needs are yet to be compiled, which takes some seconds, once."""
    if scenario.map.kind != "streets":
        return True
    from maps.routing import compiling

    return compiling.is_compiled()

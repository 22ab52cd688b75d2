"""Other ways to a plan than the search: exact models, and the heuristics of the papers."""

from collections.abc import Callable
from typing import NamedTuple

from coroute import cities, limits
from coroute.errors import InputError
from coroute.formats.sizes import require_modest
from coroute.formats.validation import require_consistent
from coroute.methods import exact, genetic, local_update
from coroute.methods.running import Run, Status, Watch, search
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

__all__ = ["METHODS", "Run", "Status", "refusal", "solve_by"]


class Method(NamedTuple):
    title: str
    seconds: float  # when no time is given
    require_fit: Callable[[Scenario], None]
    solve: Callable[[Scenario, Run, Watch], Plan]


def _search(scenario: Scenario, run: Run, watch: Watch) -> Plan:
    return search(scenario, run, watch, watch.seconds)


METHODS = {
    "search": Method("Coroute's search", 5, lambda _: None, _search),
    "exact": Method("Exact model", 60, exact.require_fit, exact.solve),
    "exact-location": Method("Exact model, each place once", 60, exact.require_location_fit, exact.solve_by_location),
    "local-update": Method("Local update (Nishi et al.)", 5, local_update.require_fit, local_update.solve),
    "genetic": Method("Genetic algorithm (Deng et al.)", 5, genetic.require_fit, genetic.solve),
}


def solve_by(method: str, scenario: Scenario, run: Run) -> Plan:
    """The method's plan, which has passed the checker. A scenario that it does not fit raises `InputError`."""
    limits.require_budget(run.seconds, run.iterations, run.seed, run.threads)
    require_modest(scenario, scenario.name)
    require_consistent(scenario)
    METHODS[method].require_fit(scenario)
    if scenario.map.kind == "streets":
        cities.download(scenario.map, cancel=run.cancel)
    return METHODS[method].solve(scenario, run, Watch(run, METHODS[method].seconds))


def refusal(method: str, scenario: Scenario) -> str | None:
    """Why the method does not fit the scenario, as far as that shows without measuring the map."""
    try:
        METHODS[method].require_fit(scenario)
    except InputError as error:
        return str(error)
    return None

"""Plan city deliveries in which vans, drones, robots, walkers and customers work together."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from coroute.checker import Report, check
    from coroute.errors import InputError
    from coroute.formats import load, load_plan, save
    from coroute.model.plan import Plan
    from coroute.model.scenario import Scenario
    from coroute.solving import Progress, solve

__all__ = ["InputError", "Plan", "Progress", "Report", "Scenario", "check", "load", "load_plan", "save", "solve"]

# Each name is imported on first use, so that reading or checking a file does not load the search.
_HOMES = {
    "InputError": "errors",
    "Plan": "model.plan",
    "Progress": "solving",
    "Report": "checker",
    "Scenario": "model.scenario",
    "check": "checker",
    "load": "formats",
    "load_plan": "formats",
    "save": "formats",
    "solve": "solving",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'coroute' has no attribute {name!r}")
        return getattr(import_module(f"coroute.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

"""Plan city deliveries in which vans, drones, robots, walkers and customers work together."""

from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from typing import TYPE_CHECKING, Any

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

_MODELS_TAKEN = {"solve": ("scenario",), "check": ("scenario", "plan")}


def _public(name: str) -> Any:
    return getattr(import_module(f"coroute.{_HOMES[name]}"), name)


@cache
def _guarded(function: Callable[..., object], name: str) -> Callable[..., object]:
    """The function, refusing a wrong kind of argument before that fails obscurely deep inside."""

    @wraps(function)
    def guarded(*arguments: object, **options: object) -> object:
        given = dict(zip(_MODELS_TAKEN[name], arguments, strict=False)) | options
        for parameter in _MODELS_TAKEN[name]:
            if parameter in given:
                _require(name, parameter, parameter.title(), given[parameter])
        if given.get("start") is not None:
            _require(name, "start", "Plan", given["start"])
        return function(*arguments, **options)

    return guarded


def _require(function: str, parameter: str, model: str, value: object) -> None:
    if isinstance(value, _public(model)):
        return
    if isinstance(value, dict):
        advice = f"Build one with coroute.{model}.model_validate(data)."
    elif function == "check" and isinstance(value, (_public("Scenario"), _public("Plan"))):
        advice = "The scenario comes first: coroute.check(scenario, plan)."
    else:
        advice = f"Read one from a file with coroute.{'load' if model == 'Scenario' else 'load_plan'}(path)."
    raise TypeError(f"coroute.{function}() needs a {model} as `{parameter}`, not a {type(value).__name__}. {advice}")


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'coroute' has no attribute {name!r}")
        return _guarded(_public(name), name) if name in _MODELS_TAKEN else _public(name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

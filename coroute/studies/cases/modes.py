"""What each way of serving is worth: door to door, each way alone, all together, and each helper free of charge."""

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import count
from typing import NamedTuple, get_args

from coroute.drawing import Units
from coroute.errors import InputError
from coroute.model.fleet import Helper, HelperKind
from coroute.model.scenario import Locks, Modes, Scenario
from coroute.samples import USUAL_DRIVER_WALK, USUAL_WALK_M, helper_presets
from coroute.studies.study import Case, Design, Study

DOOR_TO_DOOR = 0
"""The number of that case."""


class Pricing(NamedTuple):
    helper: Helper
    cases: list[int]  # in which it is the only help that the vehicles have


class Ranking:
    """The cases of the study, and what each stands for."""

    def __init__(self, study: Study) -> None:
        self.scenario = study.scenario.model_copy(update={"locks": Locks(), "so_far": None, "stay_close": None})
        self.assumptions: dict[str, str] = {}  # by mode
        for mode in _switches():
            if study.equip and not _is_equipped(self.scenario, mode) and (usual := _equipped(self.scenario, mode)):
                self.scenario, self.assumptions[mode] = usual
        modes = [mode for mode in _switches() if _is_equipped(self.scenario, mode)]
        if not modes:
            raise InputError("This scenario can only be served door to door. Add a helper, or let customers walk.")
        self._cases = [Case("Door to door", partial(_with_only, self.scenario, []))]
        self.alone = {mode: self._add(Modes.model_fields[mode].title or mode, [mode]) for mode in modes}
        swaps_vans = any(helper.any_vehicle for helper in _carried(self.scenario))
        self.together = None
        if len(modes) + swaps_vans > 1:
            self.together = self._add("All together", _switches(), after=list(self.alone.values()))
        self.pricings = [self._pricing(helper) for helper in _carried(self.scenario) if helper.kind in modes]

    @cached_property
    def design(self) -> Design:
        top = [] if self.together is None else [self.together]
        lines = [[DOOR_TO_DOOR, number, *top] for number in self.alone.values()]
        lines += [[DOOR_TO_DOOR, each.cases[-1], self.alone[each.helper.kind]] for each in self.pricings]
        return Design(self._cases, [list(dict.fromkeys(line)) for line in lines])

    def _add(self, label: str, modes: list[str], scenario: Scenario | None = None, after: Sequence[int] = ()) -> int:
        self._cases.append(Case(label, partial(_with_only, scenario or self.scenario, modes), (DOOR_TO_DOOR, *after)))
        return len(self._cases) - 1

    def _pricing(self, helper: Helper) -> Pricing:
        """A helper that is too dear stays on board, which says nothing of its worth. So it is also tried for free."""
        is_only = sum(each.kind == helper.kind for each in _carried(self.scenario)) == 1
        cases = [self.alone[helper.kind]] * is_only
        if helper.fixed_cost or not is_only:
            cases.append(
                self._add(f"{helper.id} at no daily price", [helper.kind], _for_free(self.scenario, helper), cases)
            )
        return Pricing(helper, cases)


def _switches() -> list[str]:
    return [name for name, field in Modes.model_fields.items() if field.annotation is bool]


def _carried(scenario: Scenario) -> list[Helper]:
    """Helpers take no shipments."""
    fleet = [vehicle for vehicle in scenario.vehicles if vehicle.count and scenario.customers]
    return [helper for helper in scenario.helpers if any(vehicle.carries.get(helper.id) for vehicle in fleet)]


def _is_equipped(scenario: Scenario, mode: str) -> bool:
    """Whether the switch can make a difference by itself. One that nothing is known of here is tried."""
    if mode in get_args(HelperKind):
        return any(helper.kind == mode for helper in _carried(scenario))
    if mode == "driver":
        return bool(scenario.customers) and any(vehicle.driver_walk for vehicle in scenario.vehicles)
    if mode == "meet":
        return any(order.max_walk_m != 0 for order in scenario.orders)
    return mode != "hand_over" or bool(scenario.hubs)


def _equipped(scenario: Scenario, mode: str) -> tuple[Scenario, str] | None:
    """The scenario with the usual thing for a way of serving, and that in words. A matrix knows no walks or flights."""
    if not scenario.customers or scenario.map.kind == "matrix":
        return None
    units = Units.of(scenario)
    if mode == "meet":
        customers = [each.model_copy(update={"max_walk_m": USUAL_WALK_M}) for each in scenario.customers]
        return scenario.model_copy(update={"customers": customers}), f"customers walk up to {units.walk(USUAL_WALK_M)}"
    if mode == "driver":
        vehicles = [each.model_copy(update={"driver_walk": USUAL_DRIVER_WALK}) for each in scenario.vehicles]
        words = f"drivers walk up to {units.distance(USUAL_DRIVER_WALK.max_km_per_day or 0)} a day with any load"
        return scenario.model_copy(update={"vehicles": vehicles}), words
    for name, preset in helper_presets().items():
        if preset.kind == mode:
            return _carrying(
                scenario, preset
            ), f"each vehicle carries a {name.lower()} for loads up to {preset.capacity:g}"
    return None


def _carrying(scenario: Scenario, preset: Helper) -> Scenario:
    taken = {each.id for each in scenario.vehicles} | {each.id for each in scenario.helpers}
    names = (f"{preset.id} {number}".removesuffix(" 1") for number in count(1))
    helper = preset.model_copy(update={"id": next(name for name in names if name not in taken)})
    vehicles = [each.model_copy(update={"carries": {**each.carries, helper.id: 1}}) for each in scenario.vehicles]
    return scenario.model_copy(update={"vehicles": vehicles, "helpers": [*scenario.helpers, helper]})


def _for_free(scenario: Scenario, helper: Helper) -> Scenario:
    helpers = [each.model_copy(update={"fixed_cost": 0.0}) if each is helper else each for each in scenario.helpers]
    vehicles = [
        each.model_copy(update={"carries": {helper.id: each.carries.get(helper.id, 0)}}) for each in scenario.vehicles
    ]
    return scenario.model_copy(update={"helpers": helpers, "vehicles": vehicles})


def _with_only(scenario: Scenario, modes: list[str]) -> Scenario:
    switches = scenario.modes.model_copy(update={mode: mode in modes for mode in _switches()})
    return scenario.model_copy(update={"modes": switches})

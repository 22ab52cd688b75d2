import copy
import json
from pathlib import Path

import pytest

import coroute
from tests.coroute.released.surface import broken_promises, surface
from tests.coroute.sketches import plan, scenario

PINNED = json.loads((Path(__file__).parent / "released" / "surface.json").read_bytes())


def test_every_released_name_argument_field_command_and_flag_is_still_there():
    assert list(broken_promises(PINNED, surface())) == []


@pytest.mark.parametrize(
    ("change", "broken"),
    [
        (lambda now: now["$ coroute solve"].update({"--fast": ["default False"]}), []),
        (lambda now: now["Customer"].update(id=["default ''"]), []),
        (lambda now: now["$ coroute solve"].pop("--seed"), ["$ coroute solve: --seed is gone"]),
        (lambda now: now["solve()"].update(seed=["default 2", "by name"]), ["solve(): seed lost 'default 1'"]),
        (lambda now: now["Customer"].update(floor=["required"]), ["Customer: floor is now required"]),
    ],
)
def test_the_pin_passes_additions_and_fails_removals(change, broken):
    present = copy.deepcopy(PINNED)
    change(present)
    assert list(broken_promises(PINNED, present)) == broken


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda: coroute.solve("day.json"), r"needs a Scenario as `scenario`, not a str\. .* coroute\.load\(path\)"),
        (lambda: coroute.solve(scenario={}), r"Scenario\.model_validate"),
        (lambda: coroute.solve(scenario(), start="plan.json"), r"coroute\.load_plan\(path\)"),
        (lambda: coroute.check(plan(), scenario()), "The scenario comes first"),
        (lambda: coroute.check(scenario(), "plan.json"), r"coroute\.load_plan\(path\)"),
    ],
)
def test_a_wrong_kind_of_argument_is_told_what_to_do(call, advice):
    with pytest.raises(TypeError, match=advice):
        call()

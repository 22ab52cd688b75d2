import pytest

import coroute
from tests.coroute.sketches import plan, scenario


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

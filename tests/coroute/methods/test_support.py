"""What each method refuses, and in which words."""

import pytest

from coroute import InputError
from coroute.methods import Run, refusal, solve_by
from coroute.model.fields import about
from coroute.model.fleet import Vehicle
from tests.coroute.solving.days import customer, day, helper, shipment, van

WALKER = customer("a", 1, max_walk_m=500)


@pytest.mark.parametrize("method", ["exact", "local-update", "genetic"])
def test_a_field_that_is_added_later_is_refused_by_its_title_once_it_is_set(method):
    class Amphibian(Vehicle):
        swims: bool = about("Swims", "It crosses rivers.", default=False)

    scenario = day([WALKER])
    fleets = ([Amphibian(**van(swims=swims))] for swims in (False, True))
    unset, in_use = (refusal(method, scenario.model_copy(update={"vehicles": fleet})) for fleet in fleets)
    assert unset is None
    assert '"Swims"' in in_use


@pytest.mark.parametrize(
    ("method", "scenario", "words"),
    [
        ("exact", day([customer("Ada", 1, splittable=True)]), '"May be split" (customer Ada)'),
        ("exact", day([WALKER], objective="finish_time"), '"Objective"'),
        ("exact", day([WALKER], energy_price=0.3), '"Energy price"'),
        ("exact", day([WALKER], locks={"customers": [{"customer": "a", "vehicle": "van"}]}), '"Locks"'),
        ("exact", day([WALKER], helpers=[helper(battery={"capacity_wh": 90})]), '"Battery" (helper drone)'),
        ("exact", day([WALKER], helpers=[helper()], shipments=[shipment("s", 1, 2)]), "does not cover shipments"),
        ("exact", day([customer(n, n) for n in range(16)], helpers=[helper()]), "at most 15 customers"),
        ("exact", day([customer(n, n) for n in range(60)], van(count=40)), "too large"),
        ("exact", day([]), "Add an order"),
        ("exact-location", day([WALKER]), "is for shipments"),
        ("exact-location", day([], shipments=[shipment("s", {"x": 1, "window": [0, 9]}, 2)]), '"Window" (shipment s)'),
        ("local-update", day([customer("a", 1)]), "nobody walks"),
        ("genetic", day([customer("a", 1, prize=3)]), '"Prize"'),
    ],
)
def test_a_refusal_names_its_cause(method, scenario, words):
    with pytest.raises(InputError) as refused:
        solve_by(method, scenario, Run(iterations=0, threads=1))
    assert words in str(refused.value)


def test_a_rule_of_a_helper_that_is_switched_off_is_no_obstacle():
    assert (
        refusal("exact", day([WALKER], helpers=[helper(battery={"capacity_wh": 90})], modes={"drone": False})) is None
    )

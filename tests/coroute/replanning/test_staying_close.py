import pytest

from coroute import check
from coroute.errors import InputError
from coroute.replanning import Prices, Version
from coroute.replanning.running import follow
from tests.coroute.replanning.days import ROUND, day, starts
from tests.coroute.sketches import plan, route


def followed(today, yesterday, old, prices):
    return follow(today, Version(yesterday, check(yesterday, old).plan), prices, iterations=300, threads=1)


@pytest.mark.parametrize(("driver_cost", "cost", "changed"), [(7, 20, []), (5, 14, [["c", "Driver"]])])
def test_a_customer_changes_driver_only_if_that_saves_more_than_its_price(driver_cost, cost, changed):
    # Two vans drive 12 and 8 km, and one would drive 14.
    today = day(van={"count": 3})
    old = plan(route("depot a b depot", unit=2), route("depot c depot", unit=3))
    result = followed(today, today, old, Prices(driver_cost, 0, 60))
    assert result.plan.kpis.total_cost == pytest.approx(cost)
    assert [row[:2] for row in result.changes.tables[0].rows] == changed
    assert result.plan.routes[0].unit == 2


def test_the_van_waits_so_that_customers_keep_their_time():
    # Without a, the van could be at b at 5 instead of 8.
    today = day().model_copy(update={"customers": day().customers[1:]})
    result = followed(today, day(), ROUND, Prices(0, 10, 1))
    assert starts(result) == {"b": 7, "c": 11}
    assert [row[:2] for row in result.changes.tables[0].rows] == [["a", "Not today"]]


@pytest.mark.parametrize(("time_cost", "cost"), [(10, 18), (0.1, 14)])
def test_a_detour_stays_if_the_times_are_worth_more(time_cost, cost):
    result = followed(day(), day(), plan(route("depot b a c depot")), Prices(0, time_cost, 1))
    assert result.plan.kpis.total_cost == pytest.approx(cost)


def test_a_negative_price_is_refused():
    with pytest.raises(InputError, match="driver_cost"):
        followed(day(), day(), ROUND, Prices(-1, 0))

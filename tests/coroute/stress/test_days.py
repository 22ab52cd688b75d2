import numpy as np
import pytest

from coroute.errors import InputError
from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.model.traffic import RUSH_HOUR
from coroute.stress import Conditions, RandomDays
from coroute.travel import arrival, ground_for

VAN = Vehicle(id="van", start="yard")
MAPS = {
    "streets": ({"city": "manhattan-schematic"}, Spot(-74.0, 40.73), Spot(-73.95, 40.78)),
    "plane": ({"plane": True}, Spot(-3, 1), Spot(6, 13)),
    "matrix": (
        {"matrix": {"ids": ["a", "b"], "km": [[0, 9], [9, 0]], "minutes": [[0, 20], [20, 0]]}},
        Spot(at="a"),
        Spot(at="b"),
    ),
}


@pytest.fixture(params=MAPS)
def leg(request):
    where, origin, destination = MAPS[request.param]
    return Scenario(map=where, traffic={"profile": RUSH_HOUR}), origin, destination


@pytest.mark.parametrize(("neighbours", "periods"), [(0.4, 0.8), (0.9, 0.1)])
def test_the_sampled_correlations_are_those_asked_for(leg, neighbours, periods):
    asked = Conditions(spread=0.5, neighbour_correlation=neighbours, period_correlation=periods)
    assert RandomDays(leg[0], asked, 2000).sampled_correlations() == pytest.approx((neighbours, periods), abs=0.03)


def test_a_link_takes_its_usual_time_on_average_and_distant_links_share_only_the_citys_part():
    days = RandomDays(Scenario(map={"city": "manhattan-schematic"}), Conditions(jam_km=0.2), 5000)
    one, distant = days.time_factors(np.array([0, 3000]), 5, 6)[:, 0]
    assert (one.mean(), one.std(), np.corrcoef(one, distant)[0, 1]) == pytest.approx((1, 0.3, 0.2), abs=0.03)


def test_without_spread_a_leg_takes_what_the_profile_says(leg):
    scenario, origin, destination = leg
    periods, departs = ground_for(scenario).periods(VAN, [origin], [destination]), np.linspace(400, 620, 12)
    expected = [arrival(periods.bounds, periods.leg(0, 0), depart) for depart in departs]
    days = RandomDays(scenario, Conditions(spread=0), len(departs))
    assert days.arrival(VAN, origin, destination, departs) == pytest.approx(expected, abs=1e-3)


def test_on_every_day_leaving_later_means_arriving_later(leg):
    scenario, *ends = leg
    days = RandomDays(scenario, Conditions(spread=0.8), 50)
    arrivals = [days.arrival(VAN, *ends, np.full(50, depart)) for depart in np.arange(430.0, 490, 3)]
    assert (np.diff(arrivals, axis=0) > 0).all()


def test_days_do_not_depend_on_what_was_asked_before_and_another_series_differs(leg):
    scenario, *ends = leg
    fresh, used, other = (RandomDays(scenario, count=200, series=series) for series in (0, 0, 1))
    used.arrival(VAN, *ends[::-1], np.full(200, 900.0))
    first, again, unseen = (days.arrival(VAN, *ends, np.full(200, 480.0)) for days in (fresh, used, other))
    assert (first == again).all()
    assert abs(np.corrcoef(first, unseen)[0, 1]) < 0.25


def test_settings_that_cannot_be_met_are_refused():
    with pytest.raises(ValueError, match="Distant streets cannot be more alike"):
        Conditions(neighbour_correlation=0.1, city_correlation=0.5)
    with pytest.raises(InputError, match="from 2 to 5,000"):
        RandomDays(Scenario(map={"plane": True}), count=0)

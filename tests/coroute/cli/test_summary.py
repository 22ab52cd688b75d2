import coroute
from coroute.cli.summary import summary
from tests.coroute.sketches import plan, route, scenario


def rows(day, stops):
    lines = summary(day, coroute.check(day, plan(route(stops))).plan).splitlines()
    return [" ".join(line.split()) for line in lines]


def test_a_simple_day_has_a_short_summary():
    # 14 km at 0.9 kWh, and 0.27 kg for each of those.
    assert rows(scenario(), "depot a b c depot") == [
        "Total cost 14.00",
        "Served 3 of 3",
        "Vehicles 1",
        "Driven 14.0 km",
        "Finish 00:14",
        "Energy 12.6 kWh and 3.4 kg of CO2, by assumed factors",
    ]


def test_profit_the_carrier_lateness_and_overtime_appear_where_they_are_used():
    # 6 km, 2 minutes late at 1 a minute, 1 minute of overtime at 2, and the carrier's 4 come to 14.
    day = scenario(
        van={"overtime_after_min": 5, "overtime_cost_per_hour": 120},
        a={"prize": 20, "window": [0, 1], "late_cost_per_hour": 60},
        b={"carrier_price": 4},
        c={"prize": 1},
    )
    printed = rows(day, "depot a depot")
    assert printed[:4] == ["Revenue 20.00", "Total cost 14.00", "Profit 6.00", "Lost prizes 1.00"]
    assert {"Outside carrier 1 order, 4.00", "Lateness 2 min, 2.00", "Overtime 1 min, 2.00", "Declined:"} <= set(
        printed
    )

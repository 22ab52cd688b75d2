"""Proving a plan, and the methods side by side."""

import pytest
from playwright.sync_api import expect

from coroute import Plan, check
from coroute.model.plan import Route, Stop, Visit

pytestmark = pytest.mark.browser


def test_a_poor_plan_is_bettered_and_proved_and_the_methods_are_compared(server, visit, two_streets):
    # Each van goes to one customer in the east and one in the north: 6.83 km and 13.66 km.
    def route(unit, *customers):
        doors = [Stop(x=each.x, y=each.y, visits=[Visit(id=each.id)]) for each in customers]
        return Route(vehicle="van", unit=unit, stops=[Stop(x=0, y=0), *doors, Stop(x=0, y=0)])

    poor = Plan(routes=[route(1, *two_streets.customers[::2]), route(2, *two_streets.customers[1::2])])
    planner = visit(server, two_streets, check(two_streets, poor).plan)
    expect(planner.kpi("Total cost")).to_have_text("$20.49")

    planner.button("Prove it").click()
    expect(planner.sidebar).to_contain_text("Proved optimal")
    expect(planner.sidebar).to_contain_text("No plan costs less than $16.00.")
    expect(planner.sidebar).to_contain_text("saves $4.49")
    expect(planner.kpi("Total cost")).to_have_text("$16.00")

    planner.button("Compare methods").click()
    dialog = planner.page.get_by_role("dialog")
    expect(dialog).to_contain_text("nobody walks")
    planner.choose("Time for each method", "1 s each")
    planner.button("Run").click()
    expect(planner.button("Use this plan")).to_have_count(3)
    expect(dialog.get_by_text("$16.00", exact=True)).to_have_count(3)
    expect(dialog.get_by_test_id("stVegaLiteChart")).to_be_visible()
    planner.button("Use this plan").last.click()
    planner.wait_until(lambda document: document.plan.proof is None)
    expect(dialog).to_be_hidden()
    expect(planner.button("Prove it")).to_be_enabled()

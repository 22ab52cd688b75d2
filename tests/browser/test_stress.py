"""A stress test and a robust plan, each with its table and its place in the report."""

import pytest
from playwright.sync_api import expect

from coroute.solving import solve
from tests.browser.test_studies import expect_finding, open_study, report, table
from tests.coroute.sketches import scenario

pytestmark = pytest.mark.browser


def test_a_tight_window_is_shown_up_and_a_robust_plan_keeps_it(server, visit):
    # The round of 14 km reaches b just as its window closes. One of 16 km goes there first, two minutes sooner.
    day = scenario(name="Tight", van={"carries": {}}, b={"window": [0, 7]})
    planner = visit(server, day, solve(day, iterations=300, threads=1))
    open_study(planner, "Stress test")
    planner.button("Run the stress test").click()
    expect_finding(planner, "Over 1,000 days of simulated traffic")
    worst = table(planner)[1]
    assert worst[0] == "b"
    assert float(worst[-1]) == pytest.approx(50, abs=10)

    planner.page.get_by_role("button", name="1,000 days").click()
    planner.fill("Search time (s)", "1")
    planner.settle()
    planner.fill("Cost of a miss", "50")
    planner.settle()
    planner.page.get_by_role("button", name="1,000 days").click()
    planner.button("Find a robust plan").click()
    expect_finding(planner, "days that it was not planned against")
    planner.button("Use the robust plan").click()
    planner.wait_until(lambda document: document.plan.kpis.vehicle_km == 16)
    expect(planner.page.get_by_text("Made for an earlier plan")).to_be_visible()
    page = report(planner)
    assert all(
        words in page for words in ("Stress test", "Robust plan", "simulated, not observed", "Each counts 50.00")
    )

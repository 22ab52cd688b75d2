"""A replan with a cancelled order and a delay, its table, and its place in the report."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_studies import expect_finding, open_study, report, table

pytestmark = pytest.mark.browser


def test_the_rest_of_the_day_is_replanned(solved, two_streets):
    planner = solved(two_streets)
    page, before = planner.page, planner.document.plan
    first, last = before.routes[0].visits
    open_study(planner, "Replan")
    planner.fill("Time now", "soon")
    planner.button("Plan the rest of the day").click()
    expect(page.get_by_test_id("stAlert")).to_contain_text('"soon" is not a time of day')

    planner.fill("Time now", "08:05")
    for label, option in (("Cancel orders", last.id), ("Delay vehicles", "van 2")):
        page.get_by_role("combobox", name=label).fill(option)
        page.get_by_role("option", name=option).first.click()
        page.keyboard.press("Escape")
        planner.settle()
    planner.fill("Delay of van 2 (min)", "30")
    planner.button("Plan the rest of the day").click()

    expect_finding(planner, "1 order is cancelled. 1 order changes time.")
    assert [row[:2] for row in table(planner)[1:]] == [[last.id, "Cancelled"], [before.routes[1].visits[1].id, "Time"]]
    assert [(each.id, each.start) for each in planner.document.plan.routes[0].visits] == [(first.id, first.start)]
    assert "Replanned at 08:05" in report(planner)

"""A ranking of the modes, a sweep and a comparison, each with its table and its place in the report."""

import csv
import io

import pytest
from playwright.sync_api import expect

from benchmarks.dashboard_page import COMPILING_MS
from coroute.solving import solve
from tests.coroute.sketches import scenario

pytestmark = pytest.mark.browser

BY_VAN = {"served_by": ["van"]}


def open_study(planner, name):
    planner.view("What if")
    planner.page.locator(".st-key-study").get_by_text(name, exact=True).click()


def search_briefly(planner):
    planner.page.get_by_role("button", name="s a case").click()
    planner.page.locator(".st-key-study-seconds").get_by_text("1 s", exact=True).click()
    planner.page.get_by_role("button", name="1 s a case").click()
    planner.settle()


def expect_finding(planner, words):
    expect(planner.page.locator(".st-key-finding")).to_contain_text(words, timeout=COMPILING_MS)
    planner.settle()


def downloaded(planner, button):
    with planner.page.expect_download() as download:
        button.click()
    return download.value.path().read_text(encoding="utf-8-sig")


def table(planner, index=0):
    return list(csv.reader(io.StringIO(downloaded(planner, planner.button("CSV").nth(index)))))


def report(planner):
    planner.button("Export").click()
    return downloaded(planner, planner.button("Report")).partition('<section class="finding">')[2]


def test_the_modes_are_ranked(solved):
    # Round the rectangle is 14. With b flown, the van drives 12.
    planner = solved(scenario(name="Ranked", drone={"fixed_cost": 0.5}, a=BY_VAN, c=BY_VAN))
    open_study(planner, "What is each mode worth?")
    search_briefly(planner)
    planner.page.get_by_text("Also try the ways that this scenario lacks").click()
    planner.button("Rank the ways of serving").click()

    expect_finding(planner, "“Drones” is worth most: it saves 1.50 a day")
    assert [row[:3] for row in table(planner)[1:]] == [["Drones", "12.5", "1.5"], ["Door to door", "14", "0"]]
    assert table(planner, 1)[1][:3] == ["quad", "2", "0.5"]
    assert "Daily price to break even: quad at 2.00" in report(planner)


def test_a_sweep_draws_a_curve_and_a_click_opens_that_plan(solved, two_streets):
    planner = solved(two_streets)
    page = planner.page
    open_study(planner, "Sweep")
    search_briefly(planner)
    page.get_by_role("combobox", name="Vary").fill("van: capa")
    page.get_by_role("option", name="van: capacity").click()
    expect(page.get_by_role("textbox", name="Values", exact=True)).to_have_value("1, 1.5, 2, 2.5, 3")
    page.get_by_role("textbox", name="Values", exact=True).fill("2, four")
    planner.button("Run the sweep").click()
    expect(page.get_by_test_id("stAlert")).to_contain_text('“van: capacity”: "four" is not a number')
    page.get_by_role("textbox", name="Values", exact=True).fill("2, 4")
    planner.button("Run the sweep").click()

    # Two vans drive 8 km each. One with room for all four cuts across: 4 + 5.66 + 4.
    expect_finding(planner, "From 2 to 4, the total cost falls from $16.00 to $13.66")
    assert [row[:2] for row in table(planner)] == [
        ["van: capacity", "Total cost ($)"],
        ["2", "16"],
        ["4", "13.6568542"],
    ]
    assert "<polyline" in report(planner)
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    expect(page.get_by_role("dialog")).to_be_hidden()

    page.locator(".st-key-what-if .mark-symbol path").first.click()
    expect(page.locator(".st-key-what-if")).to_contain_text("$16.00 · 16.0 km · 2 vehicles")
    expect(planner.map.locator("path.route")).to_have_count(2)
    planner.button("Open as a new scenario").click()
    expect(page.locator(".st-key-what-if")).to_be_hidden()
    opened = planner.wait_until(lambda document: document.scenario.name.endswith("van capacity 2"))
    assert (opened.plan.kpis.total_cost, opened.out_of_date) == (16, False)


def test_two_plans_are_compared(server, solved, two_streets):
    roomy = two_streets.vehicles[0].model_copy(update={"capacity": 4})
    other = two_streets.model_copy(update={"name": "One <b>big</b> van", "vehicles": [roomy]})
    server.workspace.create(other, solve(other, iterations=300, threads=1))
    planner = solved(two_streets)
    open_study(planner, "Compare plans")

    expect_finding(planner, "This plan costs $2.34 (17.2%) more than “One <b>big</b> van”")
    for index, routes in enumerate((2, 1)):
        frame = planner.page.frame_locator("iframe[title*=st_folium]").nth(index)
        expect(frame.locator("path.route")).to_have_count(routes)
    assert table(planner, 1)[1:] == [["Vehicles van: Capacity", "2", "4"]]
    assert [row[1] for row in table(planner, 2)[1:]] == ["Vehicle", "Vehicle"]
    assert "Compared with “One &lt;b&gt;big&lt;/b&gt; van”" in report(planner)

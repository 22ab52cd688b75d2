"""Editing on the map and in forms."""

import pytest
from playwright.sync_api import expect

from coroute import samples
from coroute.formats import parse_scenario
from coroute.solving import solve

pytestmark = pytest.mark.browser

VIEW = "[map.getCenter().lat, map.getCenter().lng, map.getZoom()]"


def test_map_edits_are_saved_and_the_view_stays(solved, two_streets):
    planner = solved(two_streets)
    planner.in_map("void map.setView([2.2, 1.9], map.getZoom() - 0.5, {animate: false})")
    view = planner.in_map(VIEW)

    planner.drag_on_map((4, 0), (4, 1))
    moved = planner.wait_until(lambda document: document.out_of_date).scenario.customers[1]
    assert (moved.x, moved.y) == pytest.approx((4, 1), abs=0.03)
    expect(planner.page.get_by_text("Plan out of date").first).to_be_visible()

    planner.tool("Add customer")
    for x in (1, 2, 3):  # without waiting for the page in between
        planner.click_map(x, 3.5)
    expect(planner.canvas).to_have_attribute("data-customers", "7")
    planner.page.keyboard.press("Delete")
    expect(planner.canvas).to_have_attribute("data-customers", "6")

    planner.tool("Add depot")
    planner.click_map(4, 4)
    planner.tool("Draw no-fly zone")
    for corner in ((1, 1), (3, 1), (2, 2.5), (1, 1)):
        planner.click_map(*corner)
    expect(planner.map.locator("path.zone")).to_have_count(1)
    assert len(planner.document.scenario.depots) == 2

    planner.tool("Select area")
    planner.drag_on_map((-0.4, 4.3), (0.4, 1.5))
    expect(planner.sidebar.get_by_role("heading", name="2 customers")).to_be_visible()
    planner.sidebar.get_by_label("Load", exact=True).fill("0.5")
    planner.button("Apply to all").click()
    planner.wait_until(lambda document: [each.demand for each in document.scenario.customers[:4]] == [1, 1, 0.5, 0.5])

    assert planner.in_map(VIEW) == pytest.approx(view, abs=0.02)
    planner.page.reload()
    expect(planner.canvas).to_be_visible()
    assert planner.in_map(VIEW) == pytest.approx(view, abs=0.02)


def test_a_refused_value_stays_in_its_field_with_the_reason(server, visit, two_streets):
    planner = visit(server, two_streets)
    planner.click_map(2, 0)

    planner.fill("Window", "12:00-9:00", within=planner.sidebar)
    expect(planner.sidebar).to_contain_text("It ends at 09:00, before it starts at 12:00")
    planner.fill("Load", "2", within=planner.sidebar)
    document = planner.wait_until(lambda document: document.scenario.customers[0].demand == 2)
    assert document.scenario.customers[0].window is None
    expect(planner.sidebar.get_by_label("Window", exact=True)).to_have_value("12:00-9:00")

    planner.fill("Window", "9-12", within=planner.sidebar)
    planner.wait_until(lambda document: document.scenario.customers[0].window == (540, 720))
    expect(planner.page.get_by_text("before it starts")).to_have_count(0)


def test_a_limit_is_typed_refused_and_cleared(server, visit, two_streets):
    planner = visit(server, two_streets)
    planner.click_map(2, 0)

    planner.fill("Walks up to (m)", "far", within=planner.sidebar)
    expect(planner.sidebar).to_contain_text('"far" is not a number')
    planner.fill("Walks up to (m)", "250", within=planner.sidebar)
    planner.wait_until(lambda document: document.scenario.customers[0].max_walk_m == 250)
    planner.fill("Walks up to (m)", "", within=planner.sidebar)
    planner.wait_until(lambda document: document.scenario.customers[0].max_walk_m is None)

    planner.button("Undo").click()
    expect(planner.sidebar.get_by_label("Walks up to (m)", exact=True)).to_have_value("250")


def test_a_choice_is_highlighted_on_the_map_the_timeline_and_the_stop_list(solved, two_streets):
    planner = solved(two_streets)

    planner.click_map(0, 4)
    stops = planner.page.get_by_role("table", name="Stop list")
    expect(stops.get_by_role("row", selected=True)).to_contain_text("north-far")
    expect(stops).not_to_contain_text("east-far")
    expect(planner.map.locator("path.route.faded")).to_have_count(1)

    planner.tab("Timeline")
    expect(planner.page.locator("[aria-label*='Selected']").first).to_be_attached()
    planner.page.locator("path[aria-label*='east-near']").click()
    expect(planner.sidebar.get_by_role("heading", name="east-near")).to_be_visible()


def test_a_hand_edit_that_overloads_a_van_is_named_at_once(solved, two_streets):
    planner = solved(two_streets)
    east = next(route for route in planner.document.plan.routes if "east-far" in route.customer_ids)
    planner.click_map(0, 2)

    planner.sidebar.get_by_text("Change by hand").click()
    planner.choose("Vehicle", f"van {east.unit}")
    planner.settle()
    planner.button("Move").click()

    # The east route grows from 8 km to 4 + √20 + 2.
    expect(planner.sidebar).to_contain_text("Your change costs $2.47 more")
    expect(planner.page.get_by_text("Breaks 1 rule")).to_be_visible()
    planner.button("Undo").click()
    expect(planner.kpi("Total cost")).to_have_text("$16.00")

    planner.sidebar.get_by_role("row", name=f"van {east.unit}").click()
    planner.sidebar.get_by_text("Lock this route").click()
    locks = planner.wait_until(lambda document: document.scenario.locks.routes).scenario.locks
    assert [route.customer_ids for route in locks.routes] == [east.customer_ids]


def test_a_meeting_point_can_be_dragged(server, visit):
    grocer = samples.on_schematic(samples.load_sample())
    scenario = grocer.model_copy(update={"customers": grocer.customers[:6]})
    planner = visit(server, scenario, plan := solve(scenario, iterations=300, threads=1))
    stop = next(stop for stop in plan.routes[0].stops[1:-1] if any(visit.walk_m for visit in stop.visits))
    planner.in_map("void map.setView(argument, 16, {animate: false})", [stop.lat, stop.lon])

    planner.drag_on_map((stop.lon, stop.lat), (stop.lon + 0.0012, stop.lat + 0.0012))

    expect(planner.sidebar).to_contain_text("Your change")
    assert stop.spot not in [each.spot for each in planner.document.plan.routes[0].stops]


def test_names_stay_text(solved, two_streets):
    name = "<b>x</b> `${x}` {{x}} *a* =1+1 北京 Črnomerec"
    data = two_streets.model_dump() | {"name": name}
    data["customers"][0]["name"] = name
    planner = solved(parse_scenario(data))

    planner.page.mouse.move(*planner.pixel_of(2, 0))
    expect(planner.map.locator(".hover")).to_contain_text(name)
    planner.click_map(2, 0)
    expect(planner.sidebar.get_by_role("heading").first).to_have_text(name)
    expect(planner.page.get_by_role("table", name="Stop list")).to_contain_text(name)
    expect(planner.page.locator(".st-key-workspace-menu")).to_contain_text(name)

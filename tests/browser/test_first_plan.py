"""From a fresh start to routes and KPIs."""

import pytest
from playwright.sync_api import expect

from benchmarks.dashboard_page import COMPILING_MS
from coroute import check, samples
from coroute.drawing import Units
from coroute.formats import parse_scenario

pytestmark = pytest.mark.browser


def assert_shows_its_plan(planner):
    document = planner.document
    report = check(document.scenario, document.plan)
    assert report.ok
    assert report.kpis.served == len(document.scenario.customers)
    expect(planner.kpi("Total cost")).to_have_text(Units.of(document.scenario).money(report.kpis.total_cost))
    expect(planner.map.locator("path.route")).to_have_count(len(document.plan.routes))
    return report


def test_first_run_plans_the_grocer_on_the_labelled_schematic(own_server, visit):
    planner = visit(own_server())
    expect(planner.map.get_by_text("Schematic, not real streets")).to_be_visible()
    expect(planner.button("Solve")).to_have_css("background-color", "rgb(11, 107, 99)")  # the theme, from elsewhere

    planner.solve()

    report = assert_shows_its_plan(planner)
    expect(planner.map.locator("path.meet")).to_have_count(report.kpis.modes["meet"].customers)
    expect(planner.page.get_by_role("table", name="Stop list")).to_contain_text("Meets the van")
    for label in ("Saving", "Vehicles", "Driven", "Walked", "Finish"):
        expect(planner.kpi(label)).to_be_visible()

    planner.button("Use real streets").click()
    expect(planner.page.get_by_text("The streets of Manhattan are not on this computer")).to_be_visible()


@pytest.mark.cities
def test_one_click_swaps_the_schematic_for_real_manhattan(own_server, visit, cities_folder):
    planner = visit(own_server(COROUTE_MAPS=str(cities_folder)), samples.on_schematic(samples.load_sample()))

    planner.button("Use real streets").click()
    expect(planner.map.get_by_text("© OpenStreetMap contributors")).to_be_visible()
    expect(planner.map.get_by_text("Schematic, not real streets")).to_be_hidden()
    planner.solve()

    assert planner.document.scenario.map.city == "manhattan"
    assert_shows_its_plan(planner)


def test_a_drone_added_to_the_van_flies_sorties(server, visit):
    # The van would drive 6 km at 10 a km. The drone flies them for 0.30, and 8 for the day.
    scenario = {
        "map": {"plane": True},
        "depots": [{"id": "yard", "x": 0, "y": 0}],
        "vehicles": [{"id": "van", "start": "yard", "cost_per_km": 10}],
        "customers": [{"id": "heavy", "x": 1, "y": 0, "demand": 50}, {"id": "light", "x": 1, "y": 3}],
    }
    planner = visit(server, parse_scenario(scenario))

    planner.tab("Helpers")
    planner.button("Add a helper").click()
    planner.page.get_by_role("menuitem", name="Small quadcopter").click()
    expect(planner.page.get_by_label("How many on each van", exact=True)).to_have_value("1")
    planner.solve()

    assert assert_shows_its_plan(planner).kpis.modes["drone"].customers == 1
    expect(planner.map.locator("path.drone")).to_have_count(1)
    expect(planner.map.get_by_text("Rendezvous")).to_be_visible()
    planner.tab("Analysis")
    expect(planner.page.get_by_role("row", name="Drones 1 ")).to_be_visible()


def test_an_idle_helper_and_an_unserved_customer_are_explained(solved, two_streets):
    data = two_streets.model_dump()
    data["helpers"] = [{"id": "tiny", "kind": "drone", "capacity": 0.1}]
    data["vehicles"][0]["carries"] = {"tiny": 1}
    data["customers"].append({"id": "piano", "x": 3, "y": 3, "demand": 300})
    planner = solved(parse_scenario(data))
    plan = planner.document.plan

    expect(planner.sidebar).to_contain_text(plan.unused_helpers[0].message)
    planner.page.mouse.move(*planner.pixel_of(3, 3))
    expect(planner.map.locator(".hover")).to_contain_text(plan.unserved[0].message)


def test_a_switch_equips_the_day_with_what_it_lacks(server, visit, two_streets):
    planner = visit(server, two_streets)
    expect(planner.sidebar.get_by_label("Customers walk to the van", exact=True)).not_to_be_checked()

    planner.sidebar.get_by_text("Customers walk to the van").click()
    planner.wait_until(lambda document: {each.max_walk_m for each in document.scenario.customers} == {300})
    planner.sidebar.get_by_text("Robots").click()
    scenario = planner.wait_until(lambda document: document.scenario.helpers).scenario

    assert [(helper.kind, scenario.vehicles[0].carries[helper.id]) for helper in scenario.helpers] == [("robot", 1)]


def test_a_failed_solve_says_why(server, visit):
    grocer = samples.on_schematic(samples.load_sample())
    planner = visit(server, grocer.model_copy(update={"depots": [grocer.depots[0].model_copy(update={"lat": 41.5})]}))

    planner.button("Solve").click()

    expect(planner.page.get_by_role("alert")).to_contain_text("No plan was made. Depot", timeout=COMPILING_MS)
    expect(planner.button("Solve")).to_be_enabled()


def test_a_matrix_is_drawn_as_a_sketch(solved):
    km = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]
    scenario = {
        "map": {"matrix": {"ids": ["a", "b", "c"], "km": km, "minutes": km}},
        "depots": [{"id": "yard", "at": "a"}],
        "vehicles": [{"id": "van", "start": "yard"}],
        "customers": [{"id": "one", "at": "b"}, {"id": "two", "at": "c"}],
    }
    planner = solved(parse_scenario(scenario))

    assert assert_shows_its_plan(planner).kpis.total_cost == pytest.approx(12)
    expect(planner.map.get_by_text("A sketch")).to_be_visible()


def test_a_sample_without_its_streets_can_be_tried_on_the_schematic(server, visit, two_streets):
    planner = visit(server, two_streets)

    planner.button("Cities and samples").click()
    planner.choose("City", "Tempe (to download)")
    planner.page.locator(".st-key-sample-tempe-campus").get_by_role("button", name="Open").click()
    expect(planner.page.get_by_text("The streets of Tempe are not on this computer.")).to_be_visible()
    expect(planner.button("Solve")).to_be_disabled()
    planner.button("Try it on the schematic").click()

    expect(planner.canvas).to_have_attribute("data-customers", str(len(samples.load_sample("tempe-campus").customers)))
    expect(planner.map.get_by_text("Schematic, not real streets")).to_be_visible()

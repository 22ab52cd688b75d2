"""Keeping scenarios, and the ways of looking at a plan."""

import json

import pytest
from playwright.sync_api import expect

from coroute import load, samples
from coroute.formats import to_json

pytestmark = pytest.mark.browser


def open_menu(planner):
    planner.settle()
    planner.page.locator(".st-key-workspace-menu button").filter(visible=True).click()
    expect(planner.page.get_by_label("Scenario name")).to_be_visible()


def expect_open(planner, name):
    expect(planner.page.locator(".st-key-workspace-menu p").first).to_have_text(name)


def test_scenarios_are_renamed_copied_deleted_restored_and_moved_as_files(server, visit, two_streets, tmp_path):
    planner = visit(server, two_streets)
    page = planner.page

    open_menu(planner)
    planner.fill("Scenario name", "Tuesday")
    expect_open(planner, "Tuesday")
    open_menu(planner)
    with page.expect_download() as download:
        planner.button("Download").click()
    download.value.save_as(tmp_path / "day.json")
    assert load(tmp_path / "day.json").customers == two_streets.customers

    planner.button("Duplicate").click()
    expect_open(planner, "Tuesday (copy)")
    open_menu(planner)
    planner.button("Delete").click()
    expect_open(planner, "Tuesday")
    open_menu(planner)
    page.get_by_text("Restore a deleted scenario").click()
    page.get_by_role("button", name="Tuesday (copy)").click()
    expect_open(planner, "Tuesday (copy)")

    wednesday = to_json(two_streets.model_copy(update={"name": "Wednesday"}))
    for text, answer in ((wednesday[:40], "not valid JSON"), (wednesday, "Wednesday")):
        open_menu(planner)
        file = {"name": "day.json", "mimeType": "application/json", "buffer": text.encode()}
        page.locator("input[type=file]").set_input_files(file)
        expect(page.get_by_test_id("stMain")).to_contain_text(answer)


def test_a_plan_is_compared_shown_in_miles_and_presented(solved):
    grocer = samples.on_schematic(samples.load_sample())
    planner = solved(grocer.model_copy(update={"customers": grocer.customers[:12]}), size=(820, 1180))
    page, plan = planner.page, planner.document.plan

    planner.view("Beside door to door")
    ours = page.frame_locator("iframe[title*=st_folium]").nth(1)
    expect(ours.locator("path.meet")).to_have_count(plan.kpis.modes["meet"].customers)
    expect(planner.map.locator("path.route")).to_have_count(len(plan.baseline_routes))
    expect(planner.map.locator("path.meet")).to_have_count(0)

    planner.tab("Settings")
    planner.choose("Distances", "Miles")
    expect(planner.kpi("Driven")).to_have_text(f"{plan.kpis.vehicle_km / 1.609344:.1f} mi")
    expect(page.get_by_text("Plan out of date")).to_be_hidden()
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")

    planner.button("Present").click()
    expect(page.frame_locator("iframe[src*=playback]").get_by_text("less than door to door")).to_be_visible()
    expect(planner.button("Solve")).to_be_hidden()
    planner.button("Back to planning").click()
    expect(planner.button("Solve")).to_be_visible()


def test_a_second_tab_is_told_when_its_edit_would_overwrite_the_first(server, visit, two_streets):
    first = visit(server, two_streets)
    second = visit(server, beside=first)
    for planner in (first, second):
        planner.tab("Settings")
        expect(planner.page.get_by_label("Currency", exact=True)).to_have_value("$")
        planner.settle()

    first.fill("Currency", "€")
    expect(first.button("Undo")).to_be_enabled()
    second.fill("Currency", "£")

    expect(second.page.get_by_text("changed in another tab")).to_be_visible()
    expect(second.page.get_by_label("Currency", exact=True)).to_have_value("€")
    assert second.document.scenario.currency == "€"


def test_an_upload_keeps_its_text_as_text_and_names_no_file(server, visit, two_streets):
    words = (
        "<b>a</b> `b` ${x} {{x}} *a* $a$ =1+1 北京 Črnomerec :smile: :red[a] :material/home: a -> b ![c](c.png) &amp;"
    )
    text = json.dumps({"name": words, "description": f"    {words}\n\n# {words}", "map": {"file": "delft.graphml"}})
    planner = visit(server, two_streets)

    open_menu(planner)
    file = {"name": "day.json", "mimeType": "application/json", "buffer": text.encode("utf-16")}
    planner.page.locator("input[type=file]").set_input_files(file)

    expect(planner.page.get_by_text("The streets of delft are not on this computer.")).to_be_visible()
    shown = planner.page.locator(".st-key-welcome").inner_text().replace("\u2060", "")
    assert " ".join(shown.split()).endswith(f"{words} # {words}")

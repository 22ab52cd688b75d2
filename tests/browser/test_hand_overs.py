"""Hubs, zones, and a parcel's journey."""

import pytest
from playwright.sync_api import expect

from coroute import check, samples
from coroute.formats import parse_scenario

pytestmark = pytest.mark.browser


def test_a_hub_sample_is_solved_and_one_parcel_is_followed(server, visit):
    planner = visit(server, samples.on_schematic(samples.load_sample("zagreb-cargo-bikes")))
    planner.solve()
    document = planner.document
    trade = check(document.scenario, document.plan).hand_overs[0]
    expect(planner.kpi("Hand-overs")).to_contain_text("served")
    expect(planner.map.locator(".legend")).to_contain_text("Hand-over")

    stops = planner.page.get_by_role("table", name="Stop list")
    stops.get_by_role("row").filter(has=planner.page.get_by_role("cell", name=trade.what, exact=True)).last.click()

    journey = planner.sidebar.locator(".st-key-journey")
    for words in (trade.giver.who, f"→ {trade.place}", trade.receiver.who, f"→ {trade.what}"):
        expect(journey).to_contain_text(words)
    expect(planner.map.locator("path.ride")).to_have_count(2)
    expect(stops.get_by_role("row", selected=True)).to_contain_text(["Leaves for", "Collects from", "At the door"])
    expect(planner.page.get_by_role("table", name="Hand-overs").locator("tbody tr")).to_have_count(1)
    planner.tab("Timeline")
    expect(planner.page.locator(".chart-legend")).to_contain_text("Hand-over")


def test_a_hub_is_placed_and_dragged_and_a_zone_is_drawn(server, visit, two_streets):
    data = two_streets.model_dump() | {"hubs": [{"id": "north", "x": 1, "y": 4}]}
    data["vehicles"].append({"id": "bike", "start": "north", "network": "foot"})
    planner = visit(server, parse_scenario(data))

    planner.tool("Add hub")
    planner.click_map(3, 1)
    expect(planner.sidebar).to_contain_text("Holds loads")
    expect(planner.canvas).to_have_attribute("data-hubs", "2")
    planner.settle()
    planner.drag_on_map((3, 1), (4, 1))
    planner.wait_until(lambda document: document.scenario.hubs[1].x > 3.9)

    planner.tool("Draw access zone")
    for corner in ((2, 2), (3, 2), (3, 3)):
        planner.click_map(*corner)
    planner.page.keyboard.press("Enter")
    day = planner.wait_until(lambda document: document.scenario.zones).scenario
    assert [vehicle.barred_from for vehicle in day.vehicles] == [["zone"], []]
    expect(planner.sidebar).to_contain_text("Closed to")

"""Topics, shipments and prices."""

import pytest
from playwright.sync_api import expect

from coroute.formats import parse_scenario

pytestmark = pytest.mark.browser


def test_a_shipment_is_turned_on_added_solved_found_moved_and_deleted(server, visit, two_streets):
    planner = visit(server, two_streets)
    expect(planner.page.get_by_role("tab", name="Shipments")).to_have_count(0)
    planner.tab("Settings")
    planner.page.get_by_text("Pickup and delivery").click()
    expect(planner.page.get_by_role("tab", name="Shipments")).to_be_visible()
    expect(planner.page.get_by_text("Set it under Shipments")).to_be_visible()
    planner.settle()
    planner.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")

    planner.tool("Add shipment")
    planner.click_map(3, 1)
    planner.click_map(1, 3)
    (shipment,) = planner.wait_until(lambda document: document.scenario.shipments).scenario.shipments
    assert (*shipment.pickup.spot[:2], *shipment.delivery.spot[:2]) == pytest.approx((3, 1, 1, 3), abs=0.03)
    planner.fill("Pickup window", "10-11", within=planner.sidebar)
    planner.wait_until(lambda document: document.scenario.shipments[0].pickup.window == (600, 660))

    planner.solve()
    chosen = planner.page.get_by_role("table", name="Stop list").get_by_role("row", selected=True)
    expect(chosen).to_contain_text(["Pickup", "Drop-off"])
    expect(planner.map.locator("path.ride")).to_have_count(1)
    expect(planner.sidebar).to_contain_text("Rides for")

    planner.tool("Select")
    planner.drag_on_map((1, 3), (2, 3))
    (moved,) = planner.wait_until(lambda document: document.out_of_date).scenario.shipments
    assert (moved.pickup.x, moved.delivery.x) == pytest.approx((3, 2), abs=0.03)
    planner.page.keyboard.press("Delete")
    expect(planner.canvas).to_have_attribute("data-customers", "4")


def test_profit_declined_orders_and_the_carrier_are_shown(solved, two_streets):
    # East pays 20 for 8 km. The carrier takes north-near for 1, and north-far would cost 8 km for a prize of 2.
    data = two_streets.model_dump()
    for customer, prize in zip(data["customers"], (10, 10, 3, 2), strict=True):
        customer["prize"] = prize
    data["customers"][2]["carrier_price"] = 1
    planner = solved(parse_scenario(data))

    expect(planner.kpi("Profit")).to_have_text("$14.00")
    expect(planner.sidebar.get_by_role("table", name="Declined")).to_contain_text("north-far$2.00$8.00")
    planner.page.mouse.move(*planner.pixel_of(0, 2))
    expect(planner.map.locator(".hover")).to_contain_text("The carrier takes it for $1.00")
    planner.tab("Analysis")
    expect(planner.page.get_by_text("Assumed for van: 0.9 kWh per km")).to_be_visible()

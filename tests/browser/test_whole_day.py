"""A planner's day, from an untidy spreadsheet to driver sheets, through a refresh and a restart."""

import csv

import pytest
from playwright.sync_api import expect

from coroute import check, editing
from coroute.drawing import Units

pytestmark = pytest.mark.browser

ORDERS = """Orders for Monday;;;;;
;;;;;
Order No;CUSTOMER;Lat;Lng;Weight;Time window
001;Café Črnomerec;40,7580;-73,9855;4;9:00 - 12:00
002;Bakery;40,7614;-73,9776;2,5;

003;Florist;40,7527;-73,9772;1;10 AM - 2 PM
004;Books;40,7484;-73,9857;3;
005;Swapped;-73,9900;40,7500;1;
"""


def import_orders(planner):
    planner.button("Import").click()
    file = {"name": "orders.csv", "mimeType": "text/csv", "buffer": ORDERS.replace("\n", "\r\n").encode("utf-16")}
    planner.page.get_by_role("dialog").locator("input[type=file]").set_input_files(file)
    expect(planner.page.get_by_role("dialog")).to_contain_text("swapped")
    planner.button("Import 4 good rows").click()
    expect(planner.canvas).to_have_attribute("data-customers", "4")
    expect(planner.page.get_by_role("dialog")).to_be_hidden()


def loads(document):
    return [customer.demand for customer in document.scenario.customers[:4]]


def test_from_a_spreadsheet_to_driver_sheets(own_server, visit):
    server = own_server()
    planner = visit(server)
    page = planner.page
    import_orders(planner)

    planner.tool("Add customer")
    planner.click_map(-73.9820, 40.7550)
    expect(planner.canvas).to_have_attribute("data-customers", "5")
    assert planner.document.scenario.customers[4].spot[:2] == pytest.approx((-73.9820, 40.7550), abs=2e-4)
    planner.tool("Select")
    expect(page.get_by_test_id("glide-cell-2-4")).to_be_attached()  # a new row rebuilds the table, after the map

    planner.type_in_table(0, 2, "7")
    planner.type_in_table(1, 2, "8")
    planner.wait_until(lambda document: loads(document) == [7, 8, 1, 3])
    planner.button("Undo").click()
    planner.wait_until(lambda document: loads(document) == [7, 2.5, 1, 3])
    expect(page.get_by_test_id("glide-cell-4-1")).to_have_text("2.5")

    planner.start_solve("5 min")
    expect(page.get_by_text("Best so far")).to_be_visible(timeout=600_000)
    page.reload()
    expect(page.get_by_text("Best so far")).to_be_visible()
    expect(planner.map.locator("path.route").first).to_be_attached()  # the best plan so far
    planner.button("Stop").click()
    planner.wait_for_plan()
    assert (planner.document.plan.kpis.served, len(planner.document.plan.routes)) == (5, 1)

    page.get_by_role("row", name="Bakery").get_by_role("cell").first.click()
    planner.sidebar.get_by_text("Change by hand").click()
    planner.choose("Vehicle", "van 2 (unused)")
    planner.settle()
    planner.button("Move").click()
    expect(planner.sidebar).to_contain_text("Your change costs")
    expect(planner.sidebar).to_contain_text("It breaks no rule")

    planner.sidebar.get_by_text("Lock to van 2").click()
    edited = planner.wait_until(lambda document: document.scenario.locks.customers)
    planner.solve()
    document = planner.wait_until(lambda document: document.plan_id != edited.plan_id)
    assert check(document.scenario, document.plan).ok
    assert editing.find_customer(document.scenario, document.plan, "002").unit == 2

    centre = planner.in_map("Object.values(map.getCenter())")
    planner.view("Playback")
    clock = page.frame_locator("iframe[src*=playback]").locator(".clock")
    expect(clock).to_contain_text(":")
    expect(clock).not_to_have_text(clock.inner_text())
    planner.view("Map")
    assert planner.in_map("Object.values(map.getCenter())") == pytest.approx(centre, abs=1e-4)

    planner.button("Export").click()
    with page.expect_download() as sheets:
        planner.button("Driver sheets").click()
    assert "Café Črnomerec" in sheets.value.path().read_text(encoding="utf-8")
    with page.expect_download() as table:
        planner.button("CSV").click()
    cells = {cell for row in csv.reader(table.value.path().read_text("utf-8-sig").splitlines()) for cell in row}
    assert {"Bakery", "Florist", "Books"} <= cells

    server.workspace.create(document.scenario.model_copy(update={"name": "A later one"}))
    page.goto("about:blank")
    server.stop()
    server.start()
    planner.open(document.id)
    expect(planner.kpi("Total cost")).to_have_text(Units.of(document.scenario).money(document.plan.kpis.total_cost))
    expect(planner.sidebar).to_contain_text("1 customer locked")
    expect(planner.button("Undo")).to_be_enabled()

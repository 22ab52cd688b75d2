"""The HTML pages, opened from disk in Chromium with no network."""

import pytest
from playwright.sync_api import expect

import coroute
from coroute.exports import choose_export

pytestmark = pytest.mark.browser


@pytest.fixture
def open_page(chromium, tmp_path):
    """Opens an export. Any request, script error or alert fails the test."""
    trouble = []
    with chromium.new_page(offline=True) as page:
        page.set_default_timeout(120_000)
        page.on(
            "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or trouble.append(request)
        )
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))

        def open_page(day, part):
            file = tmp_path / f"{part}.html"
            file.write_bytes(choose_export(file.name, part).build(*day))
            page.goto(file.as_uri())
            return page

        yield open_page
    assert trouble == []


def test_the_report_shows_the_totals_and_plays_the_day(open_page, on_streets):
    scenario, report = on_streets
    page = open_page(on_streets, "plan")
    page.wait_for_selector("#player[data-drawn]")
    assert page.inner_text("h1") == "<i>Monday</i>"
    assert f"${report.kpis.total_cost:.2f}" in page.inner_text(".figures")
    assert all(customer.name in page.inner_text("main") for customer in scenario.customers)
    assert page.locator("figure path.door, figure path.drone, figure path.meet").count() == 3
    assert "Schematic" in page.inner_text("#player .credit")
    assert page.inner_text(".total") == "6 of 6 delivered"

    page.get_by_label("Time of day").fill("0")
    assert (page.inner_text(".clock"), page.inner_text(".total")) == ("08:00", "0 of 6 delivered")
    page.get_by_label("Speed").select_option("1800")
    page.get_by_label("Play", exact=True).click()
    expect(page.locator(".total")).to_have_text("6 of 6 delivered", timeout=120_000)


def test_each_driver_and_walker_gets_a_sheet_with_their_own_tasks(open_page, on_plane):
    page = open_page(on_plane, "sheets")
    driver, walker = (sheet.inner_text() for sheet in page.locator(".sheet").all())
    for words in (
        "12.0 km",
        "Deliver to <b>bold</b>",
        "`${x}` {{x}} meets you here",
        "Launch quad 1 to =1+1; back at stop 2",
    ):
        assert words in driver
    assert "Deliver to </script><script>alert(1)</script>" in driver
    assert all(words in walker for words in ("van 1 · porter 1", "1.0 km", "Deliver to Črnomerec *a*", "Rejoin van 1"))
    page.emulate_media(media="print")
    expect(page.locator(".sheet").last).to_have_css("break-before", "page")

    cells = open_page(on_plane, "meetings").locator("tbody td").all_inner_texts()
    assert [cell.split("\n")[0] for cell in cells] == [
        "`${x}` {{x}}",
        "08:00",
        "08:05",
        "1 Main St",
        "400 m",
        "van 1",
    ]


def test_a_report_on_a_matrix_has_no_map_and_says_what_the_plan_breaks(open_page, on_matrix):
    scenario, report = on_matrix
    short = scenario.model_copy(update={"vehicles": [scenario.vehicles[0].model_copy(update={"max_route_km": 1.0})]})
    page = open_page((short, coroute.check(short, report.plan)), "plan")
    assert page.locator("figure, #player").count() == 0
    assert "This plan breaks 1 rule." in page.inner_text(".warning")
    assert "2.0 km" in page.inner_text(".figures")


def test_the_pages_show_shipments_trips_and_profit(open_page, rules_on_plane):
    sheet = open_page(rules_on_plane, "sheets").inner_text(".sheet")
    for words in (
        "Take on: cafe, bulk (25%)",
        "Collect returns: 2",
        "3 min late",
        "weight 40",
        "Pick up =Ann, who walks here",
        "Drop off =Ann, who walks on",
        "Reload for trip 2",
        "Take a break of 15 min, until 08:37",
        "Deliver 50% of the order to bulk",
    ):
        assert words in sheet
    assert "gets off; there at 08:10" in open_page(rules_on_plane, "meetings").inner_text("table")

    page = open_page(rules_on_plane, "plan")
    sections = {each.inner_text().split("\n")[0]: each.inner_text() for each in page.locator("section").all()}
    assert page.locator(".figures > div").first.inner_text().split()[:2] == ["Profit", "$50.00"]
    assert "$3.50" in sections["Declined orders"]
    assert all(words in sections["For the outside carrier"] for words in ("25% of the order", "$5.00"))
    assert all(words in sections["Energy and CO2"] for words in ("22 kWh", "11 kg", "0.5 kg per kWh", "assumed"))
    assert page.inner_text(".total").endswith("of 3 delivered")

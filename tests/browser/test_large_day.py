"""A day with too many customers to show all at once."""

import pytest
from playwright.sync_api import expect

from coroute.formats import parse_plan, parse_scenario

pytestmark = pytest.mark.browser

ROWS, COLUMNS, SERVED = 35, 50, 36


def street(row):
    """A van serves its row's first customers, but for one whom its drone serves."""
    depot = {"x": 0, "y": 0}
    doors = [{"x": x, "y": row, "visits": [{"id": f"{row}-{x}"}]} for x in range(1, SERVED)]
    sortie = {"helper": "quad", "launch_stop": 35, "recover_stop": 35, "visits": [{"id": f"{row}-{SERVED}"}]}
    return {"vehicle": "van", "unit": row, "stops": [depot, *doors, depot], "sorties": [sortie]}


def test_details_come_with_zooming_paging_and_scrolling(server, visit):
    homes = [(row, x) for row in range(1, ROWS + 1) for x in range(1, COLUMNS + 1)]
    scenario = parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "count": ROWS, "start": "yard", "carries": {"quad": 1}}],
            "helpers": [{"id": "quad", "kind": "drone"}],
            "customers": [{"id": f"{row}-{x}", "x": x, "y": row, "prize": 1} for row, x in homes],
        }
    )
    planner = visit(server, scenario, parse_plan({"routes": [street(row) for row in range(1, ROWS + 1)]}))
    flights, stops = planner.map.locator("path.drone"), planner.page.locator("table[aria-label='Stop list']")

    expect(planner.map.locator("path.route")).to_have_count(ROWS)
    expect(flights).to_have_count(0)
    planner.in_map("void map.fitBounds([[10, 30], [14, 40]], {animate: false})")
    expect(planner.map.get_by_text("Zoom in, or choose a route")).to_be_hidden()
    assert 5 <= flights.count() < ROWS

    expect(stops).to_contain_text("2-36")
    planner.choose("Routes shown", "van 34 to van 35 (page 4 of 4)")
    expect(stops).to_contain_text("35-36")
    expect(stops).not_to_contain_text("2-36")

    declined = planner.page.locator("table[aria-label=Declined] tbody tr")
    expect(declined).to_have_count(400)
    declined.last.scroll_into_view_if_needed()
    expect(declined).to_have_count(ROWS * (COLUMNS - SERVED))

from urllib.parse import parse_qs, urlsplit

from streamlit.testing.v1 import AppTest

import coroute
from coroute.formats import parse_plan, parse_scenario


def page():
    import streamlit as st

    from dashboard.exchange import exports_panel
    from dashboard.playback import show_playback

    show_playback(*st.session_state["day"])
    exports_panel(*st.session_state["day"])


def day(x):
    scenario = parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", "end": None}],
            "customers": [{"id": "shop", "x": x, "y": 1}],
        }
    )
    stops = [{"x": 0, "y": 0}, {"x": x, "y": 1, "visits": [{"id": "shop"}]}]
    return scenario, coroute.check(scenario, parse_plan({"routes": [{"vehicle": "van", "stops": stops}]}))


def run(app, x):
    app.session_state["day"] = day(x)
    return app.run()


def test_a_rerun_sends_only_a_short_address_which_changes_with_the_plan():
    app = AppTest.from_function(page, default_timeout=120)
    first, again, moved = (run(app, x).get("iframe")[0].proto.src for x in (1, 1, 2))
    assert first == again != moved
    assert set(parse_qs(urlsplit(first).query)) == {"scene", "scenery"}


def test_exports_that_the_plan_cannot_give_are_switched_off():
    buttons = run(AppTest.from_function(page, default_timeout=120), 1).download_button
    assert {each.label for each in buttons if not each.disabled} == {"Driver sheets", "Report", "Excel", "CSV"}

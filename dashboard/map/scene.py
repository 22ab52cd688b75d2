"""What a map shows at one moment. The large layers are named by URL, so a new selection sends only this."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import streamlit as st

from coroute.drawing import LOOKS
from dashboard.map.city import city_layer
from dashboard.map.events import apply_events
from dashboard.map.frame import show_frame
from dashboard.map.layers import places_layer, plan_layer
from dashboard.map.legend import legend
from dashboard.map.sketch import locator
from dashboard.results.hand_overs import journey
from dashboard.session import Desk, Reading, Selection, catch_up
from dashboard.shelf import Parcel, publish

_KEY = "map"


def show_map(desk: Desk, reading: Reading | None, *, solving: bool) -> None:
    stages = journey(reading, desk.selection) if reading else []
    scene = scene_of(desk, reading) | {
        "tools": _tools(desk),
        "selected": asdict(desk.selection),
        "journey": [{"route": each.route, "stops": each.stops, "sortie": each.sortie} for each in stages],
        "hand_edits": not desk.document.out_of_date,
        "best_so_far": f"/coroute/best/{desk.document.id}" if solving else None,
    }
    show_frame(publish(Parcel.of(scene)), on_streets=desk.scenario.map.kind == "streets", key=_KEY, on_change=catch_up)
    desk.watch(
        _KEY, st.session_state.setdefault(_KEY, {}), lambda now, _before: apply_events(desk, now.get("events", []))
    )


def _tools(desk: Desk) -> list[str]:
    kind = desk.scenario.map.kind
    if kind == "matrix":
        return ["pick", "area"]
    topical = {"shipment": "shipments", "hub": "hand_overs", "access": "zones", "closure": "traffic"}
    topical |= {"road": "traffic"} if kind == "streets" else {}
    return ["pick", "customer", "depot", "area", "zone", *(tool for tool in topical if topical[tool] in desk.topics)]


def show_side_by_side(desk: Desk, plans: Mapping[str, Reading]) -> None:
    """Maps that pan and zoom together, each under its Markdown title."""
    grid = st.grid(len(plans), min_column_width=320, key="beside")
    for index, (title, reading) in enumerate(plans.items()):
        with grid.container(gap="xxsmall"):
            st.markdown(title)
            scene = scene_of(desk, reading)
            scene |= {"view": f"{scene['view']}-beside", "look_at": None}
            show_frame(publish(Parcel.of(scene)), on_streets=desk.scenario.map.kind == "streets", key=f"beside-{index}")


def scene_of(desk: Desk, reading: Reading | None) -> dict[str, Any]:
    scenario, city = desk.scenario, city_layer(desk.scenario.map)
    tiles = desk.tiles_url if desk.online_tiles and scenario.map.kind == "streets" else None
    look_at = None
    if desk.look_at:
        token, spot = desk.look_at
        look_at = {"token": token, "point": spot and locator(scenario.map)(spot)}
    return {
        "view": f"{desk.document.id}-{scenario.map.kind}",
        "backdrop": city.backdrop and publish(city.backdrop),
        "tiles": tiles,
        "credit": "© OpenStreetMap contributors" if tiles else city.credit,
        "note": city.note,
        "scale": scenario.distance_unit if scenario.map.kind == "streets" else None,
        "places": publish(places_layer(scenario, city.bounds)),
        "plan": reading and publish(plan_layer(reading)),
        "stale": desk.document.out_of_date,
        "looks": {mode: {"colour": look.colour, "dash": look.dash_array} for mode, look in LOOKS.items()},
        "legend": legend(scenario, reading),
        "tools": [],
        "selected": asdict(Selection()),
        "look_at": look_at,
        "handled": desk.last_map_event,
    }

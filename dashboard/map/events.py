"""Applies what the planner did on the map. static/gestures.js sends these events."""

from typing import Any

from coroute.model.places import Spot
from dashboard.editors import hand, rows
from dashboard.editors.layout import changes
from dashboard.editors.specs import ROADS
from dashboard.session import Desk, Selection


def apply_events(desk: Desk, events: list[dict[str, Any]]) -> None:
    """The browser repeats an event until a scene acknowledges it, so those already seen are passed over."""
    for event in events:
        if event["serial"] > desk.last_map_event:
            desk.last_map_event = event["serial"]
            with desk.working():
                _apply(desk, event)


def _apply(desk: Desk, event: dict[str, Any]) -> None:
    spot = Spot(round(event.get("x", 0), 6), round(event.get("y", 0), 6))
    match event["type"]:
        case "select" if event["part"] or event["helper"]:
            desk.select(Selection(part=event["part"] and tuple(event["part"]), helper=event["helper"]))
        case "select":
            desk.select(Selection(tuple(event["customers"]), event["depot"], route=event["route"], stop=event["stop"]))
        case "add_customer":
            rows.add_customer(desk, spot)
        case "add_shipment":
            rows.add_shipment(desk, Spot(round(event["pickup"]["x"], 6), round(event["pickup"]["y"], 6)), spot)
        case "move_end":
            rows.move_end(desk, event["id"], event["end"], spot)
        case "add_depot":
            rows.add_depot(desk, spot)
        case "add_hub":
            changes.add_hub(desk, spot)
        case "add_road":
            changes.close_road(desk, spot)
        case "add_zone":
            changes.add_area(desk, event["table"], [[round(x, 6), round(y, 6)] for x, y in event["corners"]])
        case "move_customer":
            rows.move(desk, "customers", event["id"], spot)
        case "move_depot":
            rows.move(desk, "depots", event["id"], spot)
        case "move_hub":
            rows.move(desk, "hubs", event["id"], spot)
        case "move_road":
            rows.move(desk, ROADS, event["id"], spot)
        case "move_corner":
            rows.move_corner(desk, event["table"], event["id"], event["corner"], spot)
        case "move_stop":
            hand.move_meeting_point(desk, event["route"], event["stop"], spot)
        case "delete":
            rows.delete_selected(desk)
        case "undo":
            desk.undo()
        case "redo":
            desk.redo()

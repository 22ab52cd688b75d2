"""The map on which the planner edits: a fixed folium map, and scenes that the browser draws on it."""

from dashboard.map import frame, live
from dashboard.map.scene import show_map, show_side_by_side

ROUTES = [*frame.ROUTES, live.ROUTE]

__all__ = ["ROUTES", "show_map", "show_side_by_side"]

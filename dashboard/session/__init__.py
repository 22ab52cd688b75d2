"""What one browser tab is working on."""

from dashboard.session.desk import Cell, Desk, Draft, action, catch_up, current_desk
from dashboard.session.reading import Reading, Service, read_plan
from dashboard.session.selection import Selection

__all__ = [
    "Cell",
    "Desk",
    "Draft",
    "Reading",
    "Selection",
    "Service",
    "action",
    "catch_up",
    "current_desk",
    "read_plan",
]

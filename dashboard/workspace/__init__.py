"""The planner's scenarios, and the streets that they need."""

from dashboard.workspace.menu import show_workspace_menu
from dashboard.workspace.new import new_scenario_dialog
from dashboard.workspace.opening import open_desk
from dashboard.workspace.streets import load_streets, show_missing_streets, show_street_swap, show_swap_progress

__all__ = [
    "load_streets",
    "new_scenario_dialog",
    "open_desk",
    "show_missing_streets",
    "show_street_swap",
    "show_swap_progress",
    "show_workspace_menu",
]

"""A running solve. The browser asks how it is going, so the page runs again only when it ends.

A fragment on a timer would race with the planner's edits, and Streamlit then loses parts of the page.
"""

from dashboard.progress.status import ROUTE
from dashboard.progress.view import show_progress

__all__ = ["ROUTE", "show_progress"]

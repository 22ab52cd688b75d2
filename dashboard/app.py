"""The Streamlit script. `server.py` serves it."""

from dashboard.page import show_page

show_page()

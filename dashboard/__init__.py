"""The Streamlit dashboard. Calls `coroute` only, and holds no planning logic."""

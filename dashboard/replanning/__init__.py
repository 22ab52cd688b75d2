"""The "Replan" entry of the "What if" view."""

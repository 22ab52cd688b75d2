"""Everything that talks to a server: OpenStreetMap's Overpass for streets, and Nominatim for addresses."""

USER_AGENT = "Coroute delivery planner"

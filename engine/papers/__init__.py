"""The heuristics of the papers that Coroute is compared with. The search uses none of this."""

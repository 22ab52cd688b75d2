"""The rules that a timed plan must keep: of a route and each of its parts, and of the plan as a whole."""

"""The rules that a timed plan must keep: of one route, of its sorties, and of the plan as a whole."""

"""Coroute beside its peers on the classic sets: each solver on one thread, for the same time."""

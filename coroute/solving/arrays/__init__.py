"""A scenario as the arrays of the engine."""

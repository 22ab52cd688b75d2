"""From a scenario to the arrays of the engine, and from its routes to a checked plan."""

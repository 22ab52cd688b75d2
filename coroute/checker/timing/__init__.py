"""Times a route: measures its legs, orders the driver's tasks, and solves the constraints between its moments."""

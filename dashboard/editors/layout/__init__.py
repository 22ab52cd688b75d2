"""What the planner lays on the streets: hubs, zones, closures and the day's speeds."""

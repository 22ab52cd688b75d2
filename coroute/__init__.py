"""Plan city deliveries in which vans, drones, robots, walkers and customers work together."""

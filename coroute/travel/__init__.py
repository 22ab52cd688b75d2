"""Travel on the map of a scenario: streets, a plane or a matrix."""

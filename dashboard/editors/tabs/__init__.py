"""The tabs under the map in which the scenario is edited."""

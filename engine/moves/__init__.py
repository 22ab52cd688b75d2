"""The parts of one iteration: ruin, reconnect, recreate and relocate."""

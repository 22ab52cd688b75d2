"""The search: arrays in, routes out. Knows no maps, files or user interface."""

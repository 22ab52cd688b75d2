"""Shortest paths on a network: contraction hierarchies in numba."""

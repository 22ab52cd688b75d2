"""Street networks: load, compile to arrays, snap, and find shortest paths. Knows no engine."""

"""How large a map may be. `coroute.limits` lists these with all the others."""

LARGEST_KM2 = 3_000
MOST_GRAPH_MIB = 2_048
MOST_GRAPH_RECORDS = 5_000_000

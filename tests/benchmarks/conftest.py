import pytest

# A small van (100 a day, 1 a unit) takes one parcel and a lorry (50, 2.5) two. The best plan sends the van to the far
# customer, 100 + 200, and the lorry to the two near ones, 50 + 2.5 × 12: 380 in all.
MIXED_FLEET = """NAME: mixed
TYPE: HFVRP
DIMENSION: 4
VEHICLES: 2
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4
4 -100 0
DEMAND_SECTION
1 0
2 1
3 1
4 1
CAPACITY_SECTION
1 1
2 2
VEHICLES_FIXED_COST_SECTION
1 10000
2 5000
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 100
2 250
DEPOT_SECTION
1
EOF
"""

# The near depot's van could serve both in 12, but would be out for 40 minutes. So it takes the first, 6, and the other
# depot's van the second, 20.
TWO_DEPOTS = """NAME: depots
TYPE: MDVRPTW
DIMENSION: 4
VEHICLES: 2
CAPACITY: 10
VEHICLES_MAX_DURATION: 30
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 14
3 3 0
4 3 4
DEMAND_SECTION
1 0
2 0
3 1
4 1
SERVICE_TIME_SECTION
1 0
2 0
3 2
4 2
TIME_WINDOW_SECTION
1 0 100
2 0 100
3 10 20
4 50 60
VEHICLES_DEPOT_SECTION
1 1
2 2
DEPOT_SECTION
1
2
EOF
"""


@pytest.fixture
def data(tmp_path):
    """A folder for --data, with one case worked by hand in each of two sets."""
    for family, text, best in (("hfvrp", MIXED_FLEET, 380), ("mdvrptw", TWO_DEPOTS, 26)):
        (tmp_path / family).mkdir()
        (tmp_path / family / "tiny.vrp").write_text(text)
        (tmp_path / family / "best.csv").write_text(f"instance,value,optimal\ntiny,{best},yes\n")
    return tmp_path

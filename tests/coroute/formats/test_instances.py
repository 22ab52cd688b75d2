import pytest

from coroute import InputError
from coroute.formats import read_scenario

CVRP = """NAME : tiny
COMMENT : "GEOFF's: made up"
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 0
3 3 4.5
DEMAND_SECTION
1 0
2 4
3 7
DEPOT_SECTION
1
-1
EOF
"""
WINDOWS = "TIME_WINDOW_SECTION\n1 0 100\n2 10 20\n3 30 40\n"
SOLOMON = """T101

VEHICLE
NUMBER     CAPACITY
  2         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      40         50          0          0       1236          0
    1      45.5       68         10        912        967         90
"""


def read(text):
    return read_scenario(text.encode(), "tiny.vrp")


def variant(kind, headers="", sections=""):
    return CVRP.replace("TYPE : CVRP\n", f"TYPE : {kind}\n{headers}").replace("DEPOT_S", f"{sections}DEPOT_S")


def test_a_header_that_contradicts_itself_is_refused():
    text = b"TYPE : TSP\nDIMENSION : 2\nDIMENSION : 1\nNODE_COORD_SECTION\n1 0 0\n"
    with pytest.raises(InputError, match="DIMENSION appears twice"):
        read_scenario(text, "tour.tsp")


def test_a_cvrp_has_node_numbers_as_ids_and_a_free_fleet():
    day = read(CVRP)
    assert [(each.id, each.x, each.y, each.demand) for each in day.customers] == [("2", 3, 0, 4), ("3", 3, 4.5, 7)]
    assert [(each.count, each.start, each.end, each.capacity) for each in day.vehicles] == [(2, "1", "1", 10)]
    assert (day.name, day.map.rounding) == ("tiny", "nearest")


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + CVRP.replace("\n", "\t\r\n"),
        CVRP.replace("\n", "\r"),
        CVRP.replace("2 4\n3 7", "3 7\n2 4"),
        CVRP.replace("CAPACITY : 10\n", "").replace("DEPOT_S", "capacity: 10\nDEPOT_S"),
        CVRP.replace("DEMAND_SECTION", "demand_section :").replace("EOF\n", ""),
    ],
    ids=["windows", "old mac", "rows out of order", "late header", "lower case"],
)
def test_untidy_files_give_the_same_scenario(text):
    assert read(text) == read(CVRP)


def test_windows_and_prizes_bring_their_own_rounding():
    day = read(variant("PCVRPTW", "VEHICLES : 1\nSERVICE_TIME : 5\n", WINDOWS + "PRIZE_SECTION\n1 0\n2 0\n3 8\n"))
    assert [(each.window, each.service_min, each.prize) for each in day.customers] == [
        ((10, 20), 5, 0),
        ((30, 40), 5, 8),
    ]
    assert (day.vehicles[0].count, day.vehicles[0].shift, day.map.rounding) == (1, (0, 100), "down_to_tenth")


def test_equal_vehicles_become_one_type_with_costs_in_whole_units():
    sections = "CAPACITY_SECTION\n1 5\n2 9\n3 5\nVEHICLES_FIXED_COST_SECTION\n1 250\n2 400\n3 250\n"
    day = read(variant("HFVRP", "VEHICLES : 3\n", sections).replace("CAPACITY : 10\n", ""))
    fleet = [(each.count, each.capacity, each.fixed_cost, each.cost_per_km) for each in day.vehicles]
    assert (fleet, day.map.rounding) == ([(2, 5, 2.5, 1), (1, 9, 4, 1)], None)


def test_each_vehicle_keeps_its_depot_and_that_depots_hours():
    text = variant(
        "MDVRPTW", "VEHICLES : 2\nVEHICLES_MAX_DURATION : 50\n", WINDOWS + "VEHICLES_DEPOT_SECTION\n1 1\n2 2\n"
    )
    day = read(text.replace("1\n-1", "1\n2\n-1"))
    fleet = [(each.start, each.shift, each.max_route_min) for each in day.vehicles]
    assert (fleet, day.map.rounding) == ([("1", (0, 100), 50), ("2", (10, 20), 50)], "thousandth")


def test_reloads_have_no_limit_unless_one_is_given_and_release_times_make_orders_ready():
    sections = "RELEASE_TIME_SECTION\n1 0\n2 0\n3 25\nVEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2\n3 1\n"
    day = read(variant("MTVRPTWR", sections=WINDOWS + sections))
    assert [(each.count, each.max_reloads, each.reload_at) for each in day.vehicles] == [(2, None, ["1"]), (1, 0, [])]
    assert ([each.ready for each in day.customers], day.map.rounding) == ([0, 25], "down_to_tenth")
    assert read(variant("MTVRP")).vehicles[0].max_reloads is None
    assert read(variant("CVRP", "VEHICLES_MAX_RELOADS : 2\n")).vehicles[0].max_reloads == 2
    assert read(CVRP).vehicles[0].max_reloads == 0


def test_solomon_counts_from_zero_and_keeps_decimals():
    day = read(SOLOMON)
    assert [(each.id, each.x, each.window, each.service_min) for each in day.customers] == [("1", 45.5, (912, 967), 90)]
    assert [(each.count, each.start, each.capacity, each.shift) for each in day.vehicles] == [(2, "0", 50, (0, 1236))]


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "99 1 2 3 1 99\n4 5 2 4 99 6 3 5 6 99"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
    ],
)
def test_an_explicit_tour_is_a_matrix_with_one_vehicle(layout, weights):
    headers = f"TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    day = read(f"{headers}EDGE_WEIGHT_SECTION\n{weights}\nEOF")
    assert day.map.matrix.km == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert (day.vehicles[0].count, day.depots[0].at) == (1, "1")


# From (0, 0) to (3, 4.5) is 5.41. A degree of latitude is 111.3 km, and TSPLIB rounds up.
@pytest.mark.parametrize(("kind", "node", "km"), [("CEIL_2D", 2, 6), ("ATT", 2, 2), ("GEO", 1, 334)])
def test_tsplibs_other_distances(kind, node, km):
    assert read(CVRP.replace("EUC_2D", kind)).map.matrix.km[0][node] == km


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (variant("VRPB"), 'TYPE "VRPB" are not supported yet'),
        (variant("CVRP", sections="BACKHAUL_SECTION\n1 0\n"), "BACKHAUL_SECTION is not supported yet"),
        (variant("CVRP", "VEHICLES_COLOUR : 2\n"), "VEHICLES_COLOUR is not supported yet"),
        (variant("MTVRP", sections="VEHICLES_RELOAD_DEPOT_SECTION\n1 2\n"), "names node 2, which is not a depot"),
        (variant("MTVRP", "VEHICLES_MAX_RELOADS : 1.5\n"), "a whole number"),
        (CVRP.replace("EUC_2D", "MAN_2D"), '"MAN_2D" is not supported yet'),
        (CVRP.replace("3 3 4.5\n", ""), "DIMENSION is 3, but NODE_COORD_SECTION has 2 rows"),
        (CVRP.split("DEMAND")[0], "no DEMAND_SECTION"),
        (CVRP.replace("3 7\n", ""), "DEMAND_SECTION has no row 3"),
        (CVRP.replace("3 7\n", "2 7\n"), "that number is repeated"),
        (CVRP.replace("4.5", "4,5"), 'the row that starts with 3: "4,5" is not a number'),
        (CVRP.replace("2 4\n", "2 -4\n"), '(id "2"): It must be at least 0'),
        (CVRP.replace("1\n-1", "9\n-1"), "names node 9"),
        (CVRP.replace("1\n-1", "1\n2\n-1"), "several depots"),
        (SOLOMON.replace("         90", ""), "expected 7 numbers"),
        ("Dear planner,\n", "neither a scenario in JSON"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_what_cannot_be_read_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=r"^tiny\.vrp") as caught:
        read(text)
    assert words in str(caught.value)

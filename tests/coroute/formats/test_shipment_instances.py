import pytest

from coroute import InputError
from coroute.formats import read_scenario

LI_LIM = """3\t20\t0
0 10 10 0 0 500 0 0 0
1 12 14.5 -7 60 90 5 2 0
2 13 10 7 20 40 9 0 1
"""
SARTORI = """NAME: tiny-n2
LOCATION: Nowhere
COMMENT: Made up
TYPE: PDPTW
SIZE: 3
DISTRIBUTION: random
DEPOT: central
ROUTE-TIME: 240
TIME-WINDOW: 60
CAPACITY: 30
NODES
0 41.1 2.1 0 0 240 0 0 0
1 41.2 2.2 8 0 60 5 0 2
2 41.3 2.3 -8 30 90 6 1 0
EDGES
0 1 2
3 0 4
5 6 0
EOF
"""


def read(text):
    return read_scenario(text.encode(), "tiny.txt")


def test_a_li_lim_shipment_has_its_pickups_number_and_fewest_vehicles_come_first():
    day = read(LI_LIM)
    (shipment,), (vehicle,) = day.shipments, day.vehicles
    ends = [(end.x, end.y, end.window, end.service_min) for end in day.ends]
    assert (shipment.id, shipment.demand, ends) == ("2", 7, [(13, 10, (20, 40), 9), (12, 14.5, (60, 90), 5)])
    assert (vehicle.count, vehicle.capacity, vehicle.start, vehicle.shift) == (3, 20, "0", (0, 500))
    assert (day.name, day.objective, day.map.rounding) == ("tiny", "vehicles", None)


def test_a_sartori_file_is_a_one_way_matrix_with_a_vehicle_for_each_shipment():
    day = read(SARTORI)
    (shipment,), (vehicle,) = day.shipments, day.vehicles
    assert (shipment.id, shipment.demand, shipment.pickup.at, shipment.delivery.at) == ("1", 8, "1", "2")
    assert day.map.matrix.km == day.map.matrix.minutes == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    assert (day.name, day.objective, vehicle.count, vehicle.capacity) == ("tiny-n2", "vehicles", 1, 30)
    assert read(SARTORI.replace("ROUTE-TIME: 240", "ROUTE-TIME: 200")).vehicles[0].shift == (0, 200)


@pytest.mark.parametrize("text", [LI_LIM, SARTORI], ids=["Li & Lim", "Sartori"])
def test_untidy_files_give_the_same_scenario(text):
    assert read("\ufeff\n" + text.replace("\n", " \t\r\n\r\n")) == read(text)
    assert read(text.removesuffix("EOF\n").rstrip()) == read(text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LI_LIM.rpartition("2 13")[0], "node 1 names node 2, which the file does not have"),
        (LI_LIM.replace("9 0 1", "9 1 0"), "node 1 names node 2, which does not name it in return"),
        (LI_LIM.replace("5 2 0", "5 0 0"), "node 1 must name either its pickup or its delivery"),
        (LI_LIM.replace("-7", "-6"), "must add up to 0"),
        (LI_LIM.replace("9 0 1", "9 0"), "expected 9 numbers"),
        (LI_LIM.replace("14.5", "14,5"), '"14,5" is not a number'),
        (LI_LIM.replace("0 10 10", "3 10 10"), "no node 0"),
        (LI_LIM + "2 13 10 7 20 40 9 0 1\n", "repeated"),
        (SARTORI.partition("EDGES")[0], "Is the file cut short?"),
        (SARTORI.replace("5 6 0\n", ""), "has 6 numbers, but 3 nodes need 9"),
        (SARTORI.replace("SIZE: 3", "SIZE: 5"), "SIZE is 5, but the NODES table has 3 rows"),
        (SARTORI.replace("CAPACITY: 30\n", ""), "needs the header CAPACITY"),
        (SARTORI.replace("CAPACITY:", "CAPACITY"), "is not a header"),
        (SARTORI.replace("LOCATION", "SIZE"), "appears twice"),
        (SARTORI.replace("LOCATION", "RIDE-TIME"), "RIDE-TIME is not supported yet"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_what_cannot_be_read_is_refused_by_name(text, words):
    with pytest.raises(InputError, match=r"^tiny\.txt") as caught:
        read(text)
    assert words in str(caught.value)

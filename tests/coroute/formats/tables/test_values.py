from dataclasses import replace

import pytest

from coroute.errors import InputError
from coroute.formats import tables
from coroute.model.places import Map


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("window", "9:00-12:00", "window", (540, 720)),
        ("window", "9 AM to 5:30 p.m.", "window", (540, 1050)),
        ("window", "9-12", "window", (540, 720)),
        ("window", "1-3 pm", "window", (780, 900)),
        ("window", "11-1pm", "window", (660, 780)),
        ("window", "12 AM - 12 PM", "window", (0, 720)),
        ("window", "9.30 - 14h15", "window", (570, 855)),
        ("window", "0900-1200", "window", (540, 720)),
        ("window", "900-1700", "window", (540, 1020)),
        ("window", "540-720", "window", (540, 720)),
        ("window", "22:00-00:00", "window", (1320, 1440)),
        ("window", "before noon", "window", (0, 720)),
        ("window", "after 2pm", "window", (840, 1440)),
        ("window", "any time", "window", None),
        ("earliest", "0.375", "window", (540, 1440)),
        ("latest", "2025-03-03T17:00:00", "window", (0, 1020)),
        ("latest", "3/3/2025 5:00 PM", "window", (0, 1020)),
        ("service", "0:05", "service_min", 5),
        ("service", "00:02:30", "service_min", 2.5),
        ("service", "90 s", "service_min", 1.5),
        ("Service time (sec)", "300", "service_min", 5),
        ("duration_hours", "0.25", "service_min", 15),
        ("Max walk (km)", "0.3", "max_walk_m", 300),
        ("walk", "1000 ft", "max_walk_m", 304.8),
        ("walk", "no limit", "max_walk_m", None),
        ("weight", "1 234,5 kg", "demand", 1234.5),
        ("weight", "0,250", "demand", 0.25),
        ("weight", "1.5E+2", "demand", 150),
        ("prize", "$1,250.50", "prize", 1250.5),
        ("served by", "Van; quad", "served_by", ["van", "quad"]),
        ("name", "<b>`${x}`{{x}} *a* =1+1", "name", "<b>`${x}`{{x}} *a* =1+1"),
        ("name", "NA", "name", "NA"),
    ],
)
def test_a_cell_is_read_as_its_writer_meant(read_cell, header, cell, field, value):
    assert getattr(read_cell(header, cell).orders[2], field) == value


@pytest.mark.parametrize(
    "cell",
    [
        "40.75,-73.98",
        "(40.75 -73.98)",
        "40,75; -73,98",
        "40,75,-73,98",
        "73.98 W, 40.75 N",
        "40°45'00\"N 73°58'48\"W",
        "POINT (-73.98 40.75)",
        "geo:40.75,-73.98",
    ],
)
def test_both_coordinates_in_one_cell(read, cell):
    customer = read(f"name\tcoordinates\nAnn\t{cell}").orders[2]
    assert (customer.lat, customer.lon) == pytest.approx((40.75, -73.98))


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("window", "14:00-09:00", "ends at 09:00, before it starts at 14:00"),
        ("window", "900-1200", "could be 09:00 or minutes after midnight"),
        ("window", "9:00", "not one window"),
        ("window", "9-11, 10-16", "without overlap"),
        ("from", "9:75", "not a time"),
        ("from", "2025-03-03T09:00:00Z", "time zone"),
        ("service", "5:00", "hours or minutes"),
        ("walk", "5 min", "not a unit for this column"),
        ("load", "-2", "negative"),
        ("load", "NaN", "not a number"),
        ("load", "#REF!", "not a number"),
        ("load", "1,2,3", "not a number"),
        ("load", "2k", "not a plain number"),
        ("served by", "bike", 'no "bike"'),
    ],
)
def test_a_doubtful_cell_is_named_by_row_and_column(read_cell, header, cell, cause):
    reading = read_cell(header, cell)
    [problem] = reading.problems
    assert (problem.row, problem.column, reading.orders) == (2, header, {})
    assert cause in problem.message


def test_bad_rows_are_named_and_the_good_ones_are_kept(read):
    reading = read(
        "Monday\n\nid,name,lat,lon,load\n"
        "a,Good,40.75,-73.98,1 kg\n"
        "b,Swapped,-73.98,40.75,1 kg\n"
        "a,Repeated,40.75,-73.98,1 kg\n"
        "c,Unsigned,40.75,73.98,1 kg\n"
        "d,Lee, Ann,40.75,-73.98,1 kg\n"
        "e,Half,40.75,,1 kg\n"
        "f,Pounds,40.75,-73.98,3 lb\n"
        "g,Total,40.75,-73.98,2\n"
        "h,Abroad,45.81,15.98,2\n"
    )
    assert {row: customer.id for row, customer in reading.orders.items()} == {4: "a", 11: "g"}
    expected = [
        (5, "lat and lon", "far outside Manhattan. The two look swapped"),
        (6, "id", "repeated from row 4"),
        (7, "lat and lon", "longitude seems to have the wrong sign"),
        (8, "F", "6 cells"),
        (9, "lon", "missing"),
        (10, "load", "not in kg"),
        (12, "lat and lon", "They lie in Zagreb"),
    ]
    for problem, (row, column, cause) in zip(reading.problems, expected, strict=True):
        assert (problem.row, problem.column) == (row, column)
        assert cause in problem.message


def test_a_number_is_not_guessed_when_nothing_shows_the_decimal_mark(read):
    plane = tables.Target(Map(plane=True), "the plane", None, frozenset())
    [problem] = read("x;y;load\n1;2;1,200", plane).problems
    assert "could be 1200" in problem.message


def test_whatever_is_assumed_or_left_out_is_said(read):
    reading = read("lat,lon,load,Phone,walk (km)\n40.75,-73.98,,555,0.1\n40.66,-73.98,2,,0.2\nTotal,,2,,")
    assert reading.unused == ["Phone"]
    assert reading.notes == [
        "Rows 2, 3: no id is given, so one is made up, like c1.",
        "Row 2: no load is given, so it is 1.",
        "Rows 2, 3: column walk (km) is converted from km to metres.",
        "Row 3: outside the map of Manhattan, where vehicles may not reach.",
        "Row 4: a totals row, and so not a customer.",
    ]


def test_added_customers_keep_clear_of_the_ids_in_use(read, manhattan):
    reading = read("id,lat,lon\n,40.75,-73.98\nc2,40.75,-73.98\nc1,40.75,-73.98", replace(manhattan, taken_ids={"c1"}))
    assert [customer.id for customer in reading.orders.values()] == ["c3", "c2"]
    assert "already has" in reading.problems[0].message


def test_names_and_addresses_are_joined_from_their_parts(read):
    customer = read("First name,Last name,Street,City,lat,lon\nAnn,Lee,1 Main St,New York,40.75,-73.98").orders[2]
    assert (customer.name, customer.address) == ("Ann Lee", "1 Main St, New York")


def test_a_guess_can_be_corrected_but_two_columns_cannot_share_a_number(manhattan):
    table = tables.read_table(b"lat,lon,qty,weight\n40.75,-73.98,2,30", "orders.csv")
    assert tables.guess_columns(table, manhattan) == ["lat", "lon", "demand", "loads"]
    assert tables.read_orders(table, ["lat", "lon", None, "demand"], manhattan).orders[2].demand == 30
    with pytest.raises(InputError, match="qty and weight are each read as Load"):
        tables.read_orders(table, ["lat", "lon", "demand", "demand"], manhattan)

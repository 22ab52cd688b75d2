"""Files as people save them give the same customers as a clean one."""

import io
import re
import unicodedata
from datetime import datetime, time, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from coroute.errors import InputError
from coroute.formats import tables
from coroute.model.places import Customer, Map

CLEAN = (
    "id,name,lat,lon,demand,service_min,window_start,window_end\n"
    "007,Café Müller,40.7484,-73.9857,2.5,3,09:00,12:00\n"
    "012,José's Deli,40.754,-73.9818,1200,5,13:30,17:00\n"
)
CUSTOMERS = [
    Customer(id="007", name="Café Müller", lat=40.7484, lon=-73.9857, demand=2.5, service_min=3, window=(540, 720)),
    Customer(id="012", name="José's Deli", lat=40.754, lon=-73.9818, demand=1200, service_min=5, window=(810, 1020)),
]
HEADER, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
UNTIDY = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "one stray byte": CLEAN.encode().replace("sé".encode(), b"s\xe9").replace(b"Deli", "\u200bDeli".encode()),
    "separate accents": unicodedata.normalize("NFD", CLEAN),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "all quoted": re.sub(r"[^,\n]+", r'"\g<0>"', CLEAN),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1200", "1.200"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "separator hint": "sep=;\r\n" + EUROPEAN,
    "titles": "Orders, Monday, north\nCustomer:;ACME\n\n" + EUROPEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n  \n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "totals": CLEAN + "Total,,,,1202.5,8,,\n",
    "two files joined": CLEAN.replace("012", HEADER + "\n012"),
    "capitals": HEADER.upper() + "\n" + BODY,
    "everyday names": "Order #,Customer Name,Latitude,Lng,Weight (kg),Stop time [min],From,Until\n" + BODY,
    "abbreviations": "Cust. No.,Client,Y,X,Qty,Svc,twStart,twEnd\n" + BODY,
    "a row of units": HEADER + "\n,,deg,deg,kg,min,,\n" + BODY,
    "one cell for both coordinates": re.sub(r"(40\.\d+),(-73\.\d+)", r'"\1, \2"', CLEAN).replace("lat,lon", "GPS"),
    "one cell for the window": re.sub(r"(:\d\d),", r"\1 – ", CLEAN).replace("window_start,window_end", "Time window"),
    "coordinates under foreign names": CLEAN.replace("lat,lon", "Plotis,Ilguma"),
}


@pytest.mark.parametrize("content", UNTIDY.values(), ids=UNTIDY)
def test_an_untidy_file_gives_the_same_customers(read, content):
    reading = read(content)
    assert (list(reading.orders.values()), reading.problems) == (CUSTOMERS, [])


@pytest.mark.parametrize(
    ("names", "encoding", "near"),
    [
        (["Črnomerec", "Pekara Đurđa", "Šestine"], "cp1250", (15.98, 45.81)),
        (["Müller", "Straße"], "cp1252", (15.98, 45.81)),
        (["北京", "王府井书店"], "gbk", (116.39, 39.91)),
        (["北京烤鸭店", "王府井书店"], "gbk", None),
        (["Иван Петров", "Аптека"], "cp1251", None),
        (["さくら商店", "ラーメン屋"], "cp932", None),
        (["Crème brûlée", "Señor Peña"], "cp1252", None),
        (["José"], "cp1252", (116.39, 39.91)),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_named(read, names, encoding, near):
    text = "name,lat,lon\n" + "".join(f"{name},40.75,-73.98\n" for name in names)
    reading = read(text.encode(encoding), near=near)
    assert [customer.name for customer in reading.orders.values()] == names
    assert "encoding was guessed" in reading.notes[0]


def test_the_planner_can_overrule_the_encoding(read):
    reading = read("name,lat,lon\nČrnomerec,40.75,-73.98".encode("cp1250"), encoding="cp1250")
    assert reading.orders[2].name == "Črnomerec"


def workbook(rows, prepare=lambda book, sheet: None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    prepare(book, book.active)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_workbook_with_a_cover_sheet_and_its_own_times_and_padded_ids(read):
    def prepare(book, sheet):
        sheet["A4"].number_format = "000"
        sheet["A1000000"].number_format = "0"
        book.create_sheet("Cover", 0)["A1"] = "Orders for Monday"

    rows = [
        ["Monday"],
        [],
        HEADER.split(","),
        [7, "Café Müller", 40.7484, -73.9857, 2.5, time(0, 3), time(9), 0.5],
        ["012", "José's Deli", "40,754", -73.9818, 1200, 5, datetime(2025, 3, 3, 13, 30), timedelta(hours=17)],
    ]
    reading = read(workbook(rows, prepare))
    assert reading.orders == {4: CUSTOMERS[0], 5: CUSTOMERS[1]}
    assert 'Read the sheet "Sheet", and not: Cover.' in reading.notes


def test_a_workbook_number_with_three_decimals_is_not_taken_for_thousands(read):
    assert read(workbook([["lat", "lon", "kg"], ["40,75", "-73,98", 1.125]])).orders[2].demand == 1.125


def test_a_formula_without_a_value_is_a_problem_and_not_an_empty_cell(read):
    [problem] = read(workbook([["lat", "lon", "load"], [40.75, -73.98, "=2*3"]])).problems
    assert str(problem).startswith('row 2, column load: "=2*3" is not a number')


def test_a_merged_cell_counts_for_each_of_its_rows(read):
    rows = [["lat", "lon", "window"], [40.75, -73.98, "9-12"], [40.76, -73.98]]
    assert read(workbook(rows, lambda _, sheet: sheet.merge_cells("C2:C3"))).orders[3].window == (540, 720)


def test_a_file_without_a_header_loses_no_row(read):
    assert [(each.lat, each.lon) for each in read(BODY).orders.values()] == [(40.7484, -73.9857), (40.754, -73.9818)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (HEADER, "no customers"),
        ("name,load\nAnn,3", "does not say where the customers are.*It has: name, load"),
        (CLEAN.replace("Café", '"Café'), "row 2: a quotation mark opens"),
        ('{"customers": []}', "JSON"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old XLS"),
        (b"\x89PNG" + bytes(range(256)) * 2, "not a table"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"orders.csv.*{cause}"):
        read(content)


CELLS = st.one_of(
    st.sampled_from(["", "40.75", "-73.98", "1,200", "9:00", "Total", "1e99", "٣", "²", "9" * 400, "-", "0.5", "5 pm"]),
    st.text(st.characters(exclude_categories=["Cs"], exclude_characters='"\t\r\n'), max_size=6),
    st.text("0123456789.,:- apmh", max_size=8),
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.lists(CELLS, min_size=9, max_size=9), max_size=4))
def test_every_row_becomes_a_customer_a_problem_or_a_note(rows):
    text = "id\tlat\tlon\tload\tservice\tfrom\tto\twalk\tprize\n1\t40.7\t-74\n" + "\n".join(map("\t".join, rows))
    table = tables.read_table(text.encode(), "orders.tsv", encoding="utf-8")
    target = tables.Target(Map(city="manhattan"), "Manhattan", None, frozenset())
    reading = tables.read_orders(table, tables.guess_columns(table, target), target)
    totals = {row.number for row in table.rows if row.filled[0] == "Total"}
    bad = {problem.row for problem in reading.problems}
    assert not bad & set(reading.orders)
    assert bad | set(reading.orders) | totals == {row.number for row in table.rows}

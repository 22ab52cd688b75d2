import io
from datetime import time

import pytest
from openpyxl import Workbook

from coroute.errors import InputError
from coroute.formats.profiles import profile_csv, read_profile
from coroute.model.traffic import RUSH_HOUR

HALF_SPEED_PEAK = [(450, 0.5, 0.5, 0.5), (540, 1, 1, 1)]


def read(text):
    data = text if isinstance(text, bytes) else text.encode()
    return [(row.start, *row.shares) for row in read_profile(data, "speeds.csv")]


def test_a_written_profile_is_read_back():
    assert read_profile(profile_csv(RUSH_HOUR).encode(), "speeds.csv") == list(RUSH_HOUR)


@pytest.mark.parametrize(
    "text",
    [
        "time,speed,remark\n9:00 AM,1,calm\n7:30 AM,0.5,peak",
        "Our town\n\nFrom;To;Speed factor\r\n07:30;09:00;0,5\r\n",
        "Period\tMotorways\tMain roads\tLocal streets\n07:30-09:00\t50%\t50 %\t0.5",
        "start,speed (%)\n0730,50\n0900,100".encode("utf-16"),
    ],
)
def test_a_profile_is_read_as_people_write_it(text):
    assert read(text) == HALF_SPEED_PEAK


def test_a_workbook_is_read_and_a_class_without_a_column_is_as_usual():
    book, file = Workbook(), io.BytesIO()
    for row in (["From", "Highways"], [time(7, 30), 0.5]):
        book.active.append(row)
    book.save(file)
    assert read(file.getvalue()) == [(450, 0.5, 1, 1)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,speed\n07:00,45", 'row 2, column "speed": "45" is not a share of the usual speed'),
        ("from,speed\n07:00,2 km/h", '"2 km/h" is not a share'),
        ("from,speed\n07:00,\n08:00,1", "row 2.* the speed is missing"),
        ("from,speed\nsoon,1", 'row 2, column "from": "soon" is not a time of day'),
        ("from,to,speed\n07:00,09:00,0.5\n08:00,10:00,1", "rows 2 and 3: both give speeds for 08:00"),
        ("from,highways,lanes\n07:00,0.5,0.7", 'not clear what column "lanes" means'),
        ("id,lat,lon\na,1,2", "no row of column names"),
    ],
)
def test_a_fault_is_named_with_its_row_and_column(text, message):
    with pytest.raises(InputError, match=message):
        read(text)

"""The real OSMnx download code, against a mock server."""

import os
import threading

import pytest

from coroute import cities
from coroute.errors import InputError
from coroute.model.fleet import Vehicle
from coroute.model.places import Map, Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from tests.faults import PATIENCE_S, child, full_disk, posix_only
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town

BOX = Map(bbox=(15.99, 44.99, 16.01, 45.01))


def leftovers(home):
    return list((home / "maps").rglob("*"))


def test_a_place_is_downloaded_once_with_its_footways_and_water(osm, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    where, steps = Map(place="Gridville, Croatia"), []
    cities.download(where, on_progress=steps.append)
    asked = len(osm.requests)
    cities.download(where)
    assert len(osm.requests) == asked
    assert all("Coroute" in agent for _, agent in osm.requests)
    assert [step.fraction for step in steps] == sorted(step.fraction for step in steps)
    assert "Downloading the footways" in {step.step for step in steps}
    assert [path.name for path in tmp_path.iterdir()] == ["home"]  # OSMnx would leave ./cache
    assert (cities.list_cities()[-1].id, cities.list_cities()[-1].title) == ("gridville-croatia", "Gridville, Croatia")
    # From the middle to the north-east corner: 78.6 m and 111.2 m by road, or the diagonal path.
    ground, trip = ground_for(Scenario(map=where)), ([Spot(16.001, 45.001)], [Spot(16.002, 45.002)])
    assert ground.table(Vehicle(id="van", start="d"), *trip).km[0, 0] == pytest.approx(0.1898, abs=1e-3)
    assert ground.table("customer", *trip).km[0, 0] == pytest.approx(0.1362, abs=1e-3)
    assert (len(cities.backdrop(where).water), len(cities.backdrop(where).outline)) == (1, 1)


def test_one_refusal_is_waited_out_and_failed_scenery_is_left_out(osm):
    osm.answer = lambda request, good: 429 if len(osm.requests) == 1 else 500 if "natural" in request else good
    cities.download(BOX)
    assert cities.backdrop(BOX).streets["minor"]
    assert cities.backdrop(BOX).water == []


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda request, good: {"elements": []}, "no streets in that area"),
        (lambda request, good: {**good, "remark": "Query timed out"} if '"foot"' in request else good, "only part"),
        (lambda request, good: b'{"elements": [{"type": "no', "cut short"),
        (lambda request, good: 429, r"too busy \(HTTP 429\)"),
    ],
    ids=["empty", "partial", "cut short", "429"],
)
def test_a_bad_answer_is_explained_and_leaves_nothing(osm, home, answer, message):
    osm.answer = answer
    with pytest.raises(InputError, match=message):
        cities.download(BOX)
    assert not cities.is_available(BOX)
    assert leftovers(home) == []


def test_an_unknown_place_is_named(osm):
    osm.answer = lambda request, good: []
    with pytest.raises(InputError, match='knows no place "Atlantis"'):
        cities.download(Map(place="Atlantis"))


def test_silence_ends_at_the_deadline(osm, home):
    osm.answer = lambda request, good: None
    with pytest.raises(InputError, match="timed out after 3 s"):
        cities.download(BOX, deadline_s=3)
    assert leftovers(home) == []


def test_cancelling_a_second_download_keeps_the_first(osm, home):
    where = Map(place="Gridville")
    write_town(home / "maps" / "gridville" / "drive.graphml", BLOCK_NODES, ONE_WAY_BLOCK)
    before, cancel = leftovers(home), threading.Event()
    osm.answer = lambda request, good: cancel.set()
    with pytest.raises(InputError, match="cancelled"):
        cities.download(where, again=True, cancel=cancel)
    assert leftovers(home) == before


def test_offline_no_server_is_contacted(osm, monkeypatch):
    monkeypatch.setenv("COROUTE_OFFLINE", "1")
    with pytest.raises(InputError, match=r"Tempe are not on this machine.*COROUTE_OFFLINE"):
        cities.download(Map(city="tempe"))
    with pytest.raises(InputError, match="COROUTE_OFFLINE"):
        cities.look_up_address(BOX, "1 Road")
    assert osm.requests == []


def test_an_address_is_asked_for_once_within_the_map_and_after_a_pause(osm, monkeypatch):
    pauses = []
    monkeypatch.setattr("maps.download.nominatim.time.sleep", pauses.append)
    monkeypatch.setattr("maps.download.nominatim.PAUSE_S", 1000)
    for text in ("1 Road", " 1  road", "2 Road"):
        assert cities.look_up_address(BOX, text) == [("Gridville", 16.001, 45.001, "address")]
    assert len(osm.requests) == 2
    assert "viewbox=15.99,44.99,16.01,45.01" in osm.requests[0][0]
    assert "Coroute" in osm.requests[0][1]
    assert [pause > 0 for pause in pauses] == [False, True]


@pytest.mark.parametrize(
    ("answer", "message"), [(429, "is busy"), (b"<html>", "cannot be read"), ({}, "cannot be read")]
)
def test_a_failed_address_search_is_explained(osm, answer, message):
    osm.answer = lambda request, good: answer
    with pytest.raises(InputError, match=message):
        cities.look_up_address(BOX, "1 Road")


@posix_only
def test_a_killed_download_leaves_no_child_and_no_city_and_a_damaged_one_is_fetched_again(osm, home):
    osm.answer = lambda request, good: None if '"foot"' in request else good  # the streets are on disk by then
    with child("-m", "coroute", "maps", "download", "--bbox=15.99,44.99,16.01,45.01") as process:
        connection = osm.unanswered.get(timeout=PATIENCE_S)
        process.kill()
    connection.settimeout(PATIENCE_S)
    assert connection.recv(1) == b""  # the process that asked has ended too
    assert not cities.is_available(BOX)

    osm.answer = lambda request, good: good
    cities.download(BOX)
    streets = cities.backdrop(BOX).streets
    [file] = (home / "maps").glob("box-*/drive.graphml.gz")
    file.write_bytes(file.read_bytes()[:-40])
    os.utime(file, (0, file.stat().st_mtime + 5))  # for a file system with a coarse clock
    assert not cities.is_available(BOX)
    cities.download(BOX)
    assert cities.backdrop(BOX).streets == streets


@posix_only
def test_a_download_to_a_full_disk_says_so_and_leaves_nothing(osm, home):
    with full_disk(100), pytest.raises(InputError, match="disk is full"):
        cities.download(BOX)
    assert leftovers(home) == []


def test_a_damaged_address_is_asked_for_again(osm, home, monkeypatch):
    monkeypatch.setattr("maps.download.nominatim.PAUSE_S", 0)
    found = cities.look_up_address(BOX, "1 Road")
    [file] = home.rglob("*.json")
    file.write_bytes(file.read_bytes()[:30])
    assert [cities.look_up_address(BOX, "1 Road") for _ in range(2)] == [found, found]
    assert len(osm.requests) == 2

import json
import os

import numpy as np
import pytest
from typer.testing import CliRunner

from coroute import cities
from coroute.cli.maps import app
from coroute.errors import InputError
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Map, Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from maps.geometry import great_circle_m
from tests.faults import PAUSE, child, kill_at, posix_only
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town

SCHEMATIC = Map(city=cities.SCHEMATIC)
VAN = Vehicle(id="van", start="yard")


@pytest.fixture
def file(tmp_path):
    return write_town(tmp_path / "provided" / "Tempe" / "drive.graphml", BLOCK_NODES, ONE_WAY_BLOCK)


def corner(text):
    found = cities.search_streets(SCHEMATIC, text)[0]
    return Spot(found.lon, found.lat)


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False).output


def test_the_catalogue_says_what_is_here(home, file, monkeypatch):
    monkeypatch.setenv("COROUTE_MAPS", str(file.parents[1]))
    assert {entry.id: entry.status for entry in cities.list_cities()} == {
        "manhattan-schematic": "built_in",
        "manhattan": "missing",
        "tempe": "provided",
        "beijing": "missing",
        "zagreb": "missing",
    }
    assert cities.is_available(Map(city="TEMPE"))
    assert cities.bounds_of(Map(city="zagreb")) == (15.782, 45.621, 16.217, 45.947)


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"city": "manhattan"}, "coroute maps download manhattan"),
        ({"city": "zagrb"}, 'Did you mean "zagreb"'),
        ({"city": "../.."}, "there is no city"),
        ({"file": "nowhere.graphml"}, 'no file "nowhere.graphml"'),
        ({"bbox": [1, 2, 3, 4]}, "--bbox=1.0,2.0,3.0,4.0"),
    ],
)
def test_a_missing_map_is_an_error_and_nothing_stands_in(home, where, message):
    with pytest.raises(InputError, match=message):
        ground_for(Scenario(map=where))


def test_a_maps_folder_that_does_not_exist_is_named(home, monkeypatch):
    monkeypatch.setenv("COROUTE_MAPS", "no-such-folder")
    with pytest.raises(InputError, match='"no-such-folder", which is not a folder'):
        ground_for(Scenario(map={"city": "tempe"}))


def test_an_added_city_is_listed_and_outlives_its_file(home, file):
    assert '{"city":"my-town"}' in run("add", "My Town", file)
    with pytest.raises(InputError, match="already a city"):
        run("add", "my town", file)
    file.unlink()
    assert "My Town" in run("list")
    assert len(cities.backdrop(Map(city="my-town")).streets["minor"]) == 1


def test_a_provided_city_cannot_be_replaced_by_a_copy_that_would_never_be_used(home, file, monkeypatch):
    monkeypatch.setenv("COROUTE_MAPS", str(file.parents[1]))
    with pytest.raises(InputError, match="comes from COROUTE_MAPS"):
        run("add", "tempe", file, "--force")


def test_what_a_killed_download_left_is_no_city_and_is_cleared_later(home, file):
    abandoned = write_town(home / "maps" / ".incoming-x" / "drive.graphml", BLOCK_NODES, ONE_WAY_BLOCK).parent
    os.utime(abandoned, (0, 0))
    assert "incoming" not in run("list")
    run("add", "town", file)
    assert not abandoned.exists()


@posix_only
def test_a_kill_while_a_city_is_replaced_leaves_the_old_one(home, file):
    run("add", "town", file)
    script = f"""{PAUSE}
import pathlib
from coroute import cities
sys.addaudithook(lambda event, paths: event == "os.rename" and pathlib.Path(paths[0]).name == "new" and pause())
cities.add_city("TOWN", pathlib.Path(sys.argv[1]), again=True)
"""
    with child("-c", script, file) as process:
        kill_at(process, "paused")

    def titles():
        return [entry.title for entry in cities.list_cities() if entry.id == "town"]

    assert (titles(), cities.bounds_of(Map(city="town"))) == (["town"], cities.bounds_of(Map(file=str(file))))
    run("add", "Town", file, "--force")
    assert (titles(), (home / "maps" / ".outgoing").exists()) == (["Town"], False)


def test_a_bad_file_adds_nothing(home, file):
    file.with_name("walk.graphml").write_text("id,lat,lon")
    with pytest.raises(InputError, match=r"walk\.graphml is not GraphML"):
        run("add", "town", file.parent)
    assert list((home / "maps").iterdir()) == []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([], "Say what to download"), (["--bbox=1,2,3"], "is not a box"), (["--bbox=16,45,15,46"], "west, south, east")],
)
def test_a_bad_download_command_asks_no_server(osm, arguments, message):
    with pytest.raises(InputError, match=message):
        run("download", *arguments)
    assert osm.requests == []


def test_a_box_is_downloaded_from_the_command_line(osm):
    assert "Downloading the streets" in run("download", "--bbox=15.99,44.99,16.01,45.01")
    assert cities.is_available(Map(bbox=(15.99, 44.99, 16.01, 45.01)))


@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        ("south st", "South Street", "street"),
        ("12 South Street", "South Street", "street"),
        ("Soutth Street", "South Street", "street"),
        ("crnomerec 5a", "Črnomerec", "street"),
        ("长安", "西长安街", "street"),
        ("E 42 Ave and South St", "East 42nd Avenue & South Street", "corner"),
    ],
)
def test_streets_and_corners_are_found_as_people_type_them(file, text, name, kind):
    found = cities.search_streets(Map(file=str(file)), text)[0]
    assert (found.name, found.kind) == (name, kind)


@pytest.mark.parametrize("text", ["", " & ", "Main Road", "4"])
def test_what_is_not_there_is_not_found(file, text):
    assert cities.search_streets(Map(file=str(file)), text) == []


def test_the_schematic_says_what_it_is():
    scenery = cities.backdrop(SCHEMATIC)
    assert scenery.is_schematic
    assert "Schematic" in scenery.credit
    assert "Broadway" in [label.name for label in scenery.labels]
    assert all([scenery.outline, scenery.parks, scenery.water, scenery.streets["path"]])


def test_the_schematic_lies_where_manhattan_does():
    empire_state_corner = np.array([-73.9846, 40.7484])
    assert great_circle_m(np.array(corner("Fifth Avenue & W 34th St")[:2]), empire_state_corner) < 30


def test_the_schematics_streets_alternate_and_only_walkers_cross_the_park():
    ground = ground_for(Scenario(map=SCHEMATIC, route_by="distance"))
    block = [corner("6th Ave & W 46th St"), corner("5th Ave & W 46th St")]
    # Even streets run east. Back: down Fifth, west on 45th and up Sixth.
    assert ground.table(VAN, block, block).km == pytest.approx(np.array([[0, 0.311], [0.311 + 0.161, 0]]), abs=0.002)
    across = [corner("Central Park West & W 85th St")], [corner("5th Ave & E 85th St")]
    assert ground.table(Helper(id="w", kind="walker"), *across).km[0, 0] < 1
    assert ground.table(VAN, *across).km[0, 0] > 4


@pytest.mark.parametrize("clusters", [0, 3])
def test_random_customers_are_repeatable_in_the_area_and_on_streets(clusters):
    area = cities.Circle(-73.97, 40.775, 1.5)
    spots = cities.random_spots(SCHEMATIC, 80, area=area, clusters=clusters, seed=4)
    assert spots == cities.random_spots(SCHEMATIC, 80, area=area, clusters=clusters, seed=4)
    assert len(set(spots)) == 80
    assert great_circle_m(np.array([spot[:2] for spot in spots]), np.array(area[:2])).max() < 1505
    assert max(kerb.moved_m for kerb in ground_for(Scenario(map=SCHEMATIC)).kerbs(spots)) < 1


def test_clustered_customers_have_nearer_neighbours():
    def neighbour_m(clusters):
        points = np.array([spot[:2] for spot in cities.random_spots(SCHEMATIC, 100, clusters=clusters)])
        return np.sort(great_circle_m(points[:, None], points))[:, 1].mean()

    assert neighbour_m(3) < 0.8 * neighbour_m(0)


def test_an_area_without_streets_is_refused():
    with pytest.raises(InputError, match="no street"):
        cities.random_spots(SCHEMATIC, 5, area=(0, 0, 1, 1))


@pytest.mark.cities
def test_real_manhattan_is_an_island_that_is_light_to_draw():
    scenery = cities.backdrop(Map(city="manhattan"))
    assert scenery.credit == "© OpenStreetMap contributors"
    assert scenery.is_island
    assert 100_000 < len(json.dumps(scenery.streets)) < 500_000

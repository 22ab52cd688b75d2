"""Reading GraphML, and keeping its arrays."""

import gzip

import numpy as np
import pytest

from maps.cache import ArrayCache
from maps.city import City, open_city
from maps.errors import MapError
from maps.sources import FileSource
from maps.streets.graphml import read_graphml
from maps.streets.roads import limit_kmh
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town

BIG_ID = 12_345_678_901


@pytest.fixture
def file(tmp_path):
    lane = {"via": [(-30, 50)], "highway": "['residential', 'service']", "name": "['B Lane', 'A Lane']"}
    return write_town(tmp_path / "town.graphml", {**BLOCK_NODES, BIG_ID: (-50, 0)}, [*ONE_WAY_BLOCK, (4, BIG_ID, lane)])


def streets(graph):
    return sorted((graph.node_ids[edge.tail], graph.node_ids[edge.head], edge.length_m) for edge in graph.edges)


def test_the_reader_agrees_with_osmnx_on_its_plain_projected_and_undirected_files(file, tmp_path):
    import osmnx as ox

    theirs, ours = ox.load_graphml(file), read_graphml(file)
    assert streets(ours) == sorted(theirs.edges(data="length"))
    for *_, street in theirs.edges(data=True):
        street["osmid"] = 1
    for changed in (ox.project_graph(theirs), ox.convert.to_undirected(theirs)):
        ox.save_graphml(changed, tmp_path / "changed.graphml")
        again = read_graphml(tmp_path / "changed.graphml")
        assert streets(again) == streets(ours)
        np.testing.assert_allclose(again.points, ours.points, atol=1e-8)


def test_tags_may_be_lists_and_ids_may_be_large(file):
    graph = read_graphml(file)
    lane = next(edge for edge in graph.edges if graph.node_ids[edge.head] == BIG_ID)
    assert (lane.highway, lane.name, len(lane.shape)) == (("residential", "service"), "A Lane", 3)


@pytest.mark.parametrize(
    "save",
    [gzip.compress, lambda data: b"\xef\xbb\xbf" + data, lambda data: data.replace(b"\n", b"\r\n")],
)
def test_other_ways_of_saving_give_the_same_streets(file, save):
    expected = streets(read_graphml(file))
    file.write_bytes(save(file.read_bytes()))
    assert streets(read_graphml(file)) == expected


@pytest.mark.parametrize(
    ("encoding", "name"), [("GBK", "西长安街"), ("windows-1250", "Črnomerec"), ("UTF-16", "西长安街")]
)
def test_a_file_is_read_in_the_encoding_that_it_declares(file, encoding, name):
    text = file.read_text(encoding="utf-8").replace("utf-8", encoding, 1)
    file.write_bytes(text.encode(encoding, "xmlcharrefreplace"))
    assert name in {edge.name for edge in read_graphml(file).edges}


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: b"", "is not GraphML"),
        (lambda data: data[:900], "is not GraphML"),
        (lambda data: gzip.compress(data)[:200], "cannot be read"),
        (lambda data: b"<osm/>", "has no streets"),
        (lambda data: data.replace(b'attr.name="x"', b'attr.name="lon"'), "node 1 has no x and y"),
        (lambda data: data.replace(b'target="2"', b'target="77"'), "ends at node 77"),
        (lambda data: data.replace(b">10.0<", b">583000<"), "not longitudes and latitudes"),
        (lambda data: data.replace(b">200.0<", b">-1<"), "the length -1"),
        (lambda data: data.replace(b"epsg:4326", b"flat"), '"flat" is unknown'),
    ],
)
def test_a_bad_file_is_named_with_its_fault(file, damage, message):
    file.write_bytes(damage(file.read_bytes()))
    with pytest.raises(MapError, match=f"town.graphml.*{message}"):
        read_graphml(file)


@pytest.mark.parametrize(
    ("tag", "kmh"),
    [
        (("50",), 50),
        (("25 mph",), 40.2336),
        (("30", "50"), 40),
        (("30;50",), 40),
        (("HR:urban",), None),
        (("0",), None),
    ],
)
def test_speed_limits_as_mappers_write_them(tag, kmh):
    assert limit_kmh(tag) == pytest.approx(kmh)


def test_a_city_is_compiled_once(file, tmp_path):
    first = City(FileSource(file), ArrayCache(tmp_path / "cache", "1")).drive
    file.write_text("no longer read")
    second = City(FileSource(file), ArrayCache(tmp_path / "cache", "1")).drive
    assert all(np.array_equal(*pair) for pair in zip(first, second, strict=True))


def test_a_changed_file_is_compiled_again_and_the_old_arrays_go(file, tmp_path):
    assert len(open_city(FileSource(file), tmp_path / "cache").drive.ends) == 5
    write_town(file, BLOCK_NODES, ONE_WAY_BLOCK)
    assert len(open_city(FileSource(file), tmp_path / "cache").drive.ends) == 4
    assert len(list((tmp_path / "cache").rglob("*.npz"))) == 1


def test_a_damaged_or_unwritable_cache_does_no_harm(file, tmp_path):
    def segments(folder):
        return len(City(FileSource(file), ArrayCache(folder, "1")).drive.ends)

    assert segments(tmp_path / "cache") == 5
    [stored] = (tmp_path / "cache").iterdir()
    stored.write_bytes(stored.read_bytes()[:300])
    assert segments(tmp_path / "cache") == segments(file / "not a folder") == 5


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('<node id="2">', '<node id="1">', "node 1 is in two places"),
        (">10.0<", ">nan<", "node 1 has the position nan"),
        ("LINESTRING (", "LINESTRING (10 0, inf 0, ", "not on the globe"),
        ('<edge source="1"', "<edge", "has no 'source'"),
    ],
)
def test_streets_that_contradict_themselves_are_refused(tmp_path, old, new, words):
    path = write_town(tmp_path / "town.graphml", BLOCK_NODES, [(1, 3, {"via": [(90, 60)]})])
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(MapError, match=words):
        read_graphml(path)

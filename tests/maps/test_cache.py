"""Compiled cities and their routing hierarchies on a disk that fails."""

from typing import NamedTuple

import numpy as np
import pytest

from maps.cache import ArrayCache
from maps.city import City
from maps.sources import FileSource
from tests.faults import DAMAGES, flipped, full_disk, posix_only
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town


class Row(NamedTuple):
    values: np.ndarray


def stored(folder):
    arrays = {}
    for file in folder.iterdir():
        with np.load(file) as content:
            arrays[file.name] = {name: content[name].tolist() for name in content}
    return arrays


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_city_and_its_hierarchy_are_built_and_kept_anew(tmp_path, damage):
    write_town(tmp_path / "town.graphml", BLOCK_NODES, ONE_WAY_BLOCK)
    folder = tmp_path / "compiled"

    def load():
        City(FileSource(tmp_path / "town.graphml"), ArrayCache(folder, "1")).router("fastest")
        return stored(folder)

    sound = load()
    assert sorted(name.split(".")[0] for name in sound) == ["drive", "fastest"]
    for file in folder.iterdir():
        file.write_bytes(DAMAGES[damage](file.read_bytes()))
    assert load() == sound


def test_no_wrong_byte_gives_wrong_arrays(tmp_path):
    cache, row = ArrayCache(tmp_path, "1"), Row(np.arange(9000))
    cache.get("row", Row, lambda: row)
    [file] = tmp_path.iterdir()
    content = file.read_bytes()
    damaged = [flipped(content, at) for at in (*range(200), 5000, *range(-90, 0))]
    for each in [*damaged, content.replace(b"(9000,)", b"(1000,)")]:
        file.write_bytes(each)
        assert np.array_equal(cache.get("row", Row, lambda: row).values, row.values)


@posix_only
def test_on_a_full_disk_the_arrays_are_used_and_nothing_is_kept(tmp_path):
    with full_disk(100):
        assert ArrayCache(tmp_path, "1").get("row", Row, lambda: Row(np.arange(9000))).values[-1] == 8999
    assert list(tmp_path.iterdir()) == []

"""The cache of the search and of the routing, on a kernel that compiles in a moment."""

import os

import numba
import pytest

from disk.kernels import folder_for, is_ready, kept_in
from tests.faults import DAMAGES, PAUSE, child, full_disk, kill_at, posix_only


def double(number):
    return 2 * number


def fresh(folder):
    """The kernel as a new process would have it."""
    return kept_in(folder, numba.njit(double))


def is_loaded_from_disk(folder):
    kernel = fresh(folder)
    assert kernel(21) == 42
    return bool(kernel.stats.cache_hits)


def test_each_list_of_argument_types_is_compiled_once(tmp_path):
    assert [is_loaded_from_disk(tmp_path) for _ in range(2)] == [False, True]
    assert fresh(tmp_path)(0.25) == 0.5
    assert is_loaded_from_disk(tmp_path)


@pytest.mark.parametrize("damage", DAMAGES)
def test_a_damaged_kernel_is_compiled_and_kept_anew(tmp_path, damage):
    fresh(tmp_path)(1)
    [file] = tmp_path.iterdir()
    file.write_bytes(DAMAGES[damage](file.read_bytes()))

    assert not is_ready(fresh(tmp_path))
    assert [is_loaded_from_disk(tmp_path) for _ in range(2)] == [False, True]
    assert is_ready(fresh(tmp_path))


@posix_only
def test_on_a_full_disk_the_kernel_runs_and_nothing_is_kept(tmp_path, caplog):
    with full_disk(100):
        assert fresh(tmp_path)(21) == 42
    assert (list(tmp_path.iterdir()), "cannot be kept" in caplog.text) == ([], True)


def test_a_folder_that_cannot_be_made_does_no_harm(tmp_path):
    (tmp_path / "file").touch()
    assert not is_loaded_from_disk(tmp_path / "file" / "kernels")


def test_a_change_to_any_source_gives_another_folder(tmp_path):
    sources = [tmp_path / "entry.py", tmp_path / "called.py"]
    for source in sources:
        source.write_text("")
    before = folder_for("engine", sources)
    sources[1].write_text("changed")
    assert folder_for("engine", sources) != before


def test_a_new_release_clears_what_others_compiled_long_ago(tmp_path):
    old, recent, unrelated, new = (
        tmp_path / name for name in ("engine-" + "0" * 16, "engine-" + "1" * 16, "engine-notes", "engine-" + "2" * 16)
    )
    for folder in (old, recent, unrelated):
        fresh(folder)(1)
    for folder in (old, unrelated):
        os.utime(folder, (0, 0))
    fresh(new)(1)
    assert set(tmp_path.iterdir()) == {recent, unrelated, new}


@posix_only
def test_a_process_that_is_killed_as_it_stores_a_kernel_harms_no_other(tmp_path):
    script = f"""{PAUSE}
import pathlib
from tests.disk.test_kernels import fresh
sys.addaudithook(lambda event, paths: event == "os.rename" and str(paths[1]).endswith(".kernel") and pause())
fresh(pathlib.Path(sys.argv[1]))(1)
"""
    with child("-c", script, tmp_path) as process:
        kill_at(process, "paused")
    assert [is_loaded_from_disk(tmp_path) for _ in range(2)] == [False, True]


def test_the_search_and_the_routing_use_this_cache(tmp_path):
    from engine.anneal import anneal
    from maps.routing.queries import fill_tables

    assert type(anneal._cache) is type(fill_tables._cache) is type(fresh(tmp_path)._cache)

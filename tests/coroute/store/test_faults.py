"""Saved work opens whole, whatever happens to the process or the disk."""

import signal
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from coroute.errors import InputError
from coroute.store import Workspace
from tests.coroute.sketches import plan, route, scenario
from tests.faults import child, flipped, full_disk, posix_only, read_until

SAVING = """
import os, pathlib, resource, signal, sys
from coroute.store import Workspace
workspace = Workspace(pathlib.Path(sys.argv[1]))
document = workspace.open(workspace.entries()[0].id)
if len(sys.argv) > 2:
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[2]),) * 2)
while True:
    words = f"{document.version + 1} {os.urandom(100_000).hex()}"
    edited = document.scenario.model_copy(update={"description": words})
    document = workspace.save(document.id, document.version, scenario=edited)
    print("saved", document.version)
"""


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace.sqlite")


@pytest.fixture
def first(workspace):
    return workspace.create(scenario(), plan(route("depot a b c depot")))


@posix_only
def test_a_kill_during_a_save_loses_no_save_that_had_returned(workspace, first):
    journal = Path(f"{workspace.path}-journal")
    with child("-c", SAVING, workspace.path) as process:
        said = read_until(process, "saved 3")
        while process.poll() is None and not journal.exists():
            pass
        process.kill()
        last = int((said + process.stdout.read()).split()[-1])

    document = workspace.open(first.id)
    assert document.version in (last, last + 1)
    number, words = document.scenario.description.split()
    assert (int(number), len(words), document.plan) == (document.version, 200_000, first.plan)
    assert workspace.save(first.id, document.version, scenario=scenario()).scenario == first.scenario


@posix_only
def test_a_process_that_dies_with_half_a_save_in_the_file_leaves_the_save_before(workspace, first):
    size = workspace.path.stat().st_size
    with child("-c", SAVING, workspace.path, size + 20_000) as process:  # the system ends it at that byte
        assert process.wait() == -signal.SIGXFSZ
    assert workspace.path.stat().st_size > size
    assert workspace.open(first.id) == first


@posix_only
def test_on_a_full_disk_a_save_is_refused_and_saved_work_still_opens(workspace, first):
    with full_disk():
        with pytest.raises(InputError, match="disk has room"):
            workspace.save(first.id, first.version, scenario=scenario(description="Wet"))
        assert workspace.open(first.id) == first
    assert workspace.save(first.id, first.version, scenario=scenario(description="Wet")).scenario.description == "Wet"


def test_a_wrong_byte_in_one_scenario_is_named_and_the_others_open(workspace, first):
    with closing(sqlite3.connect(workspace.path)) as file:
        [(packed,)] = file.execute("SELECT json FROM contents JOIN steps ON content = hash")
    other = workspace.create(scenario(description="Other"))
    content = workspace.path.read_bytes()
    workspace.path.write_bytes(flipped(content, content.index(packed[:200]) + 100))

    with pytest.raises(InputError, match=r"is damaged.*coroute restore"):
        workspace.open(first.id)
    assert workspace.open(other.id) == other

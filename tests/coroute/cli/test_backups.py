import re
import shutil
import sqlite3
import threading
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from coroute import cities
from coroute.model.places import Map
from coroute.store import StaleWriteError, Workspace
from coroute.store.studies import journals_of, new_journal
from tests.coroute.sketches import plan, route, scenario
from tests.coroute.studies.studies import sweep
from tests.faults import DAMAGES, PAUSE, child, flipped, full_disk, kill_at, posix_only
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town


@pytest.fixture
def monday(command):
    """A scenario with a plan and a step to undo. It is in backup.zip."""
    first = Workspace().create(scenario(name="Monday"), plan(route("depot a b c depot")))
    document = Workspace().save(first.id, first.version, scenario=scenario(description="Wet"), label="Describe")
    assert command("backup backup.zip") == (0, "Wrote 1 scenario to backup.zip.\n", "")
    return document


def names():
    return sorted(entry.name for entry in Workspace().entries())


def rewritten(change):
    """Alters the workspace inside backup.zip, whose checksums stay right."""
    with zipfile.ZipFile("backup.zip") as archive:
        file = Path(archive.extract("workspace.sqlite"))
    change(file)
    with zipfile.ZipFile("backup.zip", "w") as archive:
        archive.write(file, "workspace.sqlite")


def from_the_future(file):
    with closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA user_version = 999")


def test_another_machine_gets_the_scenarios_their_history_studies_and_cities(command, monday, tmp_path, monkeypatch):
    study = new_journal(Workspace(), monday.id, sweep(monday.scenario, "vehicles.van.count=1,2")).study
    write_town(tmp_path / "town.graphml", BLOCK_NODES, ONE_WAY_BLOCK)
    cities.add_city("Town", tmp_path / "town.graphml")
    command("backup backup.zip")
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path / "other"))

    assert command("restore backup.zip") == (0, "Restored 1 scenario and 1 city from backup.zip.\n", "")
    restored = Workspace().open(monday.id)
    assert (restored.scenario, restored.plan, restored.undo_label) == (monday.scenario, monday.plan, "Describe")
    assert [each.study for each in journals_of(Workspace(), monday.id).values()] == [study]
    assert cities.backdrop(Map(city="town")).streets


def test_the_workspace_that_is_replaced_can_be_restored_in_turn(command, monday):
    Workspace().create(scenario(name="Tuesday"))
    _, output, _ = command("restore backup.zip")
    assert names() == ["Monday"]
    command("restore " + re.search(r"before is in (.*)\.", output)[1])
    assert names() == ["Monday", "Tuesday"]


def test_a_tab_that_was_open_cannot_overwrite_what_was_restored(command, monday):
    command("restore backup.zip")
    with pytest.raises(StaleWriteError):
        Workspace().save(monday.id, monday.version, scenario=scenario())
    assert Workspace().open(monday.id).plan_id != monday.plan_id


def test_a_backup_that_is_made_during_saves_holds_one_instant(command, monday):
    done = threading.Event()

    def keep_saving(document):
        while not done.wait(0.005):
            edited = scenario(description=str(document.version + 1))
            document = Workspace().save(document.id, document.version, scenario=edited)

    saver = threading.Thread(target=keep_saving, args=(monday,))
    saver.start()
    try:
        while Workspace().open(monday.id).version < 5:
            assert command("backup backup.zip")[0] == 0
        assert command("backup backup.zip")[0] == 0
    finally:
        done.set()
        saver.join()
    with zipfile.ZipFile("backup.zip") as archive:
        copy = Workspace(Path(archive.extract("workspace.sqlite"))).open(monday.id)
    assert (copy.scenario.description, copy.plan) == (str(copy.version), monday.plan)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        *((lambda file, how=how: file.write_bytes(how(file.read_bytes())), "damaged") for how in DAMAGES.values()),
        (lambda file: zipfile.ZipFile(file, "w").close(), "not made by `coroute backup`"),
        (lambda file: rewritten(lambda inner: inner.write_bytes(b"")), "not made by `coroute backup`"),
        (lambda file: rewritten(lambda inner: inner.write_bytes(inner.read_bytes()[:9000])), "damaged"),
        (lambda file: rewritten(from_the_future), "newer Coroute"),
        (Path.unlink, "no such file"),
    ],
)
def test_a_bad_backup_is_refused_and_nothing_changes(command, monday, tmp_path, spoil, words):
    spoil(Path("backup.zip"))
    before = Workspace().path.read_bytes()
    status, _, errors = command("restore backup.zip")
    assert (status, errors.startswith("backup.zip"), words in errors) == (2, True, True), errors
    assert (Workspace().path.read_bytes(), list((tmp_path / "home").iterdir())) == (before, [Workspace().path])


@pytest.mark.parametrize(
    "damage", [DAMAGES["cut"], DAMAGES["zeroed"], lambda content: flipped(content, content.index(b"x\x01") + 50)]
)
def test_a_damaged_workspace_replaces_no_backup_and_is_set_aside_by_a_restore(command, monday, tmp_path, damage):
    damaged = damage(Workspace().path.read_bytes())
    Workspace().path.write_bytes(damaged)
    status, _, errors = command("backup backup.zip")
    assert (status, "is damaged" in errors) == (2, True)

    assert command("restore backup.zip")[0] == 0
    assert Workspace().open(monday.id).scenario == monday.scenario
    assert [file.read_bytes() for file in (tmp_path / "home" / "backups").iterdir()] == [damaged]


def test_a_backup_of_an_older_schema_is_restored(command):
    with zipfile.ZipFile("backup.zip", "w") as archive:
        archive.write(Path(__file__).parents[1] / "released/format-1/workspace-schema-1.sqlite", "workspace.sqlite")
    assert command("restore backup.zip")[0] == 0
    assert names() == ["Edited", "Monday"]


def test_a_backup_replaces_no_other_file_and_needs_a_workspace(command, monday, tmp_path):
    assert "is not a backup" in command("backup home/workspace.sqlite")[2]
    shutil.rmtree(tmp_path / "home")
    assert "no workspace" in command("backup backup.zip")[2]


@posix_only
@pytest.mark.parametrize("verb", ["backup", "restore"])
def test_a_full_disk_changes_neither_the_backup_nor_the_workspace(command, monday, tmp_path, verb):
    Workspace().create(scenario(name="Tuesday"))
    before = {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}
    with full_disk(1000):
        status, _, errors = command(f"{verb} backup.zip")
    assert (status, "disk" in errors) == (2, True)
    assert {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()} == before


@posix_only
def test_a_kill_half_way_through_a_restore_leaves_the_present_workspace(command, monday):
    Workspace().create(scenario(name="Tuesday"))
    script = f"""{PAUSE}
import sqlite3
def connect(*arguments, real=sqlite3.connect, **options):
    database = real(*arguments, **options)
    database.set_trace_callback(lambda statement: statement.startswith("INSERT INTO main.steps") and pause())
    return database
sqlite3.connect = connect
from coroute.cli import main
main()
"""
    with child("-c", script, "restore", "backup.zip") as process:
        kill_at(process, "paused")
    assert names() == ["Monday", "Tuesday"]
    assert (command("restore backup.zip")[0], names()) == (0, ["Monday"])

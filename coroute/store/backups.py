"""A backup is a ZIP file: the workspace at one instant, and the cities that were downloaded or added beside it."""

import shutil
import sqlite3
import tempfile
import time
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from coroute.errors import InputError
from coroute.formats.files import cannot_write
from coroute.store import contents
from coroute.store.database import MIGRATIONS, refusal, schema_version, transaction
from coroute.store.records import DamagedError
from coroute.store.workspace import Workspace
from disk.writing import draft_beside, is_full, replacing

_DATABASE, _CITIES = "workspace.sqlite", "maps"
_UNCHANGED = "Nothing was changed."


@dataclass(frozen=True)
class Contents:
    scenarios: int  # without the deleted ones
    cities: int


@dataclass(frozen=True)
class Restored(Contents):
    earlier: Path | None  # where the workspace that was replaced now is, unless it was empty


def back_up(workspace: Workspace, file: Path) -> Contents:
    """Others may use the workspace meanwhile. A damaged one is refused, so that it replaces no good backup."""
    if not workspace.path.is_file():
        raise InputError(f"There is no workspace at {workspace.path} yet. If yours is elsewhere, set COROUTE_HOME.")
    if file.exists() and not _is_backup(file):
        raise InputError(f"{file} exists and is not a backup. Choose another name.")
    return _write(workspace, file, sorted((workspace.path.parent / _CITIES).glob("[!.]*/*")))


def restore(workspace: Workspace, file: Path) -> Restored:
    """Replace every scenario by those of a backup, in one step, and add the cities that are missing."""
    home = workspace.path.parent
    try:
        home.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=draft_beside(workspace.path).name, dir=home) as scratch:
            _unpack(file, Path(scratch))
            staged = Workspace(Path(scratch, _DATABASE))
            scenarios = _count_scenarios(staged, file)
            cities = _add_cities(Path(scratch, _CITIES), home / _CITIES)
            try:
                earlier = _replace(workspace, staged)
            except DamagedError:
                earlier = _set_aside(workspace)
                _replace(workspace, staged)
    except OSError as error:
        raise refusal(workspace.path, error) from error
    return Restored(scenarios, cities, earlier)


def _is_backup(file: Path) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return _DATABASE in archive.namelist()
    except (OSError, zipfile.BadZipFile):
        return False


def _write(workspace: Workspace, file: Path, city_files: list[Path]) -> Contents:
    try:
        with replacing(file) as draft, _snapshot(workspace, draft.with_name(f"{draft.name}-copy")) as copy:
            scenarios = len(copy.entries())
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
                archive.write(copy.path, _DATABASE)
                for each in city_files:
                    archive.write(each, f"{_CITIES}/{each.parent.name}/{each.name}")
    except OSError as error:
        raise cannot_write(file, error) from None
    except sqlite3.Error as error:
        raise InputError(f"{file}: nothing was written ({error}). Check that the disk has room.") from None
    return Contents(scenarios, len({each.parent for each in city_files}))


@contextmanager
def _snapshot(workspace: Workspace, path: Path) -> Iterator[Workspace]:
    try:
        path.touch()
        with closing(sqlite3.connect(path)) as copy:
            failure = None
            with transaction(workspace.path, write=False) as database:
                _require_sound(database, workspace.path)
                try:
                    database.backup(copy)
                except sqlite3.Error as error:  # of the copy's disk, for which the workspace must not be blamed
                    failure = error
            if failure:
                raise failure
        yield Workspace(path)
    finally:
        path.unlink(missing_ok=True)


def _require_sound(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA integrity_check(1)").fetchone()[0] != "ok":
        raise DamagedError(f"The workspace {path} is damaged. Bring back a backup with `coroute restore`.")
    contents.require_sound(database)


def _unpack(file: Path, folder: Path) -> None:
    """Each file's checksum is tested as it is read."""
    if not file.is_file():
        raise InputError(f"{file}: there is no such file.")
    try:
        with zipfile.ZipFile(file) as archive:
            if sum(each.file_size for each in archive.infolist()) > shutil.disk_usage(folder).free:
                raise InputError(f"{file}: the disk has no room to unpack it. {_UNCHANGED} Free some space.")
            archive.extract(_DATABASE, folder)
            archive.extractall(folder, [name for name in archive.namelist() if name.startswith(f"{_CITIES}/")])
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, UnicodeError, OSError) as error:
        if is_full(error):
            raise
        if isinstance(error, PermissionError):
            raise InputError(f"{file}: cannot read the file ({error.strerror}).") from None
        raise _not_a_backup(file) from None


def _not_a_backup(file: Path) -> InputError:
    return InputError(f"{file}: this is damaged, or was not made by `coroute backup`. {_UNCHANGED} Try another backup.")


def _count_scenarios(staged: Workspace, file: Path) -> int:
    """This also brings an older schema up to date, and refuses a backup that cannot be used."""
    try:
        with closing(sqlite3.connect(staged.path)) as database:
            version = schema_version(database)
        if version > len(MIGRATIONS):
            raise InputError(f"{file} was written by a newer Coroute. {_UNCHANGED} Upgrade Coroute to restore it.")
        if version < 1:
            raise _not_a_backup(file)
        with transaction(staged.path, write=False) as database:
            _require_sound(database, staged.path)
    except (DamagedError, sqlite3.Error):
        raise _not_a_backup(file) from None
    return len(staged.entries())


def _add_cities(staged: Path, folder: Path) -> int:
    missing = [city for city in staged.glob("*") if city.is_dir() and not (folder / city.name).exists()]
    for city in missing:
        folder.mkdir(exist_ok=True)
        shutil.move(city, folder / city.name)
    return len(missing)


def _replace(workspace: Workspace, staged: Workspace) -> Path | None:
    """One transaction, so that no edit falls between keeping the present workspace and replacing it."""
    with transaction(workspace.path, write=True) as database:
        earlier = None
        if database.execute("SELECT 1 FROM scenarios UNION SELECT 1 FROM studies").fetchone():
            earlier = _unused_name(workspace, "before-restore", ".zip")
            _write(workspace, earlier, [])
        # Open tabs and running studies hold versions and ids. None of those may come to mean something else.
        [(version,)] = database.execute("SELECT coalesce(max(version), 0) + 1 FROM scenarios")
        [(highest_id,)] = database.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence")
        raised = {"scenarios": {"version": version}, "steps": {"plan": highest_id}, "attempts": {"study": highest_id}}
        raised |= {"plans": {"id": highest_id}, "studies": {"id": highest_id}}
        query = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        tables = [row[0] for row in database.execute(query)]
        database.execute("PRAGMA defer_foreign_keys = ON")
        for table in tables:
            database.execute(f"DELETE FROM {table}")
        database.execute("ATTACH ? AS backup", (str(staged.path),))
        for table in tables:
            names = [row["name"] for row in database.execute(f"PRAGMA main.table_info({table})")]
            values = (f"{name} + {by}" if (by := raised.get(table, {}).get(name)) else name for name in names)
            database.execute(f"INSERT INTO main.{table} SELECT {', '.join(values)} FROM backup.{table} ORDER BY rowid")
    return earlier


def _set_aside(workspace: Workspace) -> Path:
    kept = _unused_name(workspace, "damaged", ".sqlite")
    workspace.path.rename(kept)
    if (journal := Path(f"{workspace.path}-journal")).exists():
        journal.rename(f"{kept}-journal")
    return kept


def _unused_name(workspace: Workspace, word: str, ending: str) -> Path:
    folder, now = workspace.path.parent / "backups", time.strftime("%Y-%m-%d-%H%M%S")
    folder.mkdir(exist_ok=True)
    names = (folder / f"{word}-{now}{f'-{number}' * (number > 1)}{ending}" for number in count(1))
    return next(name for name in names if not name.exists())

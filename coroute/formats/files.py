"""Reads and writes scenario and plan files."""

import io
import json
import os
from pathlib import Path

from coroute import limits
from coroute.errors import InputError
from coroute.formats.documents import from_json, to_json
from coroute.formats.validation import parse_plan, parse_scenario
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from disk.writing import draft_beside, is_full, write_whole

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls")


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario: Coroute's JSON, or a benchmark instance such as a VRPLIB file. Bad input raises `InputError`."""
    scenario = read_scenario(read_file(path, limits.FILE_MIB), str(path))
    if scenario.map.file is None:
        return scenario
    if "\0" in scenario.map.file:
        raise InputError(f"{path}, map.file: no file has a null character in its name. Remove it.")
    return _with_map_file(scenario, (Path(path).parent / os.path.expanduser(scenario.map.file)).resolve())  # noqa: PTH111


def load_plan(path: str | os.PathLike[str]) -> Plan:
    """Read a plan's JSON file. Bad input raises `InputError`."""
    return read_plan(read_file(path, limits.FILE_MIB), str(path))


def save(document: Scenario | Plan, path: str | os.PathLike[str]) -> None:
    """Write a scenario or a plan as JSON. The file is replaced whole or not at all."""
    if isinstance(document, Scenario) and document.map.file is not None:
        streets, folder = Path(document.map.file).resolve(), Path(path).resolve().parent
        document = _with_map_file(document, streets.relative_to(folder) if streets.is_relative_to(folder) else streets)
    write_atomically(Path(path), to_json(document).encode())


def read_scenario(content: bytes, source: str) -> Scenario:
    """A scenario from a file's bytes. `source` is the file's name, for messages."""
    if source.lower().endswith(_TABLE_ENDINGS):
        raise InputError(f"{source}: this is a table, not a scenario. Make one from it with `coroute import`.")
    lenient = _decode(content, source, errors="replace")
    if source.lower().endswith(".json") or lenient.lstrip().startswith(("{", "[")):
        return parse_scenario(from_json(_decode(content, source), source), source)
    from coroute.formats.instances import read_instance  # brings in NumPy

    # In an instance, only the name and the comment can hold letters outside ASCII.
    return read_instance(lenient, source)


def read_plan(content: bytes, source: str) -> Plan:
    """A plan from a file's bytes. `source` is the file's name, for messages."""
    return parse_plan(from_json(_decode(content, source), source), source)


def require_writable(path: Path) -> None:
    """Raise now what `write_atomically` would raise after the work is done."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Give a file's name.")
    if path.exists() and not os.access(path, os.W_OK):
        raise InputError(f"{path}: the file is read-only. Choose another name.")
    if not _is_stream(path):
        draft = draft_beside(path)
        try:
            draft.touch()
            draft.unlink()
        except OSError as error:
            raise cannot_write(path, error) from None


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file whole or not at all. A link is followed, and the file keeps its permissions."""
    try:
        if _is_stream(path):
            path.write_bytes(content)
            return
        write_whole(path, content)
    except OSError as error:
        raise cannot_write(path, error) from None


def _is_stream(path: Path) -> bool:
    """Such as /dev/stdout, which must be written to and not replaced."""
    return path.is_char_device() or path.is_fifo()


def cannot_write(path: Path, error: OSError) -> InputError:
    if is_full(error):
        return InputError(
            f"{path}: the disk is full, so nothing was written. Free some space, or choose another place."
        )
    cause = f"there is no folder {path.parent}" if isinstance(error, FileNotFoundError) else error.strerror
    return InputError(f"{path}: cannot write the file ({cause}). Choose another place.")


def _with_map_file(scenario: Scenario, file: Path) -> Scenario:
    return scenario.model_copy(update={"map": scenario.map.model_copy(update={"file": file.as_posix()})})


def read_file(path: str | os.PathLike[str], limit_mib: limits.Limit) -> bytes:
    """A file's bytes. A pipe tells no size, and may never end."""
    content = io.BytesIO()
    try:
        with Path(path).open("rb") as file:
            limit_mib.require(os.fstat(file.fileno()).st_size / limits.MIB, str(path))
            while chunk := file.read(limits.MIB):
                content.write(chunk)
                if content.tell() > limit_mib.most * limits.MIB:
                    raise limit_mib.refusal(str(path))
        return content.getvalue()
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot read the file ({error.strerror}).") from None


def _decode(content: bytes, source: str, errors: str = "strict") -> str:
    """Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark."""
    limits.FILE_MIB.require(len(content) / limits.MIB, source)
    try:
        text = content.decode(json.detect_encoding(content), errors)
    except UnicodeDecodeError as error:
        if error.reason in ("unexpected end of data", "truncated data"):
            raise InputError(f"{source}: the file ends too early, in the middle of a character.") from None
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{source}, line {line}: the text is not in UTF-8. Save the file as UTF-8.") from None
    # Old editors end a file with Ctrl-Z, and some tools add a second byte-order mark.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise InputError(f"{source}: the file is empty.")
    return text

"""The one way in which a file is written: as a draft beside it, which then takes its place in one step."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ABANDONED_S = 3600
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which replaces `path` if the block ends well. A link is followed, and permissions are kept."""
    draft = draft_beside(path)
    try:
        yield draft
        flush(draft)
        if path.is_file():
            draft.chmod(path.stat().st_mode)
        draft.replace(path.resolve())
    finally:
        draft.unlink(missing_ok=True)


def flush(path: Path) -> None:
    """Before a file is given its name. After a power cut, the name could otherwise stand for an empty file."""
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def draft_beside(path: Path) -> Path:
    folder = path.resolve().parent
    clear_older(folder, ".coroute-*.part*", _ABANDONED_S)  # the drafts of processes that were killed
    return folder / f".coroute-{uuid.uuid4().hex}.part"


def is_full(error: BaseException) -> bool:
    """Whether a write failed for want of room: on the disk, in a quota, or under a limit on the size of files."""
    return isinstance(error, OSError) and error.errno in _NO_ROOM


def clear_older(folder: Path, pattern: str, seconds: float) -> None:
    """Remove the matching files and folders that have not changed for so long, as far as that is allowed."""
    for path in folder.glob(pattern):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > seconds:
                (shutil.rmtree if path.is_dir() else os.unlink)(path)

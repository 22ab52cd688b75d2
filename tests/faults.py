"""Ways to really cause a fault: child processes to kill, a disk that takes no more, and wrong bytes."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

PATIENCE_S = 300
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")

PAUSE = "import sys, time\ndef pause():\n    print('paused', file=sys.stderr, flush=True)\n    time.sleep(3600)\n"
"""For a child's script. It stands still at a chosen instant, so that the test can kill it just there."""


@contextmanager
def child(*arguments, **environment):
    """Python with these arguments. Its output and its errors both arrive on `stdout`."""
    # A test run in the background ignores Ctrl-C, and would pass that on.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,  # so that Ctrl-C can go to all its processes, as from a terminal
            env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[1]), "PYTHONUNBUFFERED": "1"} | environment,
        )
    finally:
        signal.signal(signal.SIGINT, before)
    with process:
        try:
            yield process
        finally:
            process.kill()


def read_until(process, words):
    seen = []
    for line in process.stdout:
        seen.append(line)
        if words in line:
            return line
    pytest.fail(f"The child ended before it said {words!r}:\n{''.join(seen)}")


def kill_at(process, words):
    read_until(process, words)
    process.kill()
    assert process.wait() == -signal.SIGKILL


@contextmanager
def full_disk(room=0):
    """No file of this process or its children can be written beyond `room` bytes."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch:
        # Python 3.11 would keep a cut .pyc file, and fail on it ever after.
        patch.setattr(sys, "dont_write_bytecode", True)
        patch.setenv("PYTHONDONTWRITEBYTECODE", "1")
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, before[1]))
        try:
            yield
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)


def flipped(content, at):
    damaged = bytearray(content)
    damaged[at] ^= 0x55
    return bytes(damaged)


DAMAGES = {
    "empty": lambda content: b"",
    "cut": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "one wrong byte": lambda content: flipped(content, len(content) // 2),
}

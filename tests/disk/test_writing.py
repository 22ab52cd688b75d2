import os

from disk.writing import write_whole
from tests.faults import PAUSE, child, kill_at, posix_only

HALF_WAY = f"""{PAUSE}
import pathlib
from disk.writing import replacing
with replacing(pathlib.Path(sys.argv[1])) as draft:
    draft.write_text("ne")
    pause()
"""


@posix_only
def test_a_killed_writer_leaves_the_old_file_and_its_draft_is_cleared_later(tmp_path):
    file = tmp_path / "plan.json"
    file.write_text("old")
    with child("-c", HALF_WAY, file) as process:
        kill_at(process, "paused")
    assert file.read_text() == "old"

    [draft] = set(tmp_path.iterdir()) - {file}
    write_whole(file, b"new")
    assert draft.exists()  # its writer might still be at work
    os.utime(draft, (0, 0))
    write_whole(file, b"newer")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("plan.json", "newer")]

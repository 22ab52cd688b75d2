"""`coroute backup` and `coroute restore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from coroute.cli.output import say

if TYPE_CHECKING:
    from coroute.store.backups import Contents


def backup(file: Annotated[Path, typer.Argument(metavar="BACKUP.zip", help="The file to write.")]) -> None:
    """Copy every scenario, plan, study and downloaded city into one file. The dashboard may keep running."""
    from coroute.formats import require_writable
    from coroute.store import Workspace, backups

    require_writable(file)
    say(f"Wrote {_in_words(backups.back_up(Workspace(), file))} to {file}.")


def restore(file: Annotated[Path, typer.Argument(metavar="BACKUP.zip", help="A file from `coroute backup`.")]) -> None:
    """Replace the workspace by a backup. The present one is kept as a backup too."""
    from coroute.store import Workspace, backups

    restored = backups.restore(Workspace(), file)
    say(f"Restored {_in_words(restored)} from {file}.")
    if restored.earlier is not None:
        say(f"The workspace as it was before is in {restored.earlier}.")


def _in_words(contents: "Contents") -> str:
    scenarios = f"{contents.scenarios:,} scenario{'s' * (contents.scenarios != 1)}"
    cities = f" and {contents.cities:,} {'city' if contents.cities == 1 else 'cities'}"
    return scenarios + cities * bool(contents.cities)

import pytest

from coroute.store import Workspace
from coroute.store.studies import new_journal
from coroute.studies.answers import Standing
from coroute.studies.running import run_study


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace.sqlite")


@pytest.fixture
def finish(workspace):
    """Runs a study to its end."""

    def run(study, **options):
        journal = new_journal(workspace, "test", study)
        assert run_study(journal, **options)
        return Standing(journal)

    return run

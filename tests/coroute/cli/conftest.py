import sys

import pytest

from coroute.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs `coroute` in an empty folder with a home of its own, and returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path / "home"))

    def run(arguments):
        monkeypatch.setattr(sys, "argv", ["coroute", *arguments.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run

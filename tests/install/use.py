"""For `make test-install`: use the Coroute in the environment FOLDER/install, and see that it stays unchanged."""

import json
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from benchmarks.dashboard_page import Planner, Server, launch_chromium
from tests.conftest import find_chromium

LOAD_THE_SAMPLES = """
import coroute, coroute.samples as samples
assert len([samples.load_sample(sample.id) for sample in samples.list_samples()]) > 10
coroute.save(samples.on_schematic(samples.load_sample(samples.DEFAULT)), "day.json")
"""


class Installed(Server):
    def __init__(self, command, home):
        self.command = command
        super().__init__(home)

    def start(self):
        command = [self.command, "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(command, cwd=self.home, stdout=subprocess.PIPE, text=True)
        assert any(self.url in line for line in self.process.stdout), "the dashboard did not start"


def run(*command):
    subprocess.run(command, check=True)


def files_of(folder):
    return {(path, path.lstat().st_size, path.lstat().st_mtime_ns) for path in folder.rglob("*")}


def use_the_command_line(scripts):
    run(scripts / "python", "-c", LOAD_THE_SAMPLES)
    run(scripts / "coroute", "solve", "day.json", "--iterations", "200", "--threads", "1", "--out", "plan.json")
    assert json.loads(Path("plan.json").read_bytes())["kpis"]["unserved"] == 0
    run(scripts / "coroute", "export", "day.json", "plan.json", "--out", "report.html")


def use_the_dashboard(scripts):
    server = Installed(scripts / "coroute", Path.cwd())
    try:
        with sync_playwright() as playwright:
            planner = Planner(launch_chromium(playwright, find_chromium()), server)
            planner.open()
            expect(planner.button("Solve")).to_have_css("background-color", "rgb(11, 107, 99)")
            planner.solve()
            assert planner.document.plan.kpis.served == len(planner.document.scenario.customers) > 0
            assert (planner.outside, planner.script_errors) == ([], [])
    finally:
        server.stop()


def main(scratch):
    if find_chromium() is None:
        sys.exit("This check opens the dashboard. Install Chromium.")
    install, work = scratch / "install", scratch / "work"
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": install}))
    work.mkdir()
    os.chdir(work)
    for name in [name for name in os.environ if name.startswith(("COROUTE_", "PYTHON"))]:
        del os.environ[name]
    # Python's own bytecode goes elsewhere, so that nothing at all may change. The user's kernel cache is shared.
    os.environ.update(COROUTE_HOME=str(work), COROUTE_OFFLINE="1", PYTHONPYCACHEPREFIX=str(scratch / "bytecode"))
    before = files_of(install)
    use_the_command_line(scripts)
    use_the_dashboard(scripts)
    changed = sorted({str(path) for path, *_ in before ^ files_of(install)})
    assert not changed, f"A read-only install would not allow these changes: {changed}"
    print("Coroute works in a fresh environment, and writes nothing into it.")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

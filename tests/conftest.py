"""Keeps every test off the network and out of the user's workspace, and decides which tests can run here."""

import os
import shutil
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from xdist.scheduler import LoadFileScheduling

from benchmarks.dashboard_page import launch_chromium

CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome")
CITY_NAMES = ("manhattan", "tempe", "beijing", "zagreb")

_maps_folder = Path(os.environ["COROUTE_MAPS"]).resolve() if os.environ.get("COROUTE_MAPS") else None


def _has_cities():
    return _maps_folder is not None and all(any((_maps_folder / name).glob("drive.graphml*")) for name in CITY_NAMES)


def find_chromium():
    return next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None)


def pytest_configure(config):
    # Set for the whole run, so that fixtures of any scope and child processes see it too.
    home = tempfile.TemporaryDirectory(prefix="coroute-tests-", ignore_cleanup_errors=True)
    environment = pytest.MonkeyPatch()
    environment.setenv("COROUTE_HOME", home.name)
    environment.setenv("COROUTE_OFFLINE", "1")
    environment.delenv("COROUTE_PASSWORD", raising=False)
    environment.delenv("COROUTE_USERS", raising=False)
    if _maps_folder is not None:
        environment.setenv("COROUTE_MAPS", str(_maps_folder))
    config.add_cleanup(home.cleanup)
    config.add_cleanup(environment.undo)


class OneBrowser(LoadFileScheduling):
    """A worker takes a file at a time, but all of tests/browser, as two dashboards only crowd each other."""

    def _split_scope(self, nodeid):
        return "browser" if nodeid.startswith("tests/browser/") else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return OneBrowser(config, log)


def pytest_collection_modifyitems(items):
    missing = {}
    if not _has_cities():
        missing["cities"] = "COROUTE_MAPS does not hold the four cities"
    if find_chromium() is None:
        missing["browser"] = "Chromium is not installed"
    for item in items:
        for marker, reason in missing.items():
            if item.get_closest_marker(marker):
                item.add_marker(pytest.mark.skip(reason=reason))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """In CI a browser test may be skipped only for want of the cities, which are not part of the project."""
    report = yield
    excused = item.get_closest_marker("cities") and not _has_cities()
    if report.skipped and os.environ.get("CI") and item.get_closest_marker("browser") and not excused:
        report.outcome = "failed"
        report.longrepr = f"Browser tests must run in CI. {report.longrepr[-1]}"
    return report


def pytest_terminal_summary(terminalreporter):
    skipped = [report for report in terminalreporter.stats.get("skipped", []) if "browser" in report.keywords]
    if skipped and find_chromium() is None:
        terminalreporter.write_line(f"Skipped {len(skipped)} browser tests: install Chromium to run them.", yellow=True)


@pytest.fixture(scope="session")
def chromium():
    """The browser that tests marked `browser` drive. Playwright can run only once in a thread."""
    with sync_playwright() as playwright:
        yield launch_chromium(playwright, find_chromium())


@pytest.fixture(scope="session")
def cities_folder():
    """The real street networks, for tests marked `cities`."""
    return _maps_folder

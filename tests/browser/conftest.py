"""One dashboard with no network and no city files, and a fresh browser tab for each test."""

import pytest

from benchmarks.dashboard_page import Planner, Server
from coroute import samples
from coroute.formats import parse_scenario
from coroute.solving import solve


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    """Or a page's first solve would wait for the compiler, for longer than a test waits for the page."""
    solve(samples.on_schematic(samples.load_sample("manhattan-grocer")), iterations=1, threads=1)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("home"))
    yield running
    running.stop()


@pytest.fixture
def own_server(tmp_path):
    """Starts a dashboard with an empty workspace and the given environment."""
    started = []

    def start(**environment):
        started.append(Server(tmp_path, environment))
        return started[-1]

    yield start
    for each in started:
        each.stop()


@pytest.fixture
def visit(chromium):
    """Opens a tab on a dashboard. Whatever the test does there, the page must ask no other host and must not fail."""
    planners = []

    def open_tab(server, scenario=None, plan=None, size=(1440, 900), beside=None):
        planners.append(Planner(chromium, server, size))
        document = server.workspace.create(scenario, plan) if scenario else beside and beside.document
        planners[-1].open(document and document.id)
        return planners[-1]

    yield open_tab
    for planner in planners:
        faults = planner.page.get_by_text("a fault of its own").count()
        planner.context.close()
        assert (planner.outside, planner.script_errors, faults) == ([], [], 0)


@pytest.fixture
def two_streets():
    """Two customers east of the depot and two north. A van holds two, so each pair is a route of 8 km."""
    homes = {"east-near": (2, 0), "east-far": (4, 0), "north-near": (0, 2), "north-far": (0, 4)}
    return parse_scenario(
        {
            "name": "Two streets",
            "currency": "$",
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "count": 2, "start": "yard", "capacity": 2, "shift": ["08:00", "17:00"]}],
            "customers": [{"id": name, "x": x, "y": y, "service_min": 5} for name, (x, y) in homes.items()],
        }
    )


@pytest.fixture
def solved(server, visit):
    """Opens a scenario together with its plan."""
    return lambda scenario, **options: visit(server, scenario, solve(scenario, iterations=300, threads=1), **options)

"""Work in the background may end at any moment of a run, and the page still ends up showing what it left."""

import pytest
from streamlit.testing.v1 import AppTest

from coroute import cities, samples
from coroute.model.places import Map
from coroute.solving import solve
from coroute.store import Workspace
from dashboard.page import layout
from dashboard.session import Desk
from tests.coroute.sketches import scenario


def whole_page():
    from dashboard.page import show_page

    show_page()


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "workspace.sqlite")


@pytest.fixture
def stages(workspace, monkeypatch):
    """Opens the page, with `work` ending as its middle is drawn. Gives the plan and the want of streets of each run."""

    def run(document, work):
        drawn = []

        def stage(_desk, reading, no_streets, **_):
            drawn.append((reading is not None, no_streets is not None))
            if len(drawn) == 1:
                work()

        monkeypatch.setattr(layout, "show_stage", stage)
        for part in ("show_sidebar", "show_tabs"):
            monkeypatch.setattr(layout, part, lambda *_, **__: None)
        page = AppTest.from_function(whole_page, default_timeout=120)
        page.session_state["desk"] = Desk(workspace, document)
        assert [each.value for each in page.run().exception] == []
        return drawn

    return run


def test_a_plan_that_is_stored_while_the_page_is_drawn_is_shown(workspace, stages):
    document = workspace.create(scenario())
    plan = solve(document.scenario, iterations=1, threads=1)

    drawn = stages(document, lambda: workspace.save_solved(document.id, document.scenario, plan))

    assert [has_plan for has_plan, _ in drawn] == [False, True]


def test_streets_that_arrive_while_the_page_is_drawn_are_shown(workspace, stages, monkeypatch):
    day = samples.on_schematic(samples.load_sample())
    document = workspace.create(day.model_copy(update={"map": Map(place="Far away")}))

    def arrive():
        monkeypatch.setattr(cities, "is_available", lambda _: True)
        monkeypatch.setattr(cities, "backdrop", lambda _: None)

    assert [lacks_streets for _, lacks_streets in stages(document, arrive)] == [True, False]


def test_the_page_is_drawn_once_when_nothing_ends(workspace, stages):
    assert len(stages(workspace.create(scenario()), lambda: None)) == 1

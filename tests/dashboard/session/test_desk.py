"""Two tabs on one scenario, and a disk that is full."""

import pytest

from coroute.store import Workspace
from dashboard.editors import rows
from dashboard.editors.cells import commit
from dashboard.session import Cell, Desk
from tests.coroute.sketches import plan, route, scenario
from tests.faults import full_disk, posix_only


@pytest.fixture
def tabs(tmp_path):
    workspace = Workspace(tmp_path / "workspace.sqlite")
    first = workspace.create(scenario(), plan(route("depot a b c depot")))
    document = workspace.save(first.id, first.version, scenario=scenario(description="Wet"))
    return Desk(workspace, document), Desk(workspace, document)


def do(desk, edit):
    """As in the page: the edit, and then a run. Returns the complaint that the run shows."""
    with desk.working():
        edit(desk)
    desk.refresh()
    return desk.complaint


def demand(customer, typed):
    return lambda desk: commit(desk, [(Cell("customers", customer, "demand"), typed)])


def by_hand(stops):
    return lambda desk: desk.save("By hand", plan=plan(route(stops)))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (demand("a", 2), demand("a", 3)),
        (demand("a", 2), lambda desk: rows.delete(desk, "customers", ["a"])),
        (demand("a", 2), lambda desk: desk.save("Import", scenario())),
        (demand("a", 2), Desk.undo),
        (by_hand("depot c b a depot"), by_hand("depot b a c depot")),
        (lambda desk: desk.rename("Monday"), lambda desk: desk.rename("Tuesday")),
    ],
    ids=["one cell", "delete", "import", "undo", "plan", "name"],
)
def test_an_edit_that_would_overwrite_an_unseen_one_is_refused_until_it_is_made_again(tabs, first, second):
    one, other = tabs
    assert do(one, first) is None
    assert "another tab" in do(other, second)
    assert (other.document, other.notices) == (one.document, ["Not saved. The reason is above the map."])
    assert do(other, second) is None
    assert other.document != one.document


def test_edits_of_different_cells_are_both_kept(tabs):
    one, other = tabs
    assert (do(one, demand("a", 2)), do(other, demand("b", 3))) == (None, None)
    assert [customer.demand for customer in other.scenario.customers] == [2, 3, 1]


def test_a_tab_does_not_clash_with_itself_between_two_runs(tabs):
    desk = tabs[0]
    with desk.working():
        demand("a", 2)(desk)
    assert do(desk, demand("a", 3)) is None


def test_a_click_that_follows_a_refused_edit_does_not_hide_the_refusal(tabs):
    one, other = tabs
    do(one, demand("a", 2))
    with other.working():
        demand("a", 3)(other)
    assert "another tab" in do(other, lambda desk: None)


@posix_only
def test_an_edit_on_a_full_disk_says_why_it_is_not_saved(tabs):
    with full_disk():
        assert "disk has room" in do(tabs[0], demand("a", 2))
    assert tabs[0].document == tabs[1].document


def test_a_topic_without_values_is_still_on_after_a_refresh(tabs):
    desk = tabs[0]
    for topic, on in (("skills", True), ("breaks", True), ("skills", False)):
        desk.switch(topic, on)
    assert Desk(desk.workspace, desk.document).topics == {"breaks"}
    desk.open(desk.workspace.create(scenario()))
    assert desk.topics == set()

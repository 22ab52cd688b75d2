"""No view takes a name for Markdown or HTML."""

import json
import re

import pytest
from streamlit.testing.v1 import AppTest

from coroute.formats import parse_scenario, scenario_data
from coroute.model.topics import TOPICS
from coroute.solving import solve
from coroute.store import Workspace
from dashboard.exchange import file_stem
from dashboard.session import Desk
from dashboard.text import plain
from tests.coroute.solving.random_days import HANDING, random_day
from tests.dashboard.test_every_view import every_view

MARK = "<u>"


def marked_day(seed, folder):
    """Every id, name, skill and kind of load ends in the mark."""
    day = random_day(seed, folder)
    parts = [*day.orders, *day.vehicles, *day.helpers, *day.bases.values(), *day.zones, *day.no_fly_zones]
    words = {each.id for each in parts} | {skill for each in day.orders for skill in each.skills} | {*day.load_names}
    text = re.sub(f'"({"|".join(words)})"', rf'"\1{MARK}"', json.dumps(scenario_data(day)))
    return parse_scenario(json.loads(text) | {"name": MARK, "description": MARK, "currency": MARK})


def markdown_of(element):
    """Streamlit reads these as Markdown or HTML. A select box's options and a field's value are text."""
    proto = getattr(element, "proto", None)
    yield from (getattr(proto, name, "") for name in ("body", "label", "help", "text", "delta"))
    if element.type in ("radio", "button_group"):
        yield from (getattr(option, "content", option) for option in proto.options)


@pytest.mark.parametrize("seed", [4, HANDING + 7])
def test_no_view_takes_a_name_for_markup(seed, tmp_path):
    scenario = marked_day(seed, tmp_path)
    workspace = Workspace(tmp_path / "workspace.sqlite")
    document = workspace.create(scenario, solve(scenario, iterations=30, threads=1))
    desk = Desk(workspace, document, topics=set(TOPICS))
    desk.select(type(desk.selection)(customers=(scenario.orders[-1].id,)))
    page = AppTest.from_function(every_view, default_timeout=120)
    page.session_state["desk"] = desk

    assert [each.value for each in page.run().exception] == []

    texts = [text for part in (page.main, page.sidebar) for each in part for text in markdown_of(each)]
    assert [text for text in texts if MARK in str(text)] == []
    assert any(plain(MARK) in str(text) for text in texts)


def test_a_time_of_day_is_left_whole():
    assert plain("08:30:15").replace("\\", "") == "08:30:15"


@pytest.mark.parametrize(
    ("name", "stem"),
    [("../../etc/x", "etc-x"), ('a"\r\nb: c', "a-b-c"), ("北京 Črnomerec", "北京-črnomerec"), ("=*`", "coroute")],
)
def test_a_file_is_named_with_letters_and_digits_alone(name, stem):
    assert file_stem(name) == stem

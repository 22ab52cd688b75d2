"""The open scenario, and the one way in which it is changed."""

import functools
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Concatenate, ParamSpec

import streamlit as st

from coroute.editing import drop_stale
from coroute.failures import explain
from coroute.model.places import Spot
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.model.topics import Topic, topics_in_use
from coroute.store import Document, StaleWriteError, StorageError, Workspace
from coroute.store.preferences import choose_topic, chosen_topics
from dashboard.session.clashes import clash
from dashboard.session.selection import Selection

_Arguments = ParamSpec("_Arguments")


@dataclass(frozen=True)
class Cell:
    """One field of one row."""

    table: str  # like "customers"; "" for the scenario's own fields
    row: str  # the row's id
    field: str


@dataclass(frozen=True)
class Draft:
    """A value that was typed and refused. It stays in its field, with the reason, until it is put right."""

    typed: Any
    message: str


@dataclass
class Watch:
    """A widget whose changes are edits."""

    seen: Any
    apply: Callable[[Any, Any], None]  # takes the new value and the one before


@dataclass
class Desk:
    workspace: Workspace
    document: Document
    selection: Selection = field(default_factory=Selection)
    drafts: dict[Cell, Draft] = field(default_factory=dict)
    watches: dict[str, Watch] = field(default_factory=dict)  # by widget key
    unsent: set[str] = field(default_factory=set)  # keys of widgets written since a run last reached its end
    notices: list[str] = field(default_factory=list)  # to be shown once
    complaint: str | None = None  # why the last action was refused
    before_hand_edit: tuple[int | None, Plan] | None = None  # the edited plan's id, and the plan that it came from
    look_at: tuple[str, Spot | None] | None = None  # a token, and the place to bring into sight; None for all
    next_view: str | None = None  # of the stage, to be shown once
    helper: str | None = None  # the one whose form is open
    topics: set[Topic] = field(default_factory=set)  # those turned on. One stays on when its last value is cleared
    last_map_event: int = 0
    online_tiles: bool = False
    tiles_url: str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    _used: tuple[Scenario, set[Topic]] | None = None
    _seen: Document = field(init=False)  # as the page last showed it, with this tab's own edits since
    _is_complaint_new: bool = False  # the page has not shown it yet

    def __post_init__(self) -> None:
        self._seen = self.document
        self.topics |= self.topics_in_use | chosen_topics(self.workspace, self.document.id)

    @property
    def scenario(self) -> Scenario:
        return self.document.scenario

    @property
    def topics_in_use(self) -> set[Topic]:
        if self._used is None or self._used[0] != self.scenario:
            self._used = self.scenario, topics_in_use(self.scenario)
        return self._used[1]

    def open(self, document: Document) -> None:
        self.document, self.selection, self.drafts, self.watches = document, Selection(), {}, {}
        self.complaint = self.before_hand_edit = self.look_at = None
        self._seen = document
        self.topics = self.topics_in_use | chosen_topics(self.workspace, document.id)

    def refresh(self) -> None:
        """Before the page is drawn: take in what a solve or another tab has stored."""
        self._hold(self.workspace.open(self.document.id))
        self._seen, self._is_complaint_new = self.document, False

    def is_outdated(self) -> bool:
        """Whether something else has stored an edit or a plan since `refresh`."""
        stored = self.workspace.open(self.document.id)
        return (stored.version, stored.plan_id) != (self.document.version, self.document.plan_id)

    def save(self, label: str, scenario: Scenario | None = None, plan: Plan | None = None) -> None:
        """Store one step that can be undone. Whatever referred to a renamed, moved or deleted row follows it.

        It joins the edits of other tabs, unless it would overwrite one that this tab has not shown.
        """
        if scenario is not None:
            scenario = drop_stale(self.scenario, scenario)
        if self._is_behind and (plan is not None or clash(self._seen.scenario, self.scenario, scenario)):
            raise self._overtaken()
        self._keep(
            self.workspace.save(self.document.id, self.document.version, scenario=scenario, plan=plan, label=label)
        )

    def change(self, label: str, **fields: Any) -> None:
        self.save(label, self.scenario.model_copy(update=fields))

    def undo(self) -> None:
        self.drafts.clear()
        self._keep(self.workspace.undo(self.document.id, self._seen.version))

    def redo(self) -> None:
        self.drafts.clear()
        self._keep(self.workspace.redo(self.document.id, self._seen.version))

    def rename(self, name: str) -> None:
        if self._seen.scenario.name != self.scenario.name:
            raise self._overtaken()
        self._keep(self.workspace.rename(self.document.id, name))

    def switch(self, topic: Topic, on: bool) -> None:
        choose_topic(self.workspace, self.document.id, topic, on=on)
        if on:
            self.topics.add(topic)
        elif topic not in self.topics_in_use:
            self.topics.discard(topic)

    def select(self, selection: Selection) -> None:
        self.selection = selection.within(self.document)

    def bring_into_sight(self, spot: Spot | None) -> None:
        self.look_at = (secrets.token_hex(4), spot)

    def watch(self, key: str, value: Any, apply: Callable[[Any, Any], None]) -> None:
        """Have `catch_up` call `apply` once the widget `key` holds something other than `value`."""
        self.watches[key] = Watch(value, apply)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Around an edit: it starts from the stored state, and a refusal becomes a message on the page."""
        if not self._is_complaint_new:
            self.complaint = None
        try:
            self._hold(self.workspace.open(self.document.id))
            yield
        except Exception as error:
            if (words := explain(error)) is None:
                raise
            self.complaint, self._is_complaint_new = words, True
            if isinstance(error, StaleWriteError | StorageError):  # from a table, the complaint is out of sight
                self.notices.append("Not saved. The reason is above the map.")

    @property
    def _is_behind(self) -> bool:
        return self._seen.version != self.document.version

    def _overtaken(self) -> StaleWriteError:
        return StaleWriteError(
            "This was just changed in another tab or window, so your change was not saved. "
            "The page now shows the latest version: make your change again if you still want it."
        )

    def _keep(self, written: Document) -> None:
        if not self._is_behind:
            self._seen = written
        self._hold(written)

    def _hold(self, document: Document) -> None:
        self.document = document
        self.topics |= self.topics_in_use
        self.select(self.selection)


def current_desk() -> Desk:
    desk: Desk = st.session_state["desk"]
    return desk


def catch_up() -> None:
    """Apply what has changed in the watched widgets.

    Streamlit drops a widget's callback when a newer run overtakes it. Comparing values on every run loses nothing.
    """
    desk, values = current_desk(), st.session_state.to_dict()
    for key, watch in list(desk.watches.items()):
        if key not in values:
            desk.watches.pop(key, None)
        elif values[key] != watch.seen:
            before, watch.seen = watch.seen, values[key]
            with desk.working():
                watch.apply(watch.seen, before)


def action(work: Callable[Concatenate[Desk, _Arguments], None]) -> Callable[_Arguments, None]:
    """Make a button's callback. It runs after whatever was typed just before the click."""

    @functools.wraps(work)
    def callback(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        catch_up()
        desk = current_desk()
        with desk.working():
            work(desk, *args, **kwargs)

    return callback

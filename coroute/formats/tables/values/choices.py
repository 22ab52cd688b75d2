"""A row's cells that choose among a few things: yes or no, a priority, skills, and who may serve it."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from coroute.formats.tables.columns.names import words
from coroute.formats.tables.files.cells import Row
from coroute.formats.tables.findings import CellError, Notes
from coroute.formats.tables.layout import Layout
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.amounts import is_blank
from coroute.formats.tables.values.quantities import plain, read_yes
from coroute.model.orders import TOP_PRIORITY

_PRIORITIES = {
    "low": 1,
    "normal": 2,
    "standard": 2,
    "medium": 2,
    "high": 3,
    "urgent": 4,
    "critical": 5,
    "no": 1,
    "yes": 2,
}
_PEOPLE = {"passenger", "passengers", "rider", "riders", "pax", "seats"}
_BETWEEN = r"\s*[,;|/]\s*"


class Choices:
    def __init__(self, layout: Layout, notes: Notes, target: Target) -> None:
        self.layout, self.notes, self.target = layout, notes, target
        self.spellings = {skill.casefold(): skill for skill in sorted(target.skills or ())}
        self.lists_people = "passenger" not in layout.columns and bool(
            _PEOPLE.intersection(words(layout.title("id", "name", "demand")))
        )

    def readers(self, *, shipment: bool) -> list[Callable[[Row], dict[str, Any]]]:
        flags = [partial(self._flag, meaning) for meaning in ("splittable", "passenger")]
        implied = [self._implied_passenger] if shipment and self.lists_people else []
        return [partial(self._served_by, shipment=shipment), self._skills, self._priority, *flags, *implied]

    def _flag(self, meaning: str, row: Row) -> dict[str, Any]:
        text = self.layout.cell(row, meaning).text
        try:
            return {meaning: True} if not is_blank(text) and read_yes(text) else {}
        except ValueError as error:
            raise CellError(str(error), meaning) from None

    def _implied_passenger(self, row: Row) -> dict[str, Any]:
        self.notes.add(row.number, "read as passengers, since the column names speak of them.")
        return {"passenger": True}

    def _priority(self, row: Row) -> dict[str, Any]:
        text = self.layout.cell(row, "priority").text
        if is_blank(text):
            return {}
        digit = re.fullmatch(r"(\d)(?:[.,]0+)?", plain(text))
        priority = int(digit[1]) if digit else _PRIORITIES.get(plain(text), 0)
        if not 1 <= priority <= TOP_PRIORITY:
            advice = f"Write 1 (the lowest) to {TOP_PRIORITY}, or low, normal, high, urgent or critical."
            raise CellError(f'"{text}" is not a priority. {advice}', "priority")
        scale = f"priority 1 is read as the lowest, and {TOP_PRIORITY} as the highest."
        self.notes.add(
            row.number, scale if digit else f'the priority "{plain(text)}" is read as {priority} of {TOP_PRIORITY}.'
        )
        return {"priority": priority}

    def _skills(self, row: Row) -> dict[str, Any]:
        text = self.layout.cell(row, "skills").text
        if is_blank(text):
            return {}
        names = [text] if text.casefold() in self.spellings else filter(None, re.split(_BETWEEN, text))
        skills = list(dict.fromkeys(self.spellings.setdefault(name.casefold(), name) for name in names))
        for skill in skills:
            if self.target.skills is not None and skill not in self.target.skills:
                self.notes.add(row.number, f'nobody in the fleet has the skill "{skill}" yet, so it cannot be served.')
        return {"skills": skills}

    def _served_by(self, row: Row, *, shipment: bool) -> dict[str, Any]:
        text = self.layout.cell(row, "served_by").text
        servers = self.target.servers - self.target.helpers if shipment else self.target.servers
        known = {server.casefold(): server for server in servers}
        if is_blank(text) or (text.casefold() in {"all", "any"} and text.casefold() not in known):
            return {}
        names = [text] if text.casefold() in known else [name for name in re.split(_BETWEEN, text) if name]
        for name in names:
            if name.casefold() not in known:
                lack = f'the fleet has no "{name}"{" that carries shipments" * shipment}'
                raise CellError(f"{lack}. Use any of: {', '.join(sorted(servers))}.", "served_by")
        return {"served_by": [known[name.casefold()] for name in names]}

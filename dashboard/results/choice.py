"""Selections of a hub, a zone, a closure or a helper."""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Self

from coroute.store import Document
from dashboard.session import Selection


@dataclass(frozen=True)
class Choice(Selection):
    part: tuple[str, str] | None = None  # a hub, a zone or a closure: its table and its id
    helper: str | None = None  # by the name that it has all day

    def within(self, document: Document) -> Self:
        has_part = self.part and any(row.id == self.part[1] for row in attrgetter(self.part[0])(document.scenario))
        routes = document.plan.routes if document.plan else []
        crew = {
            f"{route.vehicle} {route.unit} · {each.helper} {each.unit}" for route in routes for each in route.sorties
        }
        return replace(self, part=self.part if has_part else None, helper=self.helper if self.helper in crew else None)


def part_of(selection: Selection) -> tuple[str, str] | None:
    return selection.part if isinstance(selection, Choice) else None


def helper_of(selection: Selection) -> str | None:
    return selection.helper if isinstance(selection, Choice) else None

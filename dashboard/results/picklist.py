"""A list of routes, stops or customers. Clicking a row selects it everywhere."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import streamlit as st

from coroute.drawing import HAND_OVER, HAND_OVER_ICON, LOOKS, icon_svg
from coroute.exports.calls import ends_of
from coroute.model.plan import Mode
from dashboard.session import Desk, Selection, action, current_desk

_HERE = Path(__file__).parent
_ICONS: dict[str, str] = {mode: icon_svg(look.icon, look.colour, 18) for mode, look in LOOKS.items()}
_ICONS["hand_over"] = icon_svg(HAND_OVER_ICON, HAND_OVER, 18)
_component = st.components.v2.component(
    "picklist",
    html='<div class="picklist"></div>',
    css=(_HERE / "picklist.css").read_text(encoding="utf-8"),
    js=(_HERE / "picklist.js").read_text(encoding="utf-8"),
)


@dataclass(frozen=True)
class Line:
    cells: list[str]
    colour: str
    route: int | None = None
    stop: int | None = None
    customer: str | None = None
    first: bool = False  # of its group
    mode: Mode | Literal["hand_over"] | None = None
    helper: str | None = None
    orders: tuple[str, ...] = ()  # those that it hands over

    def is_chosen(self, selection: Selection) -> bool:
        if helper := selection.helper:
            return helper == self.helper
        if self.orders and selection.customers:
            return not set(self.orders).isdisjoint(selection.customers)
        if self.customer is not None and selection.customers:
            return self.customer in selection.customers
        return self.route is not None and self.route == selection.route and self.stop in (None, selection.stop)


def picklist(label: str, columns: Sequence[str], lines: Sequence[Line], *, height: int, icon_column: int = 0) -> None:
    selection, key = current_desk().selection, f"list-{label}"
    rows = [
        {
            "cells": line.cells,
            "colour": line.colour,
            "first": line.first,
            "mode": line.mode,
            "value": [line.customer, line.route, line.stop, line.helper],
        }
        for line in lines
    ]
    chosen = [index for index, line in enumerate(lines) if line.is_chosen(selection)]
    data = {"label": label, "columns": list(columns), "rows": rows, "chosen": chosen, "height": height}
    data |= {"icons": _ICONS, "iconColumn": icon_column}
    _component(key=key, data=data, on_picked_change=lambda: _pick(key))


@action
def _pick(desk: Desk, key: str) -> None:
    if picked := st.session_state[key].get("picked"):
        customer, route, stop, helper = picked
        wanted = Selection(route=route, stop=stop) if customer is None else Selection(customers=(customer,))
        if helper and customer is None:
            wanted = Selection(helper=helper)
        desk.select(Selection() if wanted.within(desk.document) == desk.selection else wanted)
        for each in desk.scenario.orders:
            if each.id == customer:
                desk.bring_into_sight(ends_of(each)[0].spot)

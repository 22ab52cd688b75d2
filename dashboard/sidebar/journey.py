"""A load's or a helper's journey, stage by stage, and the hand-overs at a hub or a stop."""

import streamlit as st

from coroute.drawing import HAND_OVER, HAND_OVER_ICON, LOOKS, icon_svg, vehicle_icon
from coroute.drawing.hand_overs import Batch
from coroute.drawing.journeys import Stage
from coroute.model.plan import Mode
from dashboard.session import Reading
from dashboard.text import plain

_MOST_BATCHES = 8


def show_line(icon: str, colour: str, lead: str, lines: list[str]) -> None:
    """A bold lead and short lines, beside an icon."""
    with st.container(horizontal=True, gap="xsmall", wrap=False):
        st.markdown(icon_svg(icon, colour, 22), unsafe_allow_html=True, width=24)
        texts = [f"**{plain(lead)}**" if lead else "", *map(plain, lines)]
        st.markdown("  \n".join(filter(None, texts)), width="stretch")


def badge_of(reading: Reading, route: int, mode: Mode) -> tuple[str, str]:
    """The icon and the colour of a route's vehicle, or of another way of serving."""
    if mode == "door":
        return vehicle_icon(reading.scenario, reading.routes[route]), reading.colours[route]
    return LOOKS[mode].icon, LOOKS[mode].colour


def show_journey(reading: Reading, stages: list[Stage]) -> None:
    with st.container(key="journey", gap="xsmall"):
        st.caption("The whole journey")
        for stage in stages:
            show_line(*badge_of(reading, stage.route, stage.mode), stage.headline, [stage.way, stage.remark])


def show_batches(batches: list[Batch]) -> None:
    for batch in batches[:_MOST_BATCHES]:
        show_line(HAND_OVER_ICON, HAND_OVER, "", [f"{batch.sentence}."])
    if len(batches) > _MOST_BATCHES:
        st.caption(f"And {len(batches) - _MOST_BATCHES} more, under **Stops**.")

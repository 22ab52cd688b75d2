"""What a plan earns, what it asks of the drivers and customers, and the energy that it uses."""

from collections.abc import Iterable, Sequence
from html import escape

import streamlit as st

from coroute.drawing import LOOKS, duration, icon_svg
from coroute.exports.energy import CAVEAT, assumed_factors
from coroute.model.plan import Mode
from dashboard.session import Reading
from dashboard.text import plain

_USE_NONE = ("meet", "driver", "carrier")


def show_figures(head: Sequence[str], rows: Iterable[tuple[str, Sequence[str]]]) -> None:
    """Each row is its label, as HTML, and its figures, as text."""
    titles = "".join(f"<th>{title}</th>" for title in ("", *head)) if head else ""
    body = "".join(
        f"<tr><td>{label}</td>{''.join(f'<td>{escape(each)}</td>' for each in figures)}</tr>" for label, figures in rows
    )
    # After an empty line, Markdown would take over from HTML.
    table = " ".join(f'<table class="figures"><tr>{titles}</tr>{body}</table>'.splitlines())
    st.markdown(table, unsafe_allow_html=True)


def mode_label(mode: Mode) -> str:
    return f"{icon_svg(LOOKS[mode].icon, LOOKS[mode].colour)} {LOOKS[mode].label}"


def show_profit(reading: Reading) -> None:
    kpis = reading.report.kpis
    amounts = {"Revenue": kpis.revenue, "Total cost": kpis.total_cost, "<b>Profit</b>": kpis.profit}
    amounts["Prizes not earned"] = kpis.lost_prizes
    show_figures((), ((label, [reading.units.money(amount)]) for label, amount in amounts.items()))
    st.caption("Revenue is the prizes of the orders that are served.")


def show_hours(reading: Reading) -> None:
    kpis = reading.report.kpis
    minutes = {
        "Lateness, over all visits": kpis.late_min,
        "Overtime, over all routes": kpis.overtime_min,
        "Longest day less the shortest": kpis.work_spread_min,
    }
    show_figures((), ((label, [duration(each)]) for label, each in minutes.items()))


def show_energy(reading: Reading) -> None:
    kpis = reading.report.kpis
    rows = [
        (mode_label(mode), each.energy_kwh, each.co2_kg) for mode, each in kpis.modes.items() if mode not in _USE_NONE
    ]
    if len(rows) != 1:
        rows.append(("<b>In all</b>", kpis.energy_kwh, kpis.co2_kg))
    show_figures(("Energy", "CO2"), ((label, [f"{kwh:,.1f} kWh", f"{kg:,.1f} kg"]) for label, kwh, kg in rows))
    factors = [
        f"Assumed for {mover}: {each.kwh_per_km:g} kWh per km, {each.full_load_extra:.0%} more when full, "
        f"and {each.co2_kg_per_kwh:g} kg of CO2 per kWh."
        for mover, each in assumed_factors(reading.scenario, reading.report.plan).items()
    ]
    st.caption(plain("\n".join([*factors, f"{CAVEAT} Set your own with “Energy and CO2” under Settings."])))

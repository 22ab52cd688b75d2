"""The headline figures of a plan."""

from statistics import fmean

import streamlit as st

from coroute.drawing import clock, counted, duration
from coroute.drawing.headline import hand_over_gain, is_for_profit
from dashboard.session import Reading
from dashboard.text import plain


def show_kpis(reading: Reading) -> None:
    kpis, units, scenario = reading.report.kpis, reading.units, reading.scenario
    starts = [route.stops[0].arrive for route in reading.routes if route.stops and route.stops[0].arrive is not None]
    fleet = sum(vehicle.count for vehicle in scenario.vehicles)
    by_helpers = f"{units.distance(kpis.helper_km)} by helpers" if kpis.helper_km else _driven_before(reading)
    cards = [
        ("Total cost", units.money(kpis.total_cost), _served(reading)),
        ("Saving", *_saving(reading)),
        ("Vehicles", f"{kpis.vehicles_used} of {fleet}", _crew(reading)),
        ("Driven", units.distance(kpis.vehicle_km), by_helpers),
        ("Walked", units.distance(kpis.customer_walk_km + kpis.driver_walk_km), _walkers(reading)),
        (
            "Finish",
            clock(kpis.finish) if starts else "–",
            duration(kpis.finish - min(starts)) + " in all" if starts else "",
        ),
    ]
    if is_for_profit(scenario):
        cards[:2] = [
            ("Profit", units.money(kpis.profit), _gain(reading)),
            ("Revenue", units.money(kpis.revenue), _lost(reading)),
            cards[0],
        ]
        cards = [card for card in cards if card[0] != "Walked"]
    elif (rides := _rides(reading)) and reading.source.baseline_routes is None:  # nothing to save on, and nobody walks
        cards[1] = ("Average ride", duration(fmean(rides)), f"at most {duration(max(rides))}")
        cards[4] = ("CO2", f"{kpis.co2_kg:,.0f} kg", "from assumed factors")
    if kpis.hand_overs:
        spare = 4 if cards[4][0] in ("Walked", "CO2") and not kpis.customer_walk_km + kpis.driver_walk_km else 5
        cards[spare] = ("Hand-overs", *_hand_overs(reading))
    with st.grid(6, min_column_width=118, gap="xsmall", key="kpis"):
        for label, value, note in cards:
            with st.container(border=True, gap=None):
                st.metric(label, plain(value))
                st.caption(plain(note) or "&nbsp;")


def _hand_overs(reading: Reading) -> tuple[str, str]:
    """What they gain, if the search made a plan without them."""
    count = len(reading.batches)
    gain = hand_over_gain(reading.report.plan, reading.units)
    return (gain.value, gain.detail) if gain else (f"{count:,}", "between vehicles")


def _rides(reading: Reading) -> list[float]:
    """Their minutes, on a day of shipments alone."""
    orders = [] if reading.scenario.customers else reading.services_of
    return [minutes for order_id in orders if (minutes := reading.ride_min(order_id)) is not None]


def _served(reading: Reading) -> str:
    kpis = reading.report.kpis
    lost = f", {_lost(reading)}" if kpis.lost_prizes and not is_for_profit(reading.scenario) else ""
    return f"{kpis.served:,} of {len(reading.orders):,} served{lost}"


def _lost(reading: Reading) -> str:
    lost = reading.report.kpis.lost_prizes
    return f"{reading.units.money(lost)} declined" if lost else "every prize earned"


def _gain(reading: Reading) -> str:
    baseline = reading.source.baseline
    if baseline is None or reading.source.baseline_routes is None:
        return "revenue less cost"
    return f"door to door: {reading.units.money(baseline.profit)}"


def _saving(reading: Reading) -> tuple[str, str]:
    baseline, kpis = reading.source.baseline, reading.report.kpis
    if baseline is None:
        return "–", "no door-to-door plan"
    share = 1 - kpis.total_cost / baseline.total_cost if baseline.total_cost else 0
    percent, more = f"{round(share, 3) or 0:.1%}".replace("-", "−"), kpis.served - baseline.served
    if more > 0 and share > 0:
        return percent, f"and {more:,} more served"
    return f"{more:+,} served".replace("-", "−") if more else percent, "against door to door"


def _crew(reading: Reading) -> str:
    if used := reading.report.kpis.helpers_used:
        return f"with {counted(used, 'helper')}"
    stops = sum(bool(stop.visits) for route in reading.routes for stop in route.stops)
    return f"making {counted(stops, 'stop')}"


def _driven_before(reading: Reading) -> str:
    baseline = reading.source.baseline
    if baseline is None or reading.source.baseline_routes is None or baseline.served != reading.report.kpis.served:
        return "by all vehicles"
    return f"door to door: {reading.units.distance(baseline.vehicle_km)}"


def _walkers(reading: Reading) -> str:
    kpis = reading.report.kpis
    if kpis.driver_walk_km:
        return "customers and drivers" if kpis.customer_walk_km else "by drivers"
    return (
        f"by {counted(kpis.modes['meet'].customers, 'customer')}" if "meet" in kpis.modes else "by customers or drivers"
    )

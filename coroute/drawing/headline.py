"""The figures that sum a plan up, in words."""

from dataclasses import dataclass

from coroute.drawing.units import Units, clock, counted, duration
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str = ""


def saving(plan: Plan, units: Units) -> Figure | None:
    """The saving against door to door, if there is one and the two plans serve as many customers.

    Where they earn different prizes, it is the gain in profit.
    """
    baseline = plan.baseline
    if baseline is not None and baseline.lost_prizes != plan.kpis.lost_prizes:
        gain = plan.kpis.profit - baseline.profit
        if baseline.revenue or plan.kpis.revenue:
            return Figure("More profit", f"+{units.money(gain)}", "than door to door") if gain >= 0.005 else None
    if baseline is None or baseline.served > plan.kpis.served:
        return None
    if baseline.served < plan.kpis.served:
        return Figure("More customers served", f"+{plan.kpis.served - baseline.served}", "than door to door")
    saved = baseline.total_cost - plan.kpis.total_cost
    if saved <= 0.0005 * baseline.total_cost:
        return None
    return Figure("Saving", f"{saved / baseline.total_cost:.1%}", f"{units.money(saved)} less than door to door")


def hand_over_gain(plan: Plan, units: Units) -> Figure | None:
    """What the plan gains on the best one found in which nothing changes vehicle, which a hand edit can make a loss."""
    without, kpis, label = plan.without_hand_overs, plan.kpis, "Hand-overs"
    if without is None or not kpis.hand_overs:
        return None
    if more := kpis.served - without.served:
        return Figure(label, f"{more:+,} served".replace("-", "−"), "against no hand-overs")
    before = without.cost_with_lost_prizes
    saved, spared = before - kpis.cost_with_lost_prizes, without.vehicles_used - kpis.vehicles_used
    fewer = f"{counted(spared, 'vehicle')} fewer"
    if saved > 0.0005 * before:
        return Figure(label, f"save {saved / before:.1%}", units.money(saved) + (f", {fewer}" if spared > 0 else ""))
    extra = f"for {units.money(-saved)} more" if saved <= -0.005 else "at the same cost"
    if spared > 0:
        return Figure(label, fewer, extra)
    if (sooner := without.finish - kpis.finish) >= 0.5:
        return Figure(label, f"{duration(sooner)} sooner", extra)
    return Figure(label, "no saving", extra)


def profit(plan: Plan, units: Units) -> Figure:
    return Figure("Profit", units.money(plan.kpis.profit), f"on {units.money(plan.kpis.revenue)} of revenue")


def is_for_profit(scenario: Scenario) -> bool:
    """Whether every order has a prize. Otherwise some work has no revenue, and the profit is no headline."""
    return bool(scenario.orders) and all(order.prize is not None for order in scenario.orders)


def key_figures(plan: Plan, units: Units) -> list[Figure]:
    kpis = plan.kpis
    walked_km = kpis.customer_walk_km + kpis.driver_walk_km
    lost = f"{units.money(kpis.lost_prizes)} of prizes lost" if kpis.lost_prizes else ""
    helpers = f"with {counted(kpis.helpers_used, 'helper')}" if kpis.helpers_used else ""
    ships = any(visit.action == "pickup" for route in plan.routes for visit in route.visits)
    noun = "Orders" if ships else "Customers"
    figures = [
        Figure("Total cost", units.money(kpis.total_cost), lost),
        saving(plan, units),
        hand_over_gain(plan, units),
        Figure(f"{noun} served", f"{kpis.served:,}", f"{kpis.unserved:,} unserved" if kpis.unserved else ""),
        Figure("Vehicles", str(kpis.vehicles_used), helpers),
        Figure("Driven", units.distance(kpis.vehicle_km), f"{units.distance(walked_km)} walked" if walked_km else ""),
        Figure("Finish", clock(kpis.finish), "the last return"),
    ]
    return [figure for figure in figures if figure is not None]

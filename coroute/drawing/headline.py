"""The figures that sum a plan up, in words."""

from dataclasses import dataclass

from coroute.drawing.units import Units, clock, counted
from coroute.model.plan import Plan


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    detail: str = ""


def saving(plan: Plan, units: Units) -> Figure | None:
    """The saving against door to door, if there is one and the two plans serve as many customers."""
    baseline = plan.baseline
    if baseline is None or baseline.served > plan.kpis.served:
        return None
    if baseline.served < plan.kpis.served:
        return Figure("More customers served", f"+{plan.kpis.served - baseline.served}", "than door to door")
    saved = baseline.total_cost - plan.kpis.total_cost
    if saved <= 0.0005 * baseline.total_cost:
        return None
    return Figure("Saving", f"{saved / baseline.total_cost:.1%}", f"{units.money(saved)} less than door to door")


def key_figures(plan: Plan, units: Units) -> list[Figure]:
    kpis = plan.kpis
    walked_km = kpis.customer_walk_km + kpis.driver_walk_km
    lost = f"{units.money(kpis.lost_prizes)} of prizes lost" if kpis.lost_prizes else ""
    helpers = f"with {counted(kpis.helpers_used, 'helper')}" if kpis.helpers_used else ""
    figures = [
        Figure("Total cost", units.money(kpis.total_cost), lost),
        saving(plan, units),
        Figure("Customers served", f"{kpis.served:,}", f"{kpis.unserved:,} unserved" if kpis.unserved else ""),
        Figure("Vehicles", str(kpis.vehicles_used), helpers),
        Figure("Driven", units.distance(kpis.vehicle_km), f"{units.distance(walked_km)} walked" if walked_km else ""),
        Figure("Finish", clock(kpis.finish), "the last return"),
    ]
    return [figure for figure in figures if figure is not None]

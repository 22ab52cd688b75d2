"""A plan in a few lines of text."""

from collections.abc import Iterator
from math import isclose

from coroute.drawing import LOOKS, Units, clock, counted, duration, number
from coroute.model.plan import Explanation, Kpis, Plan
from coroute.model.proof import Proof
from coroute.model.scenario import Scenario

_MOST_LISTED = 10


def summary(scenario: Scenario, plan: Plan) -> str:
    units, kpis = Units.of(scenario), plan.kpis
    rows = [*_money(scenario, units, plan), *_work(scenario, units, kpis)]
    width = max(len(label) for label, _ in rows)
    lines = [scenario.name] if scenario.name else []
    lines += [f"  {label:<{width}}  {value}" for label, value in rows]
    optional = {order.id for order in scenario.orders if order.prize is not None}
    lines += _listed("Unserved", [entry for entry in plan.unserved if entry.id not in optional])
    lines += _listed("Declined", [entry for entry in plan.unserved if entry.id in optional])
    return "\n".join([*lines, *_listed("Unused helpers", plan.unused_helpers)])


def verdict(scenario: Scenario, proof: Proof) -> str:
    """Apart from the summary, because the checker cannot vouch for a proof in a file."""
    from coroute.methods.wording import details, headline

    return f"{headline(proof)}. {details(proof, scenario)}"


def _money(scenario: Scenario, units: Units, plan: Plan) -> Iterator[tuple[str, str]]:
    kpis, has_prizes = plan.kpis, any(order.prize is not None for order in scenario.orders)
    if has_prizes:
        yield "Revenue", units.money(kpis.revenue)
    yield "Total cost", units.money(kpis.total_cost)
    if has_prizes:
        yield "Profit", units.money(kpis.profit)
    if kpis.lost_prizes:
        yield "Lost prizes", units.money(kpis.lost_prizes)
    if comparison := _against_baseline(units, plan):
        yield "Door to door", comparison


def _work(scenario: Scenario, units: Units, kpis: Kpis) -> Iterator[tuple[str, str]]:
    yield "Served", f"{kpis.served} of {kpis.served + kpis.unserved}"
    yield "Vehicles", str(kpis.vehicles_used)
    yield "Driven", units.distance(kpis.vehicle_km)
    for mode, figures in kpis.modes.items():
        if mode == "carrier":
            yield LOOKS[mode].label, f"{counted(kpis.by_carrier, 'order')}, {units.money(kpis.costs.carrier)}"
        elif mode != "door":
            yield LOOKS[mode].label, f"{figures.customers} served, {units.distance(figures.km)}"
    if any(end.late_cost_per_hour is not None for end in scenario.ends):
        yield "Lateness", f"{duration(kpis.late_min)}, {units.money(kpis.costs.lateness)}"
    if any(vehicle.overtime_after_min is not None for vehicle in scenario.vehicles):
        yield "Overtime", f"{duration(kpis.overtime_min)}, {units.money(kpis.costs.overtime)}"
    if scenario.even_work:
        yield "Work spread", f"{duration(kpis.work_spread_min)} between the longest and the shortest day"
    if kpis.vehicles_used:
        yield "Finish", clock(kpis.finish)
    yield "Energy", f"{number(kpis.energy_kwh)} kWh and {number(kpis.co2_kg)} kg of CO2, by assumed factors"


def _against_baseline(units: Units, plan: Plan) -> str:
    kpis, baseline = plan.kpis, plan.baseline
    if baseline is None or (plan.baseline_routes is None and baseline == kpis):
        return ""
    if not isclose(baseline.revenue, kpis.revenue):
        return f"{units.money(baseline.profit)} of profit, serving {baseline.served}"
    if baseline.served != kpis.served:
        return f"{units.money(baseline.total_cost)}, serving {baseline.served}"
    saving = 1 - kpis.total_cost / baseline.total_cost if baseline.total_cost else 0.0
    verdict = f"saves {saving:.1%}" if saving >= 0 else f"costs {-saving:.1%} more"
    return f"{units.money(baseline.total_cost)}, until {clock(baseline.finish)} (this plan {verdict})"


def _listed(title: str, explanations: list[Explanation]) -> list[str]:
    lines = [f"  {entry.id}: {entry.message}" for entry in explanations[:_MOST_LISTED]]
    if len(explanations) > _MOST_LISTED:
        lines.append(f"  … and {len(explanations) - _MOST_LISTED} more, listed in the plan.")
    return [f"{title}:", *lines] if lines else []

"""A plan in a few lines of text."""

from coroute.drawing import LOOKS, Units, clock
from coroute.model.plan import Explanation, Plan
from coroute.model.scenario import Scenario

_MOST_LISTED = 10


def summary(scenario: Scenario, plan: Plan) -> str:
    units, kpis = Units.of(scenario), plan.kpis
    rows = [("Total cost", units.money(kpis.total_cost))]
    if kpis.lost_prizes:
        rows.append(("Lost prizes", units.money(kpis.lost_prizes)))
    if comparison := _against_baseline(units, plan):
        rows.append(("Door to door", comparison))
    rows += [
        ("Served", f"{kpis.served} of {kpis.served + kpis.unserved}"),
        ("Vehicles", str(kpis.vehicles_used)),
        ("Driven", units.distance(kpis.vehicle_km)),
    ]
    for mode, figures in kpis.modes.items():
        if mode != "door":
            rows.append((LOOKS[mode].label, f"{figures.customers} served, {units.distance(figures.km)}"))
    if kpis.vehicles_used:
        rows.append(("Finish", clock(kpis.finish)))
    width = max(len(label) for label, _ in rows)
    lines = [scenario.name] if scenario.name else []
    lines += [f"  {label:<{width}}  {value}" for label, value in rows]
    return "\n".join([*lines, *_listed("Unserved", plan.unserved), *_listed("Unused helpers", plan.unused_helpers)])


def _against_baseline(units: Units, plan: Plan) -> str:
    kpis, baseline = plan.kpis, plan.baseline
    if baseline is None or (plan.baseline_routes is None and baseline == kpis):
        return ""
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

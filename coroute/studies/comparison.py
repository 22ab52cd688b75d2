"""Two plans beside each other: their figures, the inputs that differ, and who is served differently."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from coroute.drawing import LOOKS, Units, clock, counted
from coroute.model.plan import Mode, Plan
from coroute.model.scenario import Scenario
from coroute.studies.figures import figures_for
from coroute.studies.findings import Cell, Chart, Finding, Mark, Table, columns_of
from coroute.studies.findings.charts import ACCENT, MUTED
from coroute.studies.inputs import differing_inputs

KEY = "comparison"


class Side(NamedTuple):
    name: str
    scenario: Scenario
    plan: Plan  # as the checker returned it


class _Service(NamedTuple):
    vehicles: tuple[str, ...]
    modes: tuple[str, ...]


def compare(this: Side, other: Side) -> Finding:
    """Differences are this plan's figure less the other's."""
    inputs = [list[Cell](change) for change in differing_inputs(this.scenario, other.scenario)]
    changed = list(_changed_orders(this, other))
    units, kpis = Units.of(this.scenario), (this.plan.kpis, other.plan.kpis)
    marks = [
        Mark(label=label, value=each.total_cost, text=Units.of(side.scenario).money(each.total_cost), colour=colour)
        for label, side, each, colour in zip(
            ("This plan", "Other plan"), (this, other), kpis, (ACCENT, MUTED), strict=True
        )
    ]
    heads = ("Order", "Change", "Vehicle in this plan", "Vehicle in the other", "Way in this plan", "Way in the other")
    tables = [
        _figures(this, other),
        Table(title="Inputs that differ", columns=columns_of(text=["Input", "This plan", "Other plan"]), rows=inputs),
        Table(title="Orders served differently", columns=columns_of(text=heads), rows=changed),
    ]
    notes = ["Vehicles of one type are paired by the orders that they share, so a renumbering is no change."]
    if units.currency != Units.of(other.scenario).currency:
        notes.append("The two scenarios name different currencies. Their costs are compared as plain numbers.")
    if not inputs and changed:
        notes.append("The inputs are the same, so the difference comes from the search or from edits by hand.")
    return Finding(
        key=KEY,
        title=f"Compared with “{other.name}”",
        sentence=_sentence(this, other, len(inputs), len(changed)),
        chart=Chart(kind="bars", marks=marks, value_title="Total cost"),
        tables=tables,
        notes=notes,
    )


def _sentence(this: Side, other: Side, inputs: int, changed: int) -> str:
    ours, theirs = this.plan.kpis, other.plan.kpis
    gap = ours.total_cost - theirs.total_cost
    share = f" ({abs(gap) / theirs.total_cost:.1%})" if theirs.total_cost else ""
    cost = (
        f"{Units.of(this.scenario).money(abs(gap))}{share} {'more' if gap > 0 else 'less'} than"
        if round(gap, 2)
        else "the same as"
    )
    more = ours.served - theirs.served
    served = f", and serves {counted(abs(more), 'order')} {'more' if more > 0 else 'fewer'}" if more else ""
    differ = f"{counted(inputs, 'input')} differ{'s' * (inputs == 1)}" if inputs else "The inputs are the same"
    moved = f"{counted(changed, 'order')} change{'s' * (changed == 1)}" if changed else "no order changes"
    return f"This plan costs {cost} “{other.name}”{served}. {differ}, and {moved} vehicle or way of serving."


def _figures(this: Side, other: Side) -> Table:
    rows: list[list[Cell]] = []
    for figure in figures_for(this.scenario, other.scenario):
        ours, theirs = figure.read(this.plan.kpis), figure.read(other.plan.kpis)
        if figure.column.kind == "clock":
            rows.append(
                [f"{figure.column.title} (difference in min)", clock(ours), clock(theirs), round(ours - theirs)]
            )
        elif ours or theirs:
            rows.append([figure.column.title, ours, theirs, ours - theirs])
    for mode, look in LOOKS.items():
        counts = [side.plan.kpis.modes[mode].customers if mode in side.plan.kpis.modes else 0 for side in (this, other)]
        rows += [[f"Orders: {look.label.lower()}", *counts, counts[0] - counts[1]]] * any(counts)
    columns = columns_of(text=["Figure"], number=["This plan", "Other plan", "Difference"])
    return Table(title="Figures", columns=columns, rows=rows)


def _changed_orders(this: Side, other: Side) -> Iterator[list[Cell]]:
    ours, theirs, twins = _services(this), _services(other), _twins(this.plan, other.plan)
    for order in (order for order in this.scenario.orders if order.id in theirs):
        here, there = ours[order.id], theirs[order.id]
        same = {
            "vehicle": {twins.get(each) for each in here.vehicles} == set(there.vehicles),
            "way": here.modes == there.modes,
        }
        if change := " and ".join(what for what, is_same in same.items() if not is_same):
            cells = (here.vehicles, there.vehicles, here.modes, there.modes)
            name = f"{order.name} ({order.id})" if order.name else order.id
            yield [name, change.capitalize(), *(", ".join(words) for words in cells)]


def _services(side: Side) -> dict[str, _Service]:
    kinds: dict[str, Mode] = {helper.id: helper.kind for helper in side.scenario.helpers}
    vehicles, modes = defaultdict(set), defaultdict[str, set[Mode]](set)
    for route in side.plan.routes:
        for order_id in route.order_ids:
            vehicles[order_id].add(f"{route.vehicle} {route.unit}")
        for visit in (visit for stop in route.stops for visit in stop.visits):
            modes[visit.id].add("meet" if visit.walk_m else "door")
        for sortie in route.sorties:
            for visit in sortie.visits:
                modes[visit.id].add(kinds.get(sortie.helper, "driver"))
    for order_id in side.plan.by_carrier:
        modes[order_id].add("carrier")
    return {
        order.id: _Service(
            tuple(sorted(vehicles[order.id])),
            tuple(look.short for mode, look in LOOKS.items() if mode in modes[order.id]) or ("Not served",),
        )
        for order in side.scenario.orders
    }


def _twins(this: Plan, other: Plan) -> dict[str, str]:
    """For each vehicle, the one of its type in the other plan that does most of the same work."""
    shared = Counter({
        (f"{ours.vehicle} {ours.unit}", f"{theirs.vehicle} {theirs.unit}"): len({*ours.order_ids} & {*theirs.order_ids})
        for ours in this.routes
        for theirs in other.routes
        if ours.vehicle == theirs.vehicle
    })  # fmt: skip
    twins: dict[str, str] = {}
    for (here, there), _ in shared.most_common():
        if here not in twins and there not in twins.values():
            twins[here] = there
    return twins

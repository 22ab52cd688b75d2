"""The tables that sum a plan up: as a whole, by route, and by the energy that it uses."""

from collections import defaultdict

from coroute.checker.report import Report
from coroute.drawing import LOOKS, Units
from coroute.exports.calls import added
from coroute.exports.energy import CAVEAT, assumed_factors
from coroute.exports.itinerary import itinerary
from coroute.exports.tables import Record, Table, Time, load_record
from coroute.model.energy import Energy
from coroute.model.plan import Costs, Kpis
from coroute.model.scenario import Scenario
from coroute.model.topics import Topic, topic_of, topics_in_use


def summary_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """The KPIs of the topics in use, beside those of the door-to-door plan and of the best without hand-overs."""
    plans = {"this_plan": report.kpis} | ({"door_to_door": report.plan.baseline} if report.plan.baseline else {})
    if report.plan.without_hand_overs:
        plans["without_hand_overs"] = report.plan.without_hand_overs
    figures = {column: _figures(scenario, kpis, units) for column, kpis in plans.items()}
    records: list[Record] = [
        {"figure": figure} | {column: values.get(figure, 0) for column, values in figures.items()}
        for figure in dict.fromkeys(figure for values in figures.values() for figure in values)
    ]
    return Table(["figure", *plans], records)


def _figures(scenario: Scenario, kpis: Kpis, units: Units) -> Record:
    topics: set[Topic | None] = {None, *topics_in_use(scenario)}
    money = f" ({units.currency})" if units.currency else ""
    figures: Record = {f"Total cost{money}": kpis.total_cost, f"Lost prizes{money}": kpis.lost_prizes}
    if any(order.prize is not None for order in scenario.orders):
        figures |= {f"Revenue{money}": kpis.revenue, f"Profit{money}": kpis.profit}
    figures |= {"Orders served": kpis.served, "Orders unserved": kpis.unserved}
    figures |= {"Vehicles": kpis.vehicles_used, "Helpers": kpis.helpers_used, "Finish": Time(kpis.finish)}
    if "hand_overs" in topics:
        figures["Loads and helpers handed over"] = kpis.hand_overs
    for name in ("vehicle_km", "helper_km", "driver_walk_km", "customer_walk_km"):
        figures[f"{Kpis.model_fields[name].title} ({units.distance_unit})"] = units.from_km(getattr(kpis, name))
    for name in ("late_min", "overtime_min", "work_spread_min"):
        if topic_of(Kpis.model_fields[name]) in topics:
            figures[f"{Kpis.model_fields[name].title} (min)"] = getattr(kpis, name)
    figures |= {"Energy, estimated (kWh)": kpis.energy_kwh, "CO2, estimated (kg)": kpis.co2_kg}
    for name, field in Costs.model_fields.items():
        if topic_of(field) in topics:
            figures[f"Cost: {field.title}{money}"] = getattr(kpis.costs, name)
    return figures | {f"Orders: {LOOKS[mode].label}": each.customers for mode, each in kpis.modes.items()}


def routes_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """The load is all that is delivered or left at a hub, on every trip."""
    by_route = defaultdict(list)
    for line in itinerary(scenario, report):
        by_route[line.route].append(line)
    records: list[Record] = []
    for index, lines in by_route.items():
        route = report.plan.routes[index]
        record: Record = {"vehicle": lines[0].vehicle, "orders": len(route.order_ids), "sorties": len(route.sorties)}
        record |= {"start": Time(lines[0].arrive), "end": Time(route.stops[-1].depart or 0)}
        record |= {"trips": max(line.trip for line in lines), "late_min": sum(each.late_min for each in route.visits)}
        calls = [line.call for line in lines if line.call and line.task != "pickup"]
        calls += [call for line in lines if line.task == "drop" for call in line.handed]
        record |= load_record("load", added(call.loads for call in calls))
        records.append(record | {units.distance_unit: round(units.from_km(route.km), 6), "cost": round(route.cost, 6)})
    topics = topics_in_use(scenario)
    columns = ["vehicle", "start", "end", "orders", "sorties", *["trips"] * ("reloads" in topics), "load"]
    columns += [*(f"load_{name}" for name in scenario.load_names), *["late_min"] * ("windows" in topics)]
    return Table([*columns, units.distance_unit, "cost"], records)


def energy_table(report: Report, units: Units) -> Table:
    records: list[Record] = [
        {
            "mode": mode,
            units.distance_unit: units.from_km(each.km),
            "energy_kwh": each.energy_kwh,
            "co2_kg": each.co2_kg,
        }
        for mode, each in report.kpis.modes.items()
        if mode != "carrier"
    ]
    return Table(["mode", units.distance_unit, "energy_kwh", "co2_kg"], records)


def assumptions_table(scenario: Scenario, report: Report) -> Table:
    factors = assumed_factors(scenario, report.plan)
    records = [{"assumed_for": mover, **energy._asdict()} for mover, energy in factors.items()]
    if records:
        records[0]["note"] = CAVEAT
    return Table(["assumed_for", *Energy._fields, "note"], records)

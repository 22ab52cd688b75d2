"""The plan's tables, as cells that the CSV and XLSX writers each spell in their own way."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from coroute.checker.report import Report
from coroute.drawing import LOOKS, Units
from coroute.exports.itinerary import Line, itinerary, vehicle_label
from coroute.exports.wording import meeting_places
from coroute.model.places import Spot
from coroute.model.plan import Costs, Kpis
from coroute.model.scenario import Scenario


class Time(NamedTuple):
    minutes: float


Value = str | int | float | Time | None
Record = dict[str, Any]  # by column; each is a Value


@dataclass(frozen=True)
class Table:
    columns: list[str]
    records: list[Record]

    @property
    def rows(self) -> list[list[Value]]:
        return [[record.get(column) for column in self.columns] for record in self.records]


def _position(scenario: Scenario, spot: Spot) -> Record:
    position = scenario.map.position(spot)
    return {key: round(value, 7) if isinstance(value, float) else value for key, value in position.items()}


def _times(**minutes: float) -> Record:
    return {key: Time(value) for key, value in minutes.items()}


def _line_record(scenario: Scenario, line: Line, units: Units) -> Record:
    record: Record = {"vehicle": line.vehicle, "who": line.who, "mode": line.mode, "stop": line.stop}
    record |= {
        "task": line.task,
        "place": line.place,
        "street": line.street,
        units.distance_unit: round(units.from_km(line.km), 6),
    }
    record |= _position(scenario, line.spot) | _times(arrive=line.arrive, start=line.start, end=line.end)
    record["sortie"] = None if line.sortie is None else line.sortie + 1
    if customer := line.customer:
        record |= {"id": customer.id, "name": customer.name, "address": customer.address}
        record |= {"load": customer.demand, "note": customer.note}
        if customer.window:
            record |= _times(window_start=customer.window[0], window_end=customer.window[1])
    if line.walk:
        record[f"walk_{units.walk_unit}"] = round(units.from_m(line.walk.km * 1000), 1)
        record["set_out"] = Time(line.walk.start)
    return record


def stops_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """A row for each task, and then one for each unserved customer."""
    columns = ["vehicle", "who", "mode", "stop", "sortie", "task", "id", "name", "address", "place", "street"]
    columns += [*scenario.map.position(Spot()), "arrive", "start", "end", "window_start", "window_end", "load"]
    columns += [units.distance_unit, f"walk_{units.walk_unit}", "set_out", "note"]
    records = [_line_record(scenario, line, units) for line in itinerary(scenario, report)]
    records += [{**each, "task": "unserved", "note": each["why"]} for each in unserved_table(scenario, report).records]
    return Table(columns, records)


def meetings_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """Where and when each customer who walks should meet the van."""
    columns = ["id", "name", "address", "set_out", "meet_at", "place", *scenario.map.position(Spot())]
    columns += [f"walk_{units.walk_unit}", "vehicle", "stop"]
    lines = itinerary(scenario, report)
    places = meeting_places(lines)
    return Table(
        columns,
        [
            _line_record(scenario, line, units) | {"meet_at": Time(line.start), "place": places[line.route, line.stop]}
            for line in lines
            if line.walk
        ],
    )


def unserved_table(scenario: Scenario, report: Report) -> Table:
    reasons = {each.id: each.message for each in report.plan.unserved}
    records: list[Record] = [
        {"id": each.id, "name": each.name, "address": each.address, "load": each.demand, "why": reasons[each.id]}
        | _position(scenario, each.spot)
        for each in scenario.customers
        if each.id in reasons
    ]
    return Table(["id", "name", "address", *scenario.map.position(Spot()), "load", "why"], records)


def routes_table(report: Report, units: Units) -> Table:
    records: list[Record] = [
        {"vehicle": vehicle_label(route), "customers": len(route.customer_ids), "sorties": len(route.sorties)}
        | {"load": route.load, units.distance_unit: round(units.from_km(route.km), 6), "cost": round(route.cost, 6)}
        | _times(start=route.stops[0].arrive or 0, end=route.stops[-1].depart or 0)
        for route in report.plan.routes
        if route.stops
    ]
    return Table(["vehicle", "start", "end", "customers", "sorties", "load", units.distance_unit, "cost"], records)


def summary_table(report: Report, units: Units) -> Table:
    """The KPIs, beside those of the door-to-door plan."""
    plans = {"this_plan": report.kpis} | ({"door_to_door": report.plan.baseline} if report.plan.baseline else {})
    figures = {column: _figures(kpis, units) for column, kpis in plans.items()}
    records: list[Record] = [
        {"figure": figure} | {column: values.get(figure, 0) for column, values in figures.items()}
        for figure in figures["this_plan"]
    ]
    return Table(["figure", *plans], records)


def _figures(kpis: Kpis, units: Units) -> Record:
    money = f" ({units.currency})" if units.currency else ""
    figures: Record = {f"Total cost{money}": kpis.total_cost, f"Lost prizes{money}": kpis.lost_prizes}
    figures |= {"Customers served": kpis.served, "Customers unserved": kpis.unserved}
    figures |= {"Vehicles": kpis.vehicles_used, "Helpers": kpis.helpers_used, "Finish": Time(kpis.finish)}
    for name in ("vehicle_km", "helper_km", "driver_walk_km", "customer_walk_km"):
        figures[f"{Kpis.model_fields[name].title} ({units.distance_unit})"] = units.from_km(getattr(kpis, name))
    for name, field in Costs.model_fields.items():
        figures[f"Cost: {field.title}{money}"] = getattr(kpis.costs, name)
    return figures | {f"Customers: {LOOKS[mode].label}": each.customers for mode, each in kpis.modes.items()}

"""The tables of a plan's tasks and orders, as cells that the CSV and XLSX writers each spell in their own way."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from coroute.checker.report import Report
from coroute.drawing import Units, period
from coroute.drawing.hand_overs import Batch, batches_of
from coroute.exports import leftovers
from coroute.exports.calls import FIRST_LOAD, Call, Loads, added, loads_of, returns_of
from coroute.exports.itinerary import Line, itinerary
from coroute.exports.leftovers import Leftover
from coroute.exports.wording import Wording, meeting_places
from coroute.model.places import End, Spot
from coroute.model.scenario import Scenario
from coroute.model.topics import topics_in_use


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


def _load_column(kind: str, name: str) -> str:
    return kind if name == FIRST_LOAD else f"{kind}_{name}"


def _load_columns(scenario: Scenario, kind: str) -> list[str]:
    return [_load_column(kind, name) for name in (FIRST_LOAD, *scenario.load_names)]


def load_record(kind: str, loads: Loads) -> Record:
    """Like `load` and `load_weight`."""
    return {_load_column(kind, name): load for name, load in loads.items()}


def _order_columns(scenario: Scenario) -> list[str]:
    return [*["share"] * any(each.splittable for each in scenario.customers), *_load_columns(scenario, "load")]


def _window(window: tuple[float, float] | None) -> Record:
    return _times(window_start=window[0], window_end=window[1]) if window else {}


def _call_record(call: Call) -> Record:
    order, visit = call.order, call.visit
    record: Record = {"id": order.id, "name": order.name, "address": call.place.address, "note": order.note}
    record |= {"share": visit.share, "late_min": round(visit.late_min, 6)} | _window(call.window)
    if order.prize is not None and visit.action != "pickup":
        record["prize"] = visit.share * order.prize
    return record | load_record("load", call.loads) | load_record("returns", call.returns)


def _line_record(scenario: Scenario, line: Line, units: Units) -> Record:
    record: Record = {"vehicle": line.vehicle, "who": line.who, "mode": line.mode, "stop": line.stop, "trip": line.trip}
    record |= {
        "task": line.task,
        "place": line.place,
        "street": line.street,
        units.distance_unit: round(units.from_km(line.km), 6),
    }
    record |= _position(scenario, line.spot) | _times(arrive=line.arrive, start=line.start, end=line.end)
    record["sortie"] = None if line.sortie is None else line.sortie + 1
    record |= load_record("aboard", line.aboard) | (_call_record(line.call) if line.call else {})
    if line.partner:
        record |= {"partner": line.partner.who, "partner_stop": line.partner.stop}
    if line.at_hub:
        record["orders"] = ", ".join(call.order.id for call in line.handed)
        record |= load_record("handed", added(call.loads for call in line.handed))
    if line.walk:
        record[f"walk_{units.walk_unit}"] = round(units.from_m(line.walk.km * 1000), 1)
        record["set_out"] = Time(line.walk.start)
    return record


def _rule_columns(scenario: Scenario) -> list[str]:
    """Those that only some scenarios need."""
    topics = topics_in_use(scenario)
    columns = _load_columns(scenario, "returns") if "returns" in topics else []
    if topics & {"shipments", "returns", "reloads", "hand_overs"}:
        columns += _load_columns(scenario, "aboard")
    if "hand_overs" in topics:
        columns += ["partner", "partner_stop", "orders", *_load_columns(scenario, "handed")]
    needed = {
        "trip": "reloads" in topics,
        "late_min": "windows" in topics,
        "ride_min": "shipments" in topics,
        "carrier_cost": "profit" in topics,
    }
    return [*columns, *(column for column, used in needed.items() if used), *_prize_columns(scenario)]


def _prize_columns(scenario: Scenario) -> list[str]:
    return ["prize", "taken_at"] if any(order.prize is not None for order in scenario.orders) else []


def stops_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """A row for each task, then one for each of the carrier's orders, and one for each unserved order."""
    columns = ["vehicle", "who", "mode", "stop", "sortie", "task", "id", "name", "address", "place", "street"]
    columns += [*scenario.map.position(Spot()), "arrive", "start", "end", "window_start", "window_end"]
    columns += [*_order_columns(scenario), *_rule_columns(scenario)]
    columns += [units.distance_unit, f"walk_{units.walk_unit}", "set_out", "note"]
    lines = itinerary(scenario, report)
    wording = Wording(lines)
    records = []
    for line in lines:
        pickup = wording.other_end(line) if line.task == "drop_off" else None
        ride: Record = {"ride_min": round(line.start - pickup.end, 2)} if pickup else {}
        records.append(_line_record(scenario, line, units) | ride)
    records += [each | {"task": "carrier", "mode": "carrier"} for each in carrier_table(scenario, report).records]
    records += [each | {"task": "unserved", "note": each["why"]} for each in unserved_table(scenario, report).records]
    return Table(columns, records)


def meetings_table(scenario: Scenario, report: Report, units: Units) -> Table:
    """Where and when each customer who walks should meet the van, and where passengers get off to walk on."""
    columns = ["id", "name", "address", *["task"] * bool(scenario.shipments), "set_out", "meet_at", "place"]
    columns += [*scenario.map.position(Spot()), f"walk_{units.walk_unit}", "vehicle", "stop"]
    columns += ["share"] * any(each.splittable for each in scenario.customers)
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


def batch_record(batch: Batch) -> Record:
    """Who hands what to whom. What a helper hands over is the returns that it has with it."""
    loads = added([*map(loads_of, batch.orders), *(returns_of(customer, 1) for customer in batch.bringing)])
    record: Record = {"giver": batch.giver.who, "giver_stop": batch.giver.stop, "receiver": batch.receiver.who}
    record |= {"receiver_stop": batch.receiver.stop, "place": batch.place, "hub": batch.hub, "what": batch.what}
    record["how"] = "helper" if batch.sortie is not None else "meeting" if batch.meeting else "held"
    record["orders"] = ", ".join(order.id for order in (*batch.orders, *batch.bringing))
    return record | load_record("handed", loads)


def hand_overs_table(scenario: Scenario, report: Report) -> Table:
    columns = ["giver", "giver_stop", "given", "receiver", "receiver_stop", "taken", "how", "place"]
    columns += [*scenario.map.position(Spot()), "what", *_load_columns(scenario, "handed"), "orders"]
    records = [
        batch_record(batch)
        | _position(scenario, batch.spot)
        | _times(given=batch.giver.time, taken=batch.receiver.time)
        for batch in batches_of(scenario, report)
    ]
    return Table(columns, records)


def loading_table(scenario: Scenario, report: Report) -> Table:
    """What to load for each trip, if any vehicle reloads."""
    lines = itinerary(scenario, report)
    records = [
        {"vehicle": line.vehicle, "trip": line.trip, "place": line.place, "start": Time(line.start)}
        | _call_record(call)
        for line in (lines if any(line.task == "reload" for line in lines) else [])
        for call in line.loaded
    ]
    return Table(["vehicle", "trip", "place", "start", "id", "name", *_order_columns(scenario)], records)


def _end_record(scenario: Scenario, end: End) -> Record:
    later = ", ".join(map(period, end.more_windows))
    return {"address": end.address, "later_windows": later} | _position(scenario, end.spot) | _window(end.window)


def _leftover_record(scenario: Scenario, leftover: Leftover) -> Record:
    order = leftover.order
    record: Record = {"id": order.id, "name": order.name, "note": order.note, "share": leftover.share}
    record |= {"prize": leftover.prize} | load_record("load", leftover.loads) | load_record("returns", leftover.returns)
    record |= {"skills": ", ".join(order.skills), "ready": None if leftover.ready is None else Time(leftover.ready)}
    if leftover.pickup:
        record |= {f"pickup_{key}": value for key, value in _end_record(scenario, leftover.pickup).items()}
    return record | _end_record(scenario, leftover.destination)


def _leftover_columns(scenario: Scenario, *of_each_end: str) -> list[str]:
    end = ["address", *scenario.map.position(Spot()), *of_each_end]
    pickup = [f"pickup_{column}" for column in end if scenario.shipments]
    return ["id", "name", *pickup, *end, *_order_columns(scenario)]


def carrier_table(scenario: Scenario, report: Report) -> Table:
    records = [
        _leftover_record(scenario, each) | {"carrier_cost": each.carrier_cost}
        for each in leftovers.for_carrier(scenario, report)
    ]
    topics = topics_in_use(scenario)
    columns = _leftover_columns(scenario, "window_start", "window_end", *["later_windows"] * ("windows" in topics))
    columns += _load_columns(scenario, "returns") if "returns" in topics else []
    columns += [column for column in ("ready", "skills") if any(record[column] for record in records)]
    return Table([*columns, "carrier_cost", "note"], records)


def unserved_table(scenario: Scenario, report: Report) -> Table:
    records = [
        _leftover_record(scenario, each) | {"why": each.why.message, "taken_at": each.why.price}
        for each in leftovers.unserved(scenario, report)
        if each.why
    ]
    return Table([*_leftover_columns(scenario), *_prize_columns(scenario), "why"], records)

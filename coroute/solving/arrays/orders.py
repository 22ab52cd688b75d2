"""The engine's records of customers: their windows, their loads, and what leaving one out weighs."""

from collections import Counter

import numpy as np

from coroute.model.orders import TOP_PRIORITY
from coroute.model.places import Customer, End
from coroute.model.shipments import Shipment
from coroute.solving.arrays.calls import Call, Slot, amounts
from coroute.solving.arrays.limits import LEEWAY, limit
from engine.kernel import Records
from engine.problem import CUSTOMER, LOAD, NO_PARTNER, WINDOW

_WHOLE_ORDER = 32
"""The weight of a whole order among the parts of split ones."""


def customer_records(calls: list[Call], doors: list[int], windows: Records, loads: Records) -> Records:
    records = np.zeros(len(calls), CUSTOMER)
    shares = np.array([call.share for call in calls])
    records["door"] = doors
    records["partner"] = [
        NO_PARTNER if call.action is None else index + (1 if call.action == "pickup" else -1)
        for index, call in enumerate(calls)
    ]
    records["demand"] = loads["sent"][:, 0]
    records["returns"] = np.where(records["partner"] == NO_PARTNER, loads["up"][:, 0], 0)
    records["service"] = shares * [call.end.service_min for call in calls]
    records["windows"] = [call.slot_index + (call.slot is not None) for call in calls]
    for name in ("opens", "due", "closes"):
        records[name] = windows[name][:, 0]
    records["per_minute_late"] = shares * [(call.end.late_cost_per_hour or 0) / 60 for call in calls]
    records["ready"] = [(call.order.ready or 0) if isinstance(call.order, Customer) else 0 for call in calls]
    records["max_ride"] = [
        limit(call.order.max_ride_min if isinstance(call.order, Shipment) else None) for call in calls
    ]
    records["returns_due"] = [limit(getattr(call.order, "returns_due", None)) for call in calls]
    records["optional"] = [not call.order.must_be_served for call in calls]
    records["prize"] = shares * [_skip_price(call) for call in calls]
    records["tier"] = [TOP_PRIORITY - call.order.priority * call.order.must_be_served for call in calls]
    records["rank"] = _ranks(calls)
    return records


def window_records(calls: list[Call]) -> Records:
    """A row for each call. Its last window fills the rest of the row."""
    rows = [_windows(call.end) if call.slot is None else _with_slot(call.end, call.slot) for call in calls]
    width = max(map(len, rows))
    return np.array([row + row[-1:] * (width - len(row)) for row in rows], WINDOW)


def load_records(calls: list[Call], names: list[str]) -> Records:
    records = np.zeros((len(calls), 1 + len(names)), LOAD)
    nothing = [0.0] * (1 + len(names))
    sizes = np.array([amounts(call.order.demand, call.order.loads, names) for call in calls])
    returns = np.array([
        amounts(order.returns, order.return_loads, names) if isinstance(order := call.order, Customer) else nothing
        for call in calls
    ])  # fmt: skip
    shares, actions = np.array([[call.share] for call in calls]), np.array([[call.action or ""] for call in calls])
    records["sent"] = shares * sizes * (actions == "")
    records["down"] = shares * sizes * (actions != "pickup")
    records["up"] = shares * (returns + sizes * (actions == "pickup"))
    return records


def _windows(end: End) -> list[tuple[float, float, float]]:
    if end.late_cost_per_hour is None:
        return [(opens, closes + LEEWAY, closes + LEEWAY) for opens, closes in end.windows or [(0.0, np.inf)]]
    return [(opens, due, due + limit(end.max_late_min)) for opens, due in end.windows]


def _with_slot(end: End, slot: Slot) -> list[tuple[float, float, float]]:
    """The row still begins with the first window and ends with the last, which is where bounds are read."""
    own, latest = _windows(end), limit(slot.closes)
    opens, due, closes = own[slot.window]
    return [*own, (max(opens, slot.opens), min(due, latest), min(closes, latest)), own[-1]]


def _skip_price(call: Call) -> float:
    price = call.order.carrier_price if call.order.falls_to_carrier else call.order.prize
    return 0.0 if price is None or call.action == "deliver" else price


def _ranks(calls: list[Call]) -> list[int]:
    """Weights by which any order outweighs all of a lower priority together."""
    counted = [call.order.must_be_served and call.action != "deliver" for call in calls]
    split = {call.order.priority for call in calls if call.share < 1}
    sizes = [
        counts * (max(1, round(call.share * _WHOLE_ORDER)) if call.order.priority in split else 1)
        for call, counts in zip(calls, counted, strict=True)
    ]
    sums = Counter[int]()
    for call, size in zip(calls, sizes, strict=True):
        sums[call.order.priority] += size
    weights, below = {}, 0
    for priority in sorted(sums):
        weights[priority] = min(below + 1, 2**62 // (1 + sums.total()))
        below += weights[priority] * sums[priority]
    return [size * weights[call.order.priority] for call, size in zip(calls, sizes, strict=True)]

"""Adds shipments, prices and fleet rules to a random day, each with the day's own appetite for it."""

_SKILLS = ["cold", "lift"]


def with_rules(dice, day, *, has_shipments=False):
    """`day` is a scenario as a dictionary."""
    places = [_position(each) for each in day["customers"] + day["depots"]]
    used = dice.some(**dict.fromkeys([*_ORDER_RULES, *_END_RULES, *_CUSTOMER_RULES, "shipments"]))
    vehicles = [each | _vehicle_rules(dice, day["depots"], used) for each in day["vehicles"]]
    helpers = [each | _carrier_rules(dice, used, 4) for each in day["helpers"]]
    customers = [_ruled(dice, each, used, _ORDER_RULES | _END_RULES | _CUSTOMER_RULES) for each in day["customers"]]
    count = dice.choice([1, 2, 4, 8]) if has_shipments or "shipments" in used else 0
    shipments = [_ruled(dice, _shipment(dice, f"s{index}", places, used), used, _ORDER_RULES) for index in range(count)]
    prices = dice.some(energy_price=dice.amount(0, 2), co2_price=dice.amount(0, 1))
    even = {"even_work": dice.amount(0, 5)} if dice.random() < 0.1 else {}
    return (
        day | prices | even | {"vehicles": vehicles, "helpers": helpers, "customers": customers, "shipments": shipments}
    )


def _position(place):
    return {name: place[name] for name in ("x", "y", "lat", "lon", "at") if name in place}


def _ruled(dice, part, used, rules):
    for name, rule in rules.items():
        if name in used and dice.random() < 0.5:
            part = part | rule(dice, part)
    return part


def _later_windows(dice, end):
    if "window" not in end:
        return {}
    closes = end["window"][1]
    return {
        "more_windows": [dice.period(closes + 1, closes + 10, 0, 10), [closes + 30, closes + 35]][: dice.randint(1, 2)]
    }


def _lateness(dice, end):
    cost = {"late_cost_per_hour": dice.amount(0, 30), **dice.some(max_late_min=dice.amount(0, 15))}
    return cost if "window" in end else {}


_ORDER_RULES = {
    "loads": lambda dice, _: {"loads": {"volume": dice.amount(0, 4)}},
    "skills": lambda dice, _: {"skills": dice.sample(_SKILLS, 1)},
    "carrier": lambda dice, _: {"carrier_price": dice.amount(0, 3)},
    "priority": lambda dice, order: {} if {"prize", "carrier_price"} & set(order) else {"priority": dice.randint(1, 5)},
}
_END_RULES = {"windows": _later_windows, "lateness": _lateness}
_CUSTOMER_RULES = {
    "returns": lambda dice, each: {
        "returns": dice.amount(0, 5),
        "return_loads": dict.fromkeys(each.get("loads", ()), 2),
    },
    "ready": lambda dice, _: {"ready": dice.amount(470, 520)},
    "split": lambda dice, _: {"splittable": True, "demand": dice.amount(1, 15)},
}


def _shipment(dice, name, places, used):
    windows = dice.some(pickup=dice.period(480, 520, 0, 30), delivery=dice.period(490, 550, 5, 40))
    ends = {
        end: dice.choice(places)
        | dice.some(service_min=dice.amount(0, 3))
        | ({"window": windows[end]} if end in windows else {})
        for end in ("pickup", "delivery")
    }
    walk = {"passenger": True, "max_walk_m": dice.amount(50, 500), "walk_cost_per_km": dice.amount(0, 2)}
    fields = dice.some(demand=dice.amount(0, 6), prize=dice.amount(0, 6), max_ride_min=dice.amount(2, 20))
    ends = {name: _ruled(dice, end, used, _END_RULES) for name, end in ends.items()}
    return {"id": name, **ends, **fields, **(walk if dice.random() < 0.3 else {})}


def _carrier_rules(dice, used, volume):
    return {
        "skills": dice.sample(_SKILLS, dice.randint(0, 2)),
        "capacities": {"volume": dice.amount(1, volume)} if "loads" in used else {},
        **dice.some(kwh_per_km=dice.amount(0, 1), full_load_extra=dice.amount(0, 1)),
    }


def _vehicle_rules(dice, depots, used):
    breaks = [{"window": dice.period(start, start + 10, 0, 10), "minutes": dice.amount(0, 10)} for start in (485, 510)]
    rules = dice.some(
        stops={"max_stops": dice.randint(0, 6)},
        breaks={"breaks": breaks[: dice.randint(1, 2)]},
        overtime={"overtime_after_min": dice.amount(0, 30), "overtime_cost_per_hour": dice.amount(1, 30)},
        reloads={
            "max_reloads": dice.choice([None, 1, 2]),
            "reload_at": [each["id"] for each in dice.sample(depots, dice.randint(0, len(depots)))],
            "reload_min": dice.amount(0, 5),
            "capacity": dice.amount(3, 10),
        },
    )
    return _carrier_rules(dice, used, 15) | {name: value for rule in rules.values() for name, value in rule.items()}

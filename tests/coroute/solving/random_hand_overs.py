"""Adds hubs, vehicles based at them, helpers that change vehicle and deadlines for returns to a random day."""


def with_hand_overs(dice, day, edge_places):
    """`day` is a scenario as a dictionary, and `edge_places` are positions at which a vehicle can always stop."""
    hubs = [
        {"id": f"hub{index}", **place, **dice.some(handling_min=dice.amount(0, 4), holds=False, once_per_vehicle=True)}
        for index, place in enumerate(dice.sample(edge_places, dice.randint(0, len(edge_places))))
    ]
    vehicles = [each | {"count": max(1, each["count"]), "seats": _seats(dice, each)} for each in day["vehicles"]]
    for index, hub in enumerate(hubs):
        if dice.random() < 0.6:
            cheap = {"cost_per_km": dice.amount(0, 0.3), "fixed_cost": 0, "cost_per_hour": dice.amount(0, 2)}
            based = {"id": f"b{index}", "start": hub["id"], "end": dice.choice([None, hub["id"], hub["id"]])}
            vehicles.append(dice.choice(vehicles) | cheap | based)
    helpers = [each | {"any_vehicle": dice.random() < 0.8} for each in day["helpers"]]
    if helpers and dice.random() < 0.5:
        vehicles = _in_shifts(dice, vehicles[0]) + vehicles[1:]
    share = dice.choice([0, 0.2, 0.8])
    customers = [each | _documents(dice, share) | _by_bike(dice, vehicles) for each in day["customers"]]
    return day | {"hubs": hubs, "vehicles": vehicles, "helpers": helpers, "customers": customers}


def _in_shifts(dice, vehicle):
    """The early one is home before its helpers are done, and only the late one can fetch them."""
    change = dice.amount(485, 500)
    early = vehicle | {"shift": [480, change], "count": 1}
    seats = {name: count + 1 for name, count in vehicle["carries"].items()}
    return [early, vehicle | {"id": "late", "shift": [change + 5, 600], "carries": {}, "seats": seats}]


def _seats(dice, vehicle):
    return {name: count + dice.randint(0, 2) for name, count in vehicle["carries"].items()}


def _documents(dice, share):
    return {"returns": 1, "returns_due": dice.amount(490, 580)} if dice.random() < share else {}


def _by_bike(dice, vehicles):
    bikes = [each["id"] for each in vehicles if each["start"].startswith("hub")]
    return {"served_by": bikes} if bikes and dice.random() < dice.appetite / 2 else {}

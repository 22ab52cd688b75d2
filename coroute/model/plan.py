"""The plan format. Times are minutes after midnight. All times and figures are filled in by the checker."""

from typing import Literal

from coroute.model.fields import Count, Figure, Id, Model, Number, Period, about
from coroute.model.places import Place, Spot
from coroute.model.proof import Proof

Mode = Literal["door", "meet", "drone", "robot", "walker", "driver", "carrier"]
"""The ways of serving an order."""

VisitAction = Literal["pickup", "deliver", "drop", "collect"]

SHARE_TOLERANCE = 1e-6
"""Shares that add up to within this of 1 are the whole order."""

_TURN = "Its position among the driver's tasks at the stop. Omitted: by the times given, or else the usual order."


class Visit(Model):
    """A customer served, a shipment picked up or delivered, or a load dropped or collected at a hub."""

    id: Id = about("Order", "The customer's or the shipment's id.")
    action: VisitAction | None = about("Action", "Omitted for serving a customer.", default=None)
    share: Number = about("Share", "The part of a split order that this visit serves.", default=1, gt=0, le=1)
    window: Count | None = about(
        "Window",
        "Which of several windows, from 0. Omitted: the first that is not yet closed, or else the last.",
        default=None,
    )
    keep_to: Period | None = about(
        "Keeps to", "Service waits for this period, and the route starts early enough for it if it can.", default=None
    )
    start: Number | None = about("Start", "When service starts.", "min", default=None)
    late_min: Figure = about("Late", "After the window's end.", "min", default=0)
    walk_m: Figure = about("Walk", "The customer's walk to the stop, or a passenger's from it.", "m", default=0)
    set_out: Number | None = about("Sets out", "When a customer who walks must leave home.", "min", default=None)
    turn: Count | None = about("Turn", _TURN, default=None)

    @property
    def at_hub(self) -> bool:
        return self.action in ("drop", "collect")


class Pause(Model):
    """A driver's break, or a reload at a depot."""

    kind: Literal["break", "reload"] = about("Kind", "What the vehicle stands still for.")
    index: Count = about("Break", "Which of the vehicle's `breaks`, from 0. For a reload, 0.", default=0)
    start: Number | None = about("Start", "When it begins.", "min", default=None)
    turn: Count | None = about("Turn", _TURN, default=None)


class Stop(Place):
    """A place where the vehicle stands."""

    node: int | None = about("Junction", "The network's id, when the stop is a junction.", default=None)
    name: str = about("Name", "The depot, the customer at whose door it is, or the street corner.", default="")
    arrive: Number | None = about("Arrives", "Before parking.", "min", default=None)
    depart: Number | None = about("Departs", "After the last task.", "min", default=None)
    visits: list[Visit] = about("Visits", "Customers whom the driver serves here.", default_factory=list)
    pauses: list[Pause] = about("Pauses", "Breaks and reloads here.", default_factory=list)

    @property
    def spot(self) -> Spot:
        return super().spot._replace(node=self.node)


class Seat(Model):
    """A helper's place on a vehicle other than the one that it left."""

    vehicle: Id = about("Vehicle", "The vehicle type's id.")
    unit: int = about("Unit", "Which vehicle of the type, from 1.", default=1, ge=1)
    seat: int = about("Seat", "The helper's `unit` in that vehicle's sorties from then on.", default=1, ge=1)


class Sortie(Model):
    """A helper's trip from the vehicle and back, or the driver's loop on foot."""

    helper: Id = about("Helper", 'A helper\'s id, or "driver".')
    unit: int = about("Unit", "Which of the vehicle's helpers of this type, from 1.", default=1, ge=1)
    launch_stop: Count = about("Launch stop", "An index into `stops`.")
    recover_stop: Count = about("Recovery stop", "An index into `stops`, or into those of the vehicle in `rejoins`.")
    rejoins: Seat | None = about("Rejoins", "Omitted: the vehicle that it left.", topic="hand_overs", default=None)
    leave: Number | None = about("Leaves", "The end of the launch.", "min", default=None)
    back: Number | None = about("Back", "The start of the recovery.", "min", default=None)
    launch_turn: Count | None = about("Launch turn", _TURN, default=None)
    recover_turn: Count | None = about("Recovery turn", _TURN, default=None)
    km: Figure = about("Distance", "Of the whole sortie.", "km", default=0)
    visits: list[Visit] = about("Visits", "Customers served, in order.", default_factory=list)


class Route(Model):
    """One vehicle's day."""

    vehicle: Id = about("Vehicle", "The vehicle type's id.")
    unit: int = about("Unit", "Which vehicle of the type, from 1.", default=1, ge=1)
    stops: list[Stop] = about("Stops", "With the start, and the end unless the route is open.")
    sorties: list[Sortie] = about("Sorties", "In order of launch.", default_factory=list)
    km: Figure = about("Distance", "Driven.", "km", default=0)
    load: Figure = about("Load", "On leaving the depot.", default=0)
    cost: Figure = about("Cost", "With its helpers and its customers' walks.", default=0)

    @property
    def visits(self) -> list[Visit]:
        """Those at the stops, then those on the sorties."""
        holders: list[Stop | Sortie] = [*self.stops, *self.sorties]
        return [visit for holder in holders for visit in holder.visits]

    @property
    def customer_ids(self) -> list[str]:
        """Every visit's id: a shipment's twice, a split order's once for each part, and each drop and collection."""
        return [visit.id for visit in self.visits]

    @property
    def served_ids(self) -> list[str]:
        """The orders that it delivers, each once: not those that it only takes to a hub."""
        return list(dict.fromkeys(visit.id for visit in self.visits if visit.action in (None, "deliver")))

    @property
    def order_ids(self) -> list[str]:
        """Each order's id, once."""
        return list(dict.fromkeys(self.customer_ids))


class ModeKpis(Model):
    """What one way of serving does. The vehicles' own distance, waiting and cost stand under `door`."""

    customers: Count = about(
        "Customers", "Orders served this way. A split one counts with its largest part.", default=0
    )
    km: Figure = about("Distance", "Travelled this way.", "km", default=0)
    wait_min: Figure = about("Waiting", "For windows and rendezvous.", "min", default=0)
    cost: Figure = about("Cost", "The modes' costs add up to the total.", default=0)
    energy_kwh: Figure = about("Energy", "Used this way.", "kWh", default=0)
    co2_kg: Figure = about("CO2", "Emitted this way.", "kg", default=0)


class Costs(Model):
    """The total cost by its cause."""

    vehicle_fixed: Figure = about("Vehicles, fixed", "For each one used.", default=0)
    vehicle_distance: Figure = about("Vehicles, distance", "For kilometres driven.", default=0)
    vehicle_time: Figure = about("Vehicles, time", "For hours on the road.", default=0)
    helper_fixed: Figure = about("Helpers, fixed", "For each one used.", default=0)
    helper_running: Figure = about("Helpers, running", "For distance, time and waiting.", default=0)
    driver_walking: Figure = about("Drivers walking", "For kilometres on foot.", default=0)
    customer_walking: Figure = about("Customers walking", "For kilometres to meeting points.", default=0)
    carrier: Figure = about("Carrier", "For orders handed to the outside carrier.", topic="profit", default=0)
    lateness: Figure = about("Lateness", "For service after a soft window.", topic="windows", default=0)
    overtime: Figure = about("Overtime", "On top of the hours on the road.", topic="overtime", default=0)
    energy: Figure = about("Energy and CO2", "At the scenario's prices.", topic="energy", default=0)


class Kpis(Model):
    """A plan in figures."""

    total_cost: Figure = about("Total cost", "What is spent, customers' walking included.", default=0)
    lost_prizes: Figure = about("Lost prizes", "Of the optional orders that are skipped.", default=0)
    revenue: Figure = about("Revenue", "The prizes of what is served, by the carrier too.", topic="profit", default=0)
    profit: Number = about("Profit", "Revenue less the total cost.", topic="profit", default=0)
    vehicles_used: Count = about("Vehicles", "That run.", default=0)
    helpers_used: Count = about("Helpers", "That make at least one sortie.", default=0)
    served: Count = about("Served", "Orders, the carrier's included.", default=0)
    by_carrier: Count = about("By carrier", "Orders, whole or in part.", topic="profit", default=0)
    unserved: Count = about("Unserved", "Orders, those served only in part included.", default=0)
    finish: Figure = about("Finish", "The last return.", "min", default=0)
    vehicle_km: Figure = about("Driven", "By all vehicles.", "km", default=0)
    helper_km: Figure = about("By helpers", "By drones, robots and walkers.", "km", default=0)
    driver_walk_km: Figure = about("Walked by drivers", "On all loops.", "km", default=0)
    customer_walk_km: Figure = about("Walked by customers", "One way.", "km", default=0)
    hand_overs: Count = about("Hand-overs", "Of a load or a helper to another vehicle.", topic="hand_overs", default=0)
    late_min: Figure = about("Lateness", "Over all visits.", "min", topic="windows", default=0)
    overtime_min: Figure = about("Overtime", "Over all routes.", "min", topic="overtime", default=0)
    work_spread_min: Figure = about(
        "Spread of work", "The longest route's duration less the shortest's.", "min", topic="workload", default=0
    )
    energy_kwh: Figure = about("Energy", "Used by our vehicles and helpers.", "kWh", default=0)
    co2_kg: Figure = about("CO2", "Emitted by our vehicles and helpers.", "kg", default=0)
    costs: Costs = about("Costs", "The total cost by its cause.", default_factory=Costs)
    modes: dict[Mode, ModeKpis] = about("Modes", "For each way of serving that is used.", default_factory=dict)

    @property
    def cost_with_lost_prizes(self) -> float:
        """What the objective `cost` minimises."""
        return self.total_cost + self.lost_prizes


class Explanation(Model):
    """Why an order is unserved, or a helper unused."""

    id: Id = about("Id", "Of the order or the helper.")
    reason: str = about("Reason", "A stable code.")
    message: str = about("Message", "A sentence that says what would help.")
    price: Figure | None = about(
        "Would be taken at", "For a declined order, roughly the prize that would pay.", topic="profit", default=None
    )


class Plan(Model):
    """The answer to a scenario."""

    format: Literal[1] = about("Format", "The version of this format.", default=1)
    seed: int | None = about("Seed", "With `iterations` and `threads`, repeats the search.", default=None)
    iterations: Count | None = about("Iterations", "On each thread.", default=None)
    threads: Count | None = about("Threads", "That searched.", default=None)
    kpis: Kpis = about("KPIs", "From the checker.", default_factory=Kpis)
    baseline: Kpis | None = about("Baseline", "The door-to-door plan with vehicles alone.", default=None)
    without_hand_overs: Kpis | None = about(
        "Without hand-overs", "The best plan found in which nothing changes vehicle.", topic="hand_overs", default=None
    )
    proof: Proof | None = about("Proof", "From an exact model.", default=None)
    routes: list[Route] = about("Routes", "One for each vehicle that runs.")
    baseline_routes: list[Route] | None = about(
        "Baseline routes", "The door-to-door plan, when it differs from this one.", default=None
    )
    by_carrier: list[Id] = about(
        "By carrier", "Orders, or the rest of split ones, that go to the carrier.", topic="profit", default_factory=list
    )
    unserved: list[Explanation] = about("Unserved", "Orders left out, and why.", default_factory=list)
    unused_helpers: list[Explanation] = about("Unused helpers", "And why.", default_factory=list)

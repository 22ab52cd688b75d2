"""A problem as arrays. Distances are in km and times in minutes; an absent limit is infinite.

A *place* is a row of the road tables: somewhere a vehicle can stand. Place 0 is `NOWHERE`, the free end of an open
route, and the depots follow it.

A *customer* is one visit to make: a whole order, a part of a split one, or an end of a shipment. A shipment's pickup
comes directly before its delivery, and stands for both wherever orders are pooled, counted or skipped.

With hand-overs, further customers follow those *calls*. An order that changes vehicle is not in a route itself: its
*legs* are, each a shipment of its own between a hub and another hub or a copy of one of the order's ends. A parcel's
first leg is a single drop, loaded at the depot. Last come pairs of customers for helpers that change vehicle: the
*parting* that ends the sortie, and the *joining* at which the other vehicle recovers the helper.
"""

from typing import NamedTuple

import numpy as np

from engine.kernel import BoolArray, Float32Array, Float64Array, Int32Array, Record, Records, inlined, record_type

NOWHERE = 0
NO_DOOR = -1
NO_PARTNER = -1
MOST_BREAKS = 4
MOST_LEGS = 4

END, DROP, COLLECT, PARTING, JOINING = range(5)
"""A customer's role. END is a call, or a leg's copy of one."""

RULES = record_type(
    depots=np.int32,  # places below this number cost no parking
    stops_anywhere=np.bool_,  # a vehicle may stop where the driver serves nobody
    timed=np.bool_,  # time limits or costs anything; if not, plain routes are never scheduled
    windows=np.bool_,
    meeting=np.bool_,  # customers may walk
    helping=np.bool_,  # helpers may be launched
    loads=np.bool_,  # the load is followed along each route, because one sum does not tell enough
    intricate=np.bool_,  # some rule needs `routes.schedule` on every route, and makes each offer an estimate
    fleet_matters=np.bool_,  # vehicles differ, or have a fixed cost
    soft=np.bool_,  # being late has a price
    deadlines=np.bool_,  # some returns are due by a time
    passengers=np.bool_,  # some helper is one
    traffic=np.bool_,  # driving times depend on the time of day; needs `intricate`
    loyal=np.bool_,  # `Problem.surcharges` counts; needs `intricate`
    handing=np.bool_,  # routes may depend on one another: see `engine.handovers`
    first_parting=np.int32,  # the customer after the last leg
    even_work=np.float64,  # the planner's weight, which `strain_weight` scales
    # The score is a weighted sum, and comes second to the ranks of the must-serve customers left out.
    cost_weight=np.float64,
    route_weight=np.float64,
    finish_weight=np.float64,
    strain_weight=np.float64,  # for the square of each route's duration, which evens the work out
    finish_floor=np.float64,  # the plan ends no earlier anyway, because of routes that are not searched
    urge=np.float64,  # steers every route, not only the last, to end early; no part of the score
    km_value=np.float64,  # score of a typical kilometre driven
    leg_value=np.float64,  # score of a typical leg between neighbours
    fewest_routes=np.int32,  # while squeezing, routes are closed down to this many
    heat=np.float64,  # the first temperature, in legs
    mean_released=np.int32,  # customers in one ruin
)

CUSTOMER = record_type(
    door=np.int32,  # a place, or NO_DOOR
    nearest=np.int32,  # the door, or else the closest place
    spots=np.int32,  # how much of its row of `Problem.spots` is filled
    partner=np.int32,  # the other end of a shipment, or NO_PARTNER
    windows=np.int32,  # how much of its row of `Problem.windows` is filled
    window=np.uint8,  # the one in use, which `opens`, `due` and `closes` repeat
    tier=np.uint8,  # lower ones are inserted first
    optional=np.bool_,
    hopeless=np.bool_,  # seems impossible even alone, so no effort goes into making room for it
    elsewhere=np.bool_,  # in a district that this thread is not searching
    role=np.uint8,
    demand=np.float64,  # from the depot, in the first dimension
    service=np.float64,
    opens=np.float64,
    closes=np.float64,
    prize=np.float64,  # what skipping it costs
    rank=np.int64,  # what leaving it out weighs; 0 if it is optional
    remoteness=np.float64,  # from the nearest depot
    due=np.float64,
    per_minute_late=np.float64,
    ready=np.float64,
    returns=np.float64,  # in the first dimension
    max_ride=np.float64,
    returns_due=np.float64,
)

RELAY = record_type(
    lead=np.int32,  # the call that stands for the order
    first=np.int32,  # the order's legs are the customers from `first` up to `end`
    end=np.int32,
    twin=np.int32,  # of a call: its copy in a leg, and the other way round; or else -1
    hubs=np.int32,  # how much of the lead's row of `Problem.hub_choices` is filled
)

HUB = record_type(place=np.int32, holds=np.bool_, once=np.bool_, handling=np.float64)

WINDOW = record_type(opens=np.float64, due=np.float64, closes=np.float64)

# In one dimension: what is loaded for a visit at the depot, what is put down at it, and what is then collected.
LOAD = record_type(sent=np.float64, down=np.float64, up=np.float64)

BREAK = record_type(opens=np.float64, closes=np.float64, minutes=np.float64)

VEHICLE = record_type(
    first_route=np.int32,  # its `count` routes are consecutive
    count=np.int32,
    first_helper=np.int32,  # and so are its `helpers` rows of `Problem.helpers`
    helpers=np.int32,
    start=np.int32,
    end=np.int32,
    km_table=np.uint32,  # indices into `Problem.roads`
    km_table_back=np.uint32,  # the transpose, so that a scan reads along a row
    time_table=np.uint32,
    class_tables=np.int32,  # an index into `Problem.class_minutes`, or -1 if its times never change
    must_run=np.bool_,
    usual_order=np.bool_,
    pace=np.float64,  # minutes per unit of the time table
    parking=np.float64,
    capacity=np.float64,
    shift_start=np.float64,
    shift_end=np.float64,
    max_minutes=np.float64,
    max_km=np.float64,
    fixed_cost=np.float64,
    per_km=np.float64,
    per_minute=np.float64,
    per_load_km=np.float64,
    overtime_after=np.float64,
    per_minute_overtime=np.float64,
    max_stops=np.float64,
    max_reloads=np.float64,
    reload_minutes=np.float64,
    vacant=np.int64,  # mask of the slots that are empty at the start
    breaks=np.int32,  # how much of its row of `Problem.breaks` is filled
)

AIRFRAME = record_type(
    body_kg=np.float64,
    kg_per_load=np.float64,
    cruise_m_s=np.float64,
    climb_m_s=np.float64,
    climb_s=np.float64,
    descent_m_s=np.float64,
    descent_s=np.float64,
)

HELPER = record_type(
    first_slot=np.int32,  # each helper on a vehicle has a slot, which is its bit in a mask
    count=np.int32,
    breed=np.int32,  # the same on all vehicles between which it may change, or -1
    km_to=np.uint32,  # indices into `Problem.trips`
    km_from=np.uint32,
    time_to=np.uint32,
    time_from=np.uint32,
    is_driver=np.bool_,
    is_passenger=np.bool_,  # the vehicle may stop for it at the doors of its own customers
    same_stop_return=np.bool_,
    from_depot=np.bool_,
    waits_at_depot=np.bool_,
    pace=np.float64,
    overhead=np.float64,  # take-off and landing, on each leg
    launch=np.float64,
    recover=np.float64,
    capacity=np.float64,
    max_stops=np.float64,
    max_km=np.float64,
    max_minutes=np.float64,
    max_wait=np.float64,
    max_km_per_day=np.float64,
    max_sorties=np.float64,
    fixed_cost=np.float64,
    per_km=np.float64,
    per_minute=np.float64,
    per_minute_waiting=np.float64,
    per_load_km=np.float64,
    battery_joules=np.float64,
    hover_watts=np.float64,  # these three are for flying empty
    hop_joules=np.float64,  # one take-off and one landing
    cruise_watts=np.float64,
    airframe=AIRFRAME,
)

ERRAND = record_type(
    allowed=np.bool_,
    service=np.float64,
    hop_joules=np.float64,  # with this customer's parcel alone
    cruise_watts=np.float64,
)

SPOT = record_type(place=np.uint32, walk_cost=np.float32)


class Problem(NamedTuple):
    """All that the search reads. Each thread has its own `customers` and `vehicles`, which it changes."""

    rules: Record
    customers: Records
    vehicles: Records  # a row for each type
    helpers: Records  # a row for each type of helper on each type of vehicle
    allowed: BoolArray  # [vehicle, customer]: the driver may serve at a stop
    errands: Records  # [helper, customer]
    windows: Records  # [customer, window]
    loads: Records  # [customer, dimension]
    capacities: Float64Array  # [vehicle, dimension]
    helper_capacities: Float64Array  # [helper, dimension]
    breaks: Records  # [vehicle, break]
    reloads_at: BoolArray  # [vehicle, depot's place]
    roads: Float32Array  # [table, place, place]
    trips: Float32Array  # [table, customer, column]; the columns are the places, then the customers
    walks: Float32Array  # [customer, place]: cost of the walk, infinite beyond the limit
    spots: Records  # [customer, rank]: places near the customer, nearest first
    neighbours: Int32Array  # [customer, rank]: itself, then the other customers, nearest first
    longest_route: int  # an upper bound on a route's steps
    periods: Float64Array = np.zeros(0)  # the times of day at which speeds change
    slowness: Float64Array = np.zeros((0, 0, 0))  # [tables, period, road class]: how many times as long as usual
    class_minutes: Float32Array = np.zeros((0, 0, 0, 0), np.float32)  # [tables, place, place, road class]: as usual
    surcharges: Float32Array = np.zeros((0, 0, 0), np.float32)  # [vehicle, customer, window]: in the score, as a cost
    relays: Records = np.zeros(0, RELAY)  # [customer]
    hubs: Records = np.zeros(0, HUB)
    hub_at: Int32Array = np.zeros(0, np.int32)  # [place]
    hub_choices: Int32Array = np.zeros((0, 0), np.int32)  # [call, rank]: the hubs to try, the most promising first

    @property
    def calls(self) -> Records:
        """The customers without legs, partings and joinings."""
        return self.customers[: len(self.neighbours)]


@inlined
def call_count(problem: Problem) -> int:
    return len(problem.neighbours)


def changed(problem: Problem, **rules: float) -> Problem:
    """The same problem under other rules."""
    record = problem.rules.copy()
    for name, value in rules.items():
        record[name] = value
    return problem._replace(rules=record)

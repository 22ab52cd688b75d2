"""A problem as arrays. Distances are in km and times in minutes; an absent limit is infinite.

A *place* is a row of the road tables: somewhere a vehicle can stand. Place 0 is `NOWHERE`, the free end of an open
route, and the depots follow it.
"""

from typing import NamedTuple

import numpy as np

from engine.kernel import Float32Array, Int32Array, Record, Records, record_type

NOWHERE = 0
NO_DOOR = -1

RULES = record_type(
    depots=np.int32,  # places below this number cost no parking
    stops_anywhere=np.bool_,  # a vehicle may stop where the driver serves nobody
    timed=np.bool_,  # time limits or costs anything; if not, plain routes are never scheduled
    windows=np.bool_,
    meeting=np.bool_,  # customers may walk
    helping=np.bool_,  # helpers may be launched
    # The score is a weighted sum, and comes second to the number of must-serve customers left out.
    cost_weight=np.float64,
    route_weight=np.float64,
    finish_weight=np.float64,
    urge=np.float64,  # steers every route, not only the last, to end early; no part of the score
    km_value=np.float64,  # score of a typical kilometre driven
    leg_value=np.float64,  # score of a typical leg between neighbours: the unit of temperature
)

CUSTOMER = record_type(
    door=np.int32,  # a place, or NO_DOOR
    nearest=np.int32,  # the door, or else the closest place
    spots=np.int32,  # how much of its row of `Problem.spots` is filled
    optional=np.bool_,
    hopeless=np.bool_,  # seems impossible even alone, so no effort goes into making room for it
    demand=np.float64,
    service=np.float64,
    opens=np.float64,
    closes=np.float64,
    prize=np.float64,
    remoteness=np.float64,  # from the nearest depot
)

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
    km_to=np.uint32,  # indices into `Problem.trips`
    km_from=np.uint32,
    time_to=np.uint32,
    time_from=np.uint32,
    is_driver=np.bool_,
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
    """All that the search reads. Threads share it."""

    rules: Record
    customers: Records
    vehicles: Records  # a row for each type
    helpers: Records  # a row for each type of helper on each type of vehicle
    allowed: np.ndarray[tuple[int, ...], np.dtype[np.bool_]]  # [vehicle, customer]: the driver may serve at a stop
    errands: Records  # [helper, customer]
    roads: Float32Array  # [table, place, place]
    trips: Float32Array  # [table, customer, column]; the columns are the places, then the customers
    walks: Float32Array  # [customer, place]: cost of the walk, infinite beyond the limit
    spots: Records  # [customer, rank]: places near the customer, nearest first
    neighbours: Int32Array  # [customer, rank]: itself, then the other customers, nearest first
    longest_route: int  # an upper bound on a route's steps


def changed(problem: Problem, **rules: float) -> Problem:
    """The same problem under other rules."""
    record = problem.rules.copy()
    for name, value in rules.items():
        record[name] = value
    return problem._replace(rules=record)

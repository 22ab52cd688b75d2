"""What one thread of the search writes.

A route is a row of *steps*: the driver's tasks in order. Consecutive steps at one place make a stop, so customers who
share a meeting point share its parking time, and any order of work at a stop can be expressed. A sortie is a LAUNCH,
directly followed by its VISITs, and a later RECOVER of the same slot. A *trip* runs from the start or a RELOAD up to
the next RELOAD or the end. A sortie to another vehicle ends with a PART directly after its VISITs, which takes none of
the driver's time, and has a JOIN in that vehicle's route.
"""

from typing import NamedTuple

import numpy as np

from engine.kernel import BoolArray, Float32Array, Float64Array, Int32Array, Int64Array, Record, Records, record_type
from engine.problem import MOST_LEGS, Problem

DEPOT, SERVE, LAUNCH, VISIT, RECOVER, RELOAD, PART, JOIN = range(8)
"""Kinds of step. DEPOT is a route's first and last."""

NOBODY = -1
"""The customer of a step that serves none."""

ABSENT, POOLED, ELSEWHERE = -1, -2, -3
"""In place of a customer's route: left out of the plan, waiting to be inserted, or in another district."""

ANY_MISSING = 2**63 - 1
"""More than the ranks of all customers."""

NOW, ACCEPTED, BEST = range(3)
"""The rows of `State.totals`."""

STANDING, TRIED, CHOSEN = 1, 2, 2 + MOST_LEGS
"""Rows of `State.offers`: the offer to beat, the legs of the relay being tried, and those of the best one."""

KM, SORTIES, DUE, LOADS = range(4)
"""Columns of `State.baggage`: what a helper that changes vehicle has done so far, and the returns that it brings."""

LONG_ROUTE = 64
BLOCK = 3
"""A route of more than `LONG_ROUTE` steps is scanned in blocks of at least 2 ** `BLOCK`."""

MOST_CUTS = 8
MOST_GAPS = 4
NEAR_DOCKS = 8
MOST_LAYERS = 64
MOST_CHOICES = 48

STEP = record_type(
    customer=np.int32,
    leg_km=np.float32,  # driven from the step before
    leg_minutes=np.float32,  # parking included
    place=np.uint16,  # of the vehicle, also during a VISIT
    helper=np.uint16,
    kind=np.int8,
    slot=np.uint8,
    window=np.uint8,
    rests=np.uint8,  # mask of the breaks that directly follow it
)

# A time is max(ready, start + lag) for whatever start the route gets: see `timing`.
CLOCK = record_type(
    ready=np.float64,  # these two are for the end of the step
    lag=np.float64,
    latest=np.float64,  # these two are for its beginning: the deadline, and the shortest time to the route's end
    tail=np.float64,
)

# What a route with sorties, intricate rules or followed loads knows about each step besides.
LINK = record_type(
    away=np.int64,  # mask of the slots that are out after the step
    busy=np.float64,  # the driver's time up to the end of the step, without waiting
    spare=np.float64,  # the delay after the step that all helpers who are out, and all riders, can bear
    idle_rate=np.float64,  # and what each minute of it costs
    partner=np.int32,  # LAUNCH and RECOVER, or a shipment's ends: the other one
    visits=np.int32,  # LAUNCH, as are the next six: the whole sortie. PART: the helper's sorties, and next its km
    km=np.float64,
    load=np.float64,
    work=np.float64,  # its minutes without waiting
    limit=np.float64,  # the most minutes with waiting
    hold_ready=np.float64,  # a launch or a pickup is put off until then to keep its limit, a trip for its parcels
    hold_lag=np.float64,
    trip_km=np.float64,  # VISIT and RECOVER: the helper's leg to it
    trip_minutes=np.float64,
    clock=CLOCK,  # the helper's: the start of a LAUNCH, a VISIT as in `CLOCK`, the arrival for a RECOVER
    done_ready=np.float64,  # LAUNCH: the end of the sortie. A pickup: the end of its service
    done_lag=np.float64,
    trip_at=np.int32,  # the step that begins the trip
    riders=np.int32,  # shipments aboard after the step
    driven=np.float64,  # km since the trip began
    due=np.float64,  # RELOAD and the last step: when the returns aboard are due
    arrives=np.float64,  # the earliest time at which a customer could be served, but for the window
)

# The load after a step in one dimension, and its peaks up to there and from there on, within the trip.
CARGO = record_type(aboard=np.float64, peak_before=np.float64, peak_after=np.float64)

UNIT = record_type(km=np.float64, sorties=np.int32, visits=np.int32)

ROUTE = record_type(
    vehicle=np.uint32,
    row=np.uint32,  # each route has two rows, and edits the spare one, so that undoing copies nothing
    length=np.int32,
    served=np.int32,
    sorties=np.int32,
    reloads=np.int32,
    crossings=np.int32,  # its PARTs and JOINs
    stops=np.int32,  # away from depots
    last_stop=np.int32,  # the first step at the final depot
    touched=np.bool_,  # in this iteration
    unsaved=np.bool_,  # differs from the best plan
    barred=np.bool_,  # has a customer whom this vehicle may not serve
    linked=np.bool_,  # its links' times are up to date
    broken=np.bool_,
    used=np.bool_,
    stale=np.bool_,  # another route has changed one of its windows
    called=np.int64,  # mask of the hubs at which it drops or collects
    load=np.float64,
    room=np.float64,  # no larger demand fits
    km=np.float64,
    walk_cost=np.float64,
    late_cost=np.float64,
    surcharge=np.float64,
    end=np.float64,  # these three as in `timing.Bounds`
    span=np.float64,
    last_start=np.float64,
    duration=np.float64,
    cost=np.float64,
    strain=np.float64,
    steer=np.float64,  # added to the score when accepting, but not when keeping the best
    opening=np.float64,  # what an unused route costs as soon as it has a customer
    entry=np.float64,  # the same, and the surcharge of the customer being inserted: every offer starts from this
)

TOTALS = record_type(
    missing=np.int64,  # the ranks of the must-serve customers left out
    served=np.int64,
    used=np.int64,
    broken=np.int64,
    cost=np.float64,
    lost=np.float64,
    strain=np.float64,
    steer=np.float64,
    finish=np.float64,
)

OFFER = record_type(
    price=np.float64,
    floor=np.float64,  # offers up to this price have failed when timed exactly
    option=np.int32,
    route=np.int32,
    at=np.int32,  # the index of the first new step
    place=np.int32,
    other_at=np.int32,  # a new sortie's recovery; a shipment's delivery; the step that a new stop takes over
    other_place=np.int32,
    helper=np.int32,
    slot=np.int32,
    serve_first=np.bool_,  # before the task that is taken over, or before a new reload
    host=np.int32,  # the route that a helper changes to, with its helper and slot there
    host_helper=np.int32,
    host_slot=np.int32,
    leg=np.int32,  # a leg's first customer
    boarded=np.float64,  # when a shipment is aboard
    hub=np.int32,  # the place at which it ends
    time=np.float64,  # when it, or a shipment, gets there
)

# The customer `second` is served at least `lag` after `first`. In a meeting each is tied to the other.
TIE = record_type(
    first=np.int32, second=np.int32, lag=np.float64, asked=np.float64, meets=np.bool_, may_circle=np.bool_
)

# A gap is the room before the step `at`.
GAP = record_type(route=np.int32, at=np.int32, price=np.float64)

# The gaps before the steps from `first` up to `end`.
STRETCH = record_type(route=np.int32, first=np.int32, end=np.int32)

DOCK = record_type(
    at=np.int32,
    place=np.int32,
    stop=np.int32,  # counts the route's stops
    free=np.int64,  # mask of the slots on board
    kept=np.int64,  # and of those on board ever since the dock before
    lead=np.float64,  # minutes from the end of the step before
    km=np.float64,  # to the customer
)

STATUS = record_type(
    random=np.uint64,
    reload=np.bool_,  # Python has written new routes
    quoting=np.bool_,  # and wants to know what adding each missing customer would cost
    squeezing=np.bool_,  # making room for missing customers comes before the score
    shortening=np.bool_,  # while many customers are missing, most iterations leave them aside
    route_cap=np.int32,
    patience=np.float64,  # see `routes.sorties.fixed_cost_relief`
    generosity=np.float64,  # prizes count this much more at first, so that trips are opened that pay only when full
    ceiling=np.float64,  # this iteration is given up as soon as its score is sure to end above this
    # Drawn for each iteration, so that the same ruin can be rebuilt in different ways.
    inviting=np.bool_,  # missing must-serve customers are tried again
    blink=np.float64,
    boldness=np.float64,
    eager=np.int32,
    walk_weight=np.float64,
    sortie_share=np.float64,
    van_share=np.float64,
    grounded=np.int64,  # mask of the helper types that are not offered
    waive_fixed=np.bool_,
    thorough=np.bool_,  # offers that seem no better than an earlier one are tried too
    favoured=np.int32,  # the type of vehicle that is opened while one is left, or -1 for whichever is cheapest
    pioneer=np.bool_,  # the next customer opens a route, if one is left
    careful=np.bool_,  # the ties are looked at after each insertion
    insisting=np.int32,  # so many of the next orders change vehicle if they can
    # How much of each list is filled.
    pooled=np.int32,
    absent=np.int32,
    touched=np.int32,
    candidates=np.int32,
    stretches=np.int32,
    cuts=np.int32,
    gaps=np.int32,
    ties=np.int32,
    legs=np.int32,
    nearest_km=(np.float64, NEAR_DOCKS),
    choices=(np.uint32, MOST_CHOICES),
)


class State(NamedTuple):
    """The plan under search, the best one so far, and room to work in."""

    status: Record
    offer: Record  # the first of `offers`
    offers: Records
    totals: Records
    routes: Records
    saved_routes: Records  # as they were before this iteration
    steps: Records  # [row, step]; the last row is scratch
    clocks: Records
    links: Records
    units: Records  # [row, slot]
    cargo: Records  # [row, step, dimension]
    best_steps: Records  # [route, step]
    best_lengths: Int32Array
    reach: Int32Array  # for each vehicle type, how many of its routes have ever been used
    route_of: Int32Array
    position: Int32Array  # of each customer in a long route
    absences: Float64Array  # for how many iterations each customer has been missing
    quotes: Float64Array
    absent: Int32Array  # the missing customers worth making room for
    pool: Int32Array
    keys: Float64Array  # for sorting the pool
    touched: Int32Array
    candidates: Int32Array  # the routes that have room for the customer being inserted
    near: Int64Array  # for each of those, the mask of its blocks that are near the customer
    stretches: Records  # the parts of them that are being asked
    cuts: Records  # where the ruin removed strings
    gaps: Records  # the most promising places for a new stop
    docks: Records
    layers: Float32Array  # for `moves.relocate`
    ties: Records
    unfed: Int32Array  # for `handovers.feeding`
    hub_stops: Int32Array  # for each hub, the last stop at it in the route being checked
    baggage: Float64Array  # [crossing, column]
    # Hand-overs as they were last accepted: all customers after the calls, `route_of` and `baggage`.
    saved_legs: Records
    saved_route_of: Int32Array
    saved_baggage: Float64Array


def new_state(problem: Problem, seed: int) -> State:
    """A state with empty routes. The first call of the kernel inserts every customer."""
    customers, vehicles = len(problem.customers), problem.vehicles
    count, longest = int(vehicles["count"].sum()), problem.longest_route
    rows, follows_loads = 2 * count + 1, problem.rules["loads"]
    slots = int((problem.helpers["first_slot"] + problem.helpers["count"]).max(initial=0))
    legs, offers = customers - len(problem.calls), np.zeros(CHOSEN + MOST_LEGS, OFFER)
    crossings = (customers - problem.rules["first_parting"]) // 2 if legs else 0
    baggage = np.zeros((crossings, LOADS + problem.loads.shape[1]))
    state = State(
        status=np.zeros(1, STATUS)[0],
        offer=offers[0],
        offers=offers,
        totals=np.zeros(3, TOTALS),
        routes=np.zeros(count, ROUTE),
        saved_routes=np.zeros(count, ROUTE),
        steps=np.zeros((rows, longest), STEP),
        clocks=np.zeros((rows, longest), CLOCK),
        links=np.zeros((rows, longest if slots or follows_loads or problem.rules["intricate"] else 1), LINK),
        units=np.zeros((rows, slots), UNIT),
        cargo=np.zeros((rows, longest if follows_loads else 1, problem.loads.shape[1]), CARGO),
        best_steps=np.zeros((count, longest), STEP),
        best_lengths=np.zeros(count, np.int32),
        reach=np.zeros(len(vehicles), np.int32),
        route_of=np.zeros(customers, np.int32),
        position=np.zeros(customers, np.int32),
        absences=np.zeros(customers),
        quotes=np.zeros(customers),
        absent=np.zeros(customers, np.int32),
        pool=np.zeros(2 * customers, np.int32),  # an order may be released again while it is being inserted
        keys=np.zeros(customers),
        touched=np.zeros(count, np.int32),
        candidates=np.zeros(count + 1, np.int32),
        near=np.zeros(count, np.int64),
        stretches=np.zeros(2 * count + customers, STRETCH),
        cuts=np.zeros(MOST_CUTS, GAP),
        gaps=np.zeros(MOST_GAPS, GAP),
        docks=np.zeros(2 * longest, DOCK),
        layers=np.zeros((MOST_CHOICES + MOST_LAYERS, MOST_CHOICES), np.float32),
        ties=np.zeros(legs, TIE),
        unfed=np.zeros(legs, np.int32),
        hub_stops=np.zeros(len(problem.hubs), np.int32),
        baggage=baggage,
        saved_legs=problem.customers[customers - legs :].copy(),
        saved_route_of=np.zeros(customers if legs else 0, np.int32),
        saved_baggage=baggage.copy(),
    )
    state.status["random"], state.status["route_cap"] = seed, count
    state.status["favoured"] = -1
    state.routes["vehicle"] = np.repeat(np.arange(len(vehicles)), vehicles["count"])
    state.totals["missing"][BEST] = ANY_MISSING
    write_routes(problem, state, {})
    return state


Routes = dict[int, Records]
"""A plan outside the kernel: the steps of each route that has customers, by the route's index."""


Step = tuple[int, float, float, int, int, int, int, int, int]


def new_step(kind: int, place: int, customer: int = NOBODY, helper: int = 0, slot: int = 0, window: int = 0) -> Step:
    """The fields of a `STEP`, for Python to write."""
    return (customer, 0.0, 0.0, place, helper, kind, slot, window, 0)


def write_routes(problem: Problem, state: State, routes: Routes) -> None:
    """Replace the plan under search. The kernel's next call drops what breaks a rule, and inserts who is missing."""
    vehicles = problem.vehicles[state.routes["vehicle"]]
    rows = 2 * np.arange(len(state.routes))
    state.routes["row"], state.routes["length"] = rows, 2
    for position, depot in enumerate(("start", "end")):
        state.steps[rows, position] = new_step(DEPOT, 0)
        state.steps["place"][rows, position] = vehicles[depot]
    for index, steps in routes.items():
        state.steps[2 * index, : len(steps)] = steps
        state.routes["length"][index] = len(steps)
    state.status["reload"] = True


def current_routes(state: State) -> Routes:
    """A copy of the plan under search."""
    rows, lengths = state.routes["row"], state.routes["length"]
    return {int(index): state.steps[rows[index], : lengths[index]].copy() for index in np.flatnonzero(lengths > 2)}


def is_served(problem: Problem, routes: Routes) -> BoolArray:
    """For each call, whether it or its copy in a leg is in one of the routes."""
    served = np.zeros(len(problem.customers), np.bool_)
    for steps in routes.values():
        served[steps["customer"][steps["customer"] >= 0]] = True
    calls = len(problem.calls)
    if problem.rules["handing"]:
        twins = problem.relays["twin"][:calls]
        served[:calls] |= served[twins] & (twins >= 0)
    return served[:calls]


def best_routes(state: State) -> Routes:
    """A copy of the best plan so far."""
    lengths = state.best_lengths
    return {int(index): state.best_steps[index, : lengths[index]].copy() for index in np.flatnonzero(lengths > 2)}

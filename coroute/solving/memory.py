"""What a solve will allocate, worked out beforehand: a small file can ask for tables and routes of any size."""

from collections.abc import Sequence

from coroute import limits
from coroute.errors import InputError
from coroute.model.scenario import Scenario
from coroute.solving.arrays.fleet import Squad
from coroute.travel.movers import table_key
from engine.problem import ERRAND, Problem
from engine.state import CARGO, CLOCK, LINK, ROUTE, STEP, UNIT

_ENTRY_BYTES = 4
_DRAFT_BYTES = 8  # a table is worked out beside those that are done


def require_room_for_tables(scenario: Scenario, squads: Sequence[Squad], *, calls: int, places: int) -> None:
    kind = scenario.map.kind
    crews = [helper for squad in squads for helper, _ in squad.crew]
    road_tables = len({table_key(squad.vehicle) for squad in squads}) * (1 if kind == "plane" else 3)
    if scenario.traffic.profile:
        paces = {(table_key(squad.vehicle), squad.vehicle.speed_kmh) for squad in squads}
        road_tables += 2 * len(paces) * (3 if kind == "streets" else 1)
    trip_tables = len({(helper.kind, id(helper.matrix)) for helper in crews}) * (4 if kind == "matrix" else 1)
    walks = scenario.modes.meet and any(order.max_walk_m != 0 for order in scenario.orders)
    entries = road_tables * places**2 + trip_tables * calls * (places + calls) + walks * calls * places
    entries += len(squads) * calls * (limits.WINDOWS.most if scenario.stay_close else 1)
    entries += len(scenario.hubs) * (calls + road_tables * places) * 4
    needed = _ENTRY_BYTES * entries + _DRAFT_BYTES * places**2 + len(crews) * calls * ERRAND.itemsize
    if needed > limits.memory_bytes():
        raise _refusal(f"The travel tables for {places:,} places", needed, "Split the day into districts")


def affordable_threads(problem: Problem, threads: int, *, may_lower: bool) -> int:
    """Each thread has room for every vehicle to make the longest route possible."""
    each = state_bytes(problem)
    fitting = limits.memory_bytes() / each
    if fitting >= threads:
        return threads
    if fitting >= 1 and may_lower:
        return int(fitting)
    routes = f"{problem.vehicles['count'].sum():,} vehicles with up to {problem.longest_route:,} steps each"
    advice = "Lower the vehicles' `count` to what the day can use, or give them a `capacity`"
    if fitting >= 1:
        raise _refusal(f"{routes}, on {threads} threads,", each * threads, f"Lower the threads to {int(fitting)}")
    raise _refusal(routes, each, advice)


def state_bytes(problem: Problem) -> int:
    """The parts of `engine.state.new_state` that grow with the routes."""
    rules, routes = problem.rules, int(problem.vehicles["count"].sum())
    slots = int((problem.helpers["first_slot"] + problem.helpers["count"]).max(initial=0))
    step = STEP.itemsize + CLOCK.itemsize
    step += LINK.itemsize if slots or rules["loads"] or rules["intricate"] else 0
    step += CARGO.itemsize * problem.loads.shape[1] if rules["loads"] else 0
    row = problem.longest_route * step + slots * UNIT.itemsize + ROUTE.itemsize
    return (2 * routes + 1) * row + routes * problem.longest_route * STEP.itemsize


def _refusal(what: str, needed: float, advice: str) -> InputError:
    return InputError(
        f"{what} need about {needed / limits.GIB:,.1f} GiB of memory, and a solve may take "
        f"{limits.memory_bytes() / limits.GIB:g} GiB. {advice}. COROUTE_MEMORY_GIB can allow more."
    )

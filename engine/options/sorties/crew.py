"""What the helpers' options share: who may go, which unit is sent, and what a helper's effort is charged."""

import math

from engine.kernel import Record, inlined
from engine.problem import Problem
from engine.routes.battery import longest_sortie, trip_joules
from engine.routes.sorties import fixed_cost_relief
from engine.routes.travel import Trip
from engine.state import State


@inlined
def is_offered(problem: Problem, status: Record, helper_index: int, customer: int) -> bool:
    return problem.errands[helper_index, customer].allowed and not status.grounded >> (helper_index % 63) & 1


@inlined
def slots_of(helper: Record) -> int:
    """The mask of all units of a helper type."""
    return ((1 << helper.count) - 1) << helper.first_slot


@inlined
def trip_km_price(rules: Record, status: Record, helper: Record) -> float:
    """What an offer charges for a helper's kilometre. The share stands for what the helper could do instead."""
    return rules.cost_weight * helper.per_km + status.sortie_share * rules.km_value


@inlined
def choose_unit(rules: Record, state: State, route: Record, helper: Record, free: int, km: float) -> tuple[int, float]:
    """A slot among `free` that can make one more sortie, preferably one that is paid for, and the price of using it."""
    fresh = -1
    for slot in range(helper.first_slot, helper.first_slot + helper.count):
        if free >> slot & 1:
            unit = state.units[route.row, slot]
            if route.sorties == 0 or unit.sorties == 0:
                fresh = slot if fresh < 0 else fresh
            elif unit.sorties < helper.max_sorties and unit.km + km <= helper.max_km_per_day:
                return slot, 0.0
    if fresh < 0 or km > helper.max_km_per_day:
        return 0, math.inf
    if state.status.waive_fixed:
        return fresh, 0.0
    return fresh, rules.cost_weight * (helper.fixed_cost - fixed_cost_relief(rules, state.status, helper, 1))


@inlined
def single_sortie_price(
    rules: Record, helper: Record, errand: Record, out: Trip, home: Trip, van_minutes: float
) -> float:
    """The time cost of a sortie to one customer, while the van needs `van_minutes`; infinite if it breaks a limit."""
    work = helper.launch + out.minutes + errand.service + home.minutes + helper.recover
    minutes = max(work, helper.launch + van_minutes + helper.recover)
    joules = trip_joules(helper, out, errand.hop_joules, errand.cruise_watts)
    joules += trip_joules(helper, home, helper.hop_joules, helper.cruise_watts)
    if out.km + home.km > helper.max_km or minutes > longest_sortie(helper, work, joules):
        return math.inf
    return rules.cost_weight * (helper.per_minute * minutes + helper.per_minute_waiting * (minutes - work))

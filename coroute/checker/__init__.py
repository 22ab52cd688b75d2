"""Times and prices any plan from its scenario, and lists what it breaks. Shares no code with the search."""

from coroute.checker.figures.activities import activities_of
from coroute.checker.figures.filling import fill_plan
from coroute.checker.figures.hand_overs import hand_overs_of
from coroute.checker.handovers.journeys import follow_helpers, follow_loads
from coroute.checker.handovers.rules import hand_over_violations
from coroute.checker.handovers.timing import schedule_all
from coroute.checker.loads import stow
from coroute.checker.lookup import Directory, look_up
from coroute.checker.report import Activity, HandOver, Report, Violation
from coroute.checker.rules.cargo import cargo_violations
from coroute.checker.rules.pauses import pause_violations
from coroute.checker.rules.plans import plan_violations
from coroute.checker.rules.routes import route_violations
from coroute.checker.rules.sorties import daily_violations, sortie_violations
from coroute.checker.so_far import hold_days, parcel_violations, so_far_violations, split_excused, weigh_leftovers
from coroute.checker.timing.legs import measure_legs
from coroute.checker.timing.tasks import order_tasks
from coroute.formats.validation import require_consistent
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

__all__ = ["Activity", "HandOver", "Report", "Violation", "check"]


def check(scenario: Scenario, plan: Plan) -> Report:
    """Time and price `plan` from `scenario` alone, and list the rules that it breaks.

    No figure in the plan is trusted. Its times only order the driver's tasks at a stop that gives no turns.
    """
    require_consistent(scenario)
    directory = Directory(scenario, plan, ground_for(scenario))
    days, violations = look_up(directory, plan)
    violations += measure_legs(directory, days)
    activities: list[Activity] = []
    load_names = scenario.load_names
    for day in days:
        violations += order_tasks(day)
        stow(day, load_names)
    so_far, begun = scenario.so_far, hold_days(directory, days)
    for day, found in begun.items():
        weigh_leftovers(scenario, day, found)
    follow_helpers(days)
    transfers, stranded = follow_loads(days)
    violations += stranded + schedule_all(days, transfers)
    for day in days:
        violations += route_violations(directory, day)
        violations += cargo_violations(scenario, day)
        violations += pause_violations(directory, day)
        violations += sortie_violations(scenario.modes, day)
        activities += activities_of(scenario, day)
    violations += daily_violations(days)
    violations += hand_over_violations(scenario.modes, days, transfers)
    violations += plan_violations(directory, plan, days)
    excused: list[Violation] = []
    if so_far is not None:
        violations += [*so_far_violations(directory, so_far, days, begun), *parcel_violations(so_far, days, begun)]
        violations, excused = split_excused(violations, begun)
    hand_overs = hand_overs_of(days, transfers)
    return Report(fill_plan(scenario, plan, days, len(hand_overs)), violations, activities, hand_overs, excused)

"""Times and prices any plan from its scenario, and lists what it breaks. Shares no code with the search."""

from coroute.checker.figures.activities import activities_of
from coroute.checker.figures.filling import fill_plan
from coroute.checker.legs import measure_legs
from coroute.checker.loads import stow
from coroute.checker.lookup import Directory, look_up
from coroute.checker.report import Activity, Report, Violation
from coroute.checker.rules.cargo import cargo_violations
from coroute.checker.rules.pauses import pause_violations
from coroute.checker.rules.plans import plan_violations
from coroute.checker.rules.routes import route_violations
from coroute.checker.rules.sorties import sortie_violations
from coroute.checker.schedule import schedule
from coroute.checker.tasks import order_tasks
from coroute.formats.validation import require_consistent
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

__all__ = ["Activity", "Report", "Violation", "check"]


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
        schedule(day)
        violations += route_violations(directory, day)
        violations += cargo_violations(day)
        violations += pause_violations(directory, day)
        violations += sortie_violations(scenario.modes, day)
        activities += activities_of(scenario, day)
    violations += plan_violations(directory, plan, days)
    return Report(fill_plan(scenario, plan, days), violations, activities)

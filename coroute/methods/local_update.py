"""Nishi's method: plan door to door, then move the meeting points of a few neighbours on a route at a time."""

from coroute.errors import InputError
from coroute.methods import support
from coroute.methods.arrays import Arrays, junctions_for
from coroute.methods.running import MOST_IN_WINDOW, Run, Watch, cost_of, search
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from engine.papers.local_update import Meeting, update

_NAME = "The local update"
_COVERED = support.knowing(support.ROUTES, support.CUSTOMERS, support.WINDOWS, support.PRIZES)
_MOST_CUSTOMERS = 2000
_MOST_JUNCTIONS, _JUNCTIONS_EACH = 5000, 512  # the table between all of them is held in memory
_DOOR_TO_DOOR_SHARE = 0.5
_REPORTS = 20


def require_fit(scenario: Scenario) -> None:
    support.require_work(scenario, _NAME)
    support.require_known(support.without_helpers(scenario), _COVERED, _NAME)
    if not support.has_walks(scenario):
        raise InputError(f"{_NAME} moves meeting points, and here nobody walks to one. Let some customers walk.")
    support.require_few(len(scenario.customers), _MOST_CUSTOMERS, "customers", _NAME)


def solve(scenario: Scenario, run: Run, watch: Watch) -> Plan:
    if not 1 <= run.window <= MOST_IN_WINDOW:
        raise InputError(f"The window is {run.window} customers. Give a number from 1 to {MOST_IN_WINDOW}.")
    alone = support.without_helpers(scenario)
    doors = search(support.without_walks(alone), run, watch, _DOOR_TO_DOOR_SHARE * watch.seconds)
    watch.enter("preparing")
    most = _JUNCTIONS_EACH
    while len(junctions := junctions_for(alone, most)) > _MOST_JUNCTIONS:
        most //= 2
    arrays = Arrays(alone, junctions)
    calls = {customer.id: index for index, customer in enumerate(scenario.customers)}
    kinds = [arrays.kind_of(route) for route in doors.routes]
    routes = [
        [
            Meeting(calls[visit.id], place)
            for stop, place in zip(route.stops, arrays.places_of(route.stops), strict=True)
            for visit in stop.visits
        ]
        for route in doors.routes
    ]

    def better_of(plan: Plan) -> Plan:
        report = arrays.report([arrays.day.tour(*each) for each in zip(kinds, routes, strict=True)], doors)
        plan = report.plan if report.ok and cost_of(report.plan) < cost_of(plan) else plan
        watch.found(scenario, plan)
        return plan

    watch.enter("updating")
    plan, reported = doors, watch.elapsed
    for index, kind in enumerate(kinds):
        for meetings in update(arrays.day, kind, routes[index], run.window):
            if watch.is_over():
                break
            routes[index] = meetings
            if run.on_progress and watch.elapsed - reported > watch.seconds / _REPORTS:
                plan, reported = better_of(plan), watch.elapsed
    plan = better_of(plan)
    baseline = {"baseline": doors.kpis, "baseline_routes": None if plan is doors else doors.routes}
    record = {"seed": doors.seed, "iterations": doors.iterations, "threads": doors.threads}
    return plan.model_copy(update={**record, **(baseline if run.baseline else {})})

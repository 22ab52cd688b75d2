"""Deng's method: a genetic algorithm shares the customers among the vehicles, and another adds each one's sorties."""

from collections.abc import Iterator
from typing import TypeVar

from coroute.errors import InputError
from coroute.methods import support
from coroute.methods.arrays import Arrays
from coroute.methods.running import Run, Watch, cost_of, missing_in
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from engine.exact.day import Tour

_NAME = "The genetic algorithm"
_COVERED = support.knowing(support.ROUTES, support.CUSTOMERS, support.WINDOWS, support.HELPERS)
_MOST_CUSTOMERS = 300  # the population grows with their square
_GENERATIONS = 500
_REPORTS = 20

Best = TypeVar("Best")


def require_fit(scenario: Scenario) -> None:
    support.require_work(scenario, _NAME)
    support.require_known(scenario, _COVERED, _NAME)
    support.require_few(len(scenario.customers), _MOST_CUSTOMERS, "customers", _NAME)


def solve(scenario: Scenario, run: Run, watch: Watch) -> Plan:
    from engine.papers.genetic import Genetic  # it imports numba

    watch.enter("preparing")
    arrays = Arrays(scenario, doors_only=True)
    if not arrays.vehicles:
        raise InputError(f"{_NAME} has no vehicle whose depots lie on a usable street. Move the depots.")
    genetic = Genetic(arrays.day, run.seed)
    genetic.warm_up()
    best = _Best(arrays, watch)
    watch.enter("evolving")

    def generations(stage: Iterator[Best], until: float) -> Iterator[Best]:
        """The stage's best at each report, and at its end: the last generation, or this share of the time."""
        last, reported = _GENERATIONS if run.iterations is None else run.iterations, -watch.seconds
        for generation, found in enumerate(stage):
            ends = generation >= last or watch.is_over(until)
            if ends or (run.iterations is None and watch.elapsed - reported > watch.seconds / _REPORTS):
                yield found
                reported = watch.elapsed
            if ends:
                return

    for shares in generations(genetic.first_stage(), 0.5):
        tours = [genetic.tour(share) for share in shares]
        best.offer(tours)
    done = 0
    for index, share in enumerate(shares):
        done += len(share.calls)
        for tour in generations(genetic.second_stage(share), 0.5 + 0.5 * done / sum(len(s.calls) for s in shares)):
            if best.offer(trial := [*tours[:index], tour, *tours[index + 1 :]]):
                tours = trial
    return best.plan.model_copy(update={"seed": run.seed, "iterations": run.iterations})


class _Best:
    """The best plan that the checker has passed."""

    def __init__(self, arrays: Arrays, watch: Watch) -> None:
        self._arrays, self._watch = arrays, watch
        report = arrays.report([])
        if not report.ok:
            raise InputError(f"{report.violations[0].message} Let the vehicle stay at its depot.")
        self.plan = report.plan

    def offer(self, tours: list[Tour]) -> bool:
        scenario, report = self._arrays.scenario, self._arrays.report(tours)
        offered, held = ((missing_in(scenario, plan), cost_of(plan)) for plan in (report.plan, self.plan))
        if kept := report.ok and offered <= held:
            self.plan = report.plan
            self._watch.found(scenario, self.plan)
        return kept

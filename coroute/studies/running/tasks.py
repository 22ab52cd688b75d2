"""One piece of work on one case. It carries all that it needs, so any thread or machine can do it."""

import hashlib
import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from coroute.checker import check
from coroute.errors import InputError
from coroute.model.places import Map
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving import solve
from coroute.studies.outcomes import Attempt, Round, Slot
from coroute.studies.running.tables import SharedTables
from coroute.studies.study import Effort
from maps.routing.sharing import tables_from

_SHARE_OF_SECONDS = {Round.ALONE: 0.8, Round.AGAIN: 0.2}
_SHARE_OF_ITERATIONS = {Round.ALONE: 1.0, Round.AGAIN: 0.25}

_log = logging.getLogger(__name__)


class Result(NamedTuple):
    attempt: Attempt
    plan: Plan | None = None


@dataclass(frozen=True)
class Task:
    slot: Slot
    make: Callable[[], Scenario]
    effort: Effort
    start: Plan | None = None  # of the first round. Without one, the solve begins with door to door
    own: Result | None = None  # the case's best so far, in the later rounds
    offers: tuple[Result, ...] = ()  # the other cases' plans

    def run(self, tables: SharedTables, cancel: threading.Event, where: Map | None = None) -> Result:
        """`where` is the map as this machine has it. A failure is a result too."""
        try:
            scenario = self.make()
            scenario = scenario.model_copy(update={"map": where or scenario.map})
            with tables_from(tables.look_up):
                return (
                    self._alone(scenario, cancel) if self.own is None else self._with_offers(scenario, self.own, cancel)
                )
        except InputError as error:
            why = str(error).partition("\n")[0]
        except MemoryError:
            why = "There was too little memory for this case. Solve fewer cases at once."
        except Exception:  # noqa: BLE001 - the other cases must go on
            _log.exception("A case failed")
            why = "Coroute ran into a fault of its own. The terminal has the details."
        return Result(Attempt(error=why))

    def _alone(self, scenario: Scenario, cancel: threading.Event) -> Result:
        return self._search(scenario, self.start, cancel, baseline=self.start is None)

    def _with_offers(self, scenario: Scenario, own: Result, cancel: threading.Event) -> Result:
        """The checker says whether an offer serves as it is. One that breaks a rule may still be a good start."""
        best, unfit = own, []
        for offer in self.offers:
            if (fitted := _fitted(scenario, offer)) is None:
                unfit.append(offer)
            elif _is_better(scenario, fitted, best):
                best = fitted
        if self.slot.round == Round.AGAIN:
            start = min([own, *unfit], key=lambda each: each.attempt.rank) if best is own else best
            found = self._search(scenario, start.plan, cancel)
            best = found if _is_better(scenario, found, best) else best
        if best is not own and best.attempt.kpis.unserved:
            # The reasons for leaving orders out must be those of this case.
            explained = self._search(scenario, best.plan, cancel, for_reasons=True)
            best = best if _is_better(scenario, best, explained) else explained
        return own if best is own else _in_place_of(own, best)

    def _search(
        self,
        scenario: Scenario,
        start: Plan | None,
        cancel: threading.Event,
        *,
        baseline: bool = False,
        for_reasons: bool = False,
    ) -> Result:
        effort, stage = self.effort, self.slot.round
        seconds, iterations = None, None
        if for_reasons:
            iterations = 0
        elif effort.iterations is not None:
            iterations = int(effort.iterations * _SHARE_OF_ITERATIONS[stage])
        elif effort.seconds is not None:
            seconds = effort.seconds * _SHARE_OF_SECONDS[stage]
        plan = solve(
            scenario,
            seconds=seconds,
            iterations=iterations,
            seed=effort.first_seed + self.slot.seed,
            threads=1,
            baseline=baseline,
            start=start,
            cancel=cancel,
        )
        return Result(Attempt.of(scenario, plan, origin=_name_of(plan)), plan)


def _name_of(plan: Plan) -> str:
    return hashlib.sha256(plan.model_dump_json(include={"routes"}).encode()).hexdigest()[:16]


def _fitted(scenario: Scenario, offer: Result) -> Result | None:
    if offer.plan is None:
        return None
    report = check(scenario, Plan(routes=offer.plan.routes, unserved=offer.plan.unserved))
    return Result(Attempt.of(scenario, report.plan, offer.attempt.origin), report.plan) if report.ok else None


def _is_better(scenario: Scenario, result: Result, than: Result) -> bool:
    """Even work is no part of the cost, so where it is asked for, a cheaper plan must be as even too."""
    new, old = result.attempt, than.attempt
    is_less_even = scenario.even_work > 0 and new.kpis.work_spread_min > old.kpis.work_spread_min + 1e-6
    return new.rank < old.rank and not (is_less_even and new.missed == old.missed)


def _in_place_of(own: Result, better: Result) -> Result:
    """The better plan with the case's door-to-door plan. No seed repeats it, since it had a start."""
    if own.plan is None or better.plan is None:
        return better
    update: dict[str, object] = dict.fromkeys(("seed", "iterations", "threads"))
    kpis = better.plan.kpis
    if own.plan.baseline is not None and kpis.modes.keys() <= {"door", "carrier"} and not kpis.hand_overs:
        update |= {"baseline": kpis}
    elif own.plan.baseline is not None:
        update |= {"baseline": own.plan.baseline, "baseline_routes": own.plan.baseline_routes or own.plan.routes}
    return better._replace(plan=better.plan.model_copy(update=update))

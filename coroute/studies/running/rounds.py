"""The order of work. A round sees only the results of the rounds before it, so timing never changes the outcome."""

import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import product

from coroute.store.studies import Journal
from coroute.studies.cases.designs import design_of
from coroute.studies.outcomes import Attempt, Round, Slot, outcomes_of
from coroute.studies.running.tasks import Result, Task
from coroute.studies.running.workers import Workers


class Rounds:
    def __init__(
        self, journal: Journal, workers: Workers, cancel: threading.Event, on_result: Callable[[Slot], None]
    ) -> None:
        self._journal, self._workers, self._cancel, self._on_result = journal, workers, cancel, on_result
        self._effort = journal.study.effort
        self._cases, self._lines = design_of(journal.study)
        # A failure may have been the machine's, so it is tried again.
        self._attempts = {slot: each for slot, each in journal.attempts().items() if each.error is None}
        self._results: dict[Slot, Result] = {}
        self._offered = defaultdict[int, set[str]](set)

    def run(self) -> None:
        """Plans are passed on until no case wants another's. A case with more freedom then never costs more."""
        for wave in self._waves():
            self._do([task for task in self._first_tasks(wave) if task.slot not in self._attempts])
        self._do([task for task in self._sharing_tasks(Round.AGAIN) if task.slot not in self._attempts])
        while not self._cancel.is_set() and (
            tasks := [each for each in self._sharing_tasks(Round.TAKEN) if each.offers]
        ):
            self._do(tasks)

    def _waves(self) -> list[list[int]]:
        """A case is in a later wave than those that it starts from."""
        depths: list[int] = []
        for case in self._cases:
            depths.append(1 + max((depths[number] for number in case.after), default=0))
        return [[number for number, depth in enumerate(depths) if depth == wave] for wave in sorted(set(depths))]

    def _first_tasks(self, wave: list[int]) -> Iterator[Task]:
        best = self._best(Round.ALONE)
        for seed, number in product(range(self._effort.seeds), wave):
            earlier = [best[each] for each in self._cases[number].after if each in best]
            start = min(earlier, key=lambda result: result.attempt.rank).plan if earlier else None
            yield Task(Slot(number, Round.ALONE, seed), self._cases[number].make, self._effort, start=start)

    def _sharing_tasks(self, stage: Round) -> Iterator[Task]:
        best = self._best(Round.ALONE if stage == Round.AGAIN else Round.TAKEN)
        for number, nearby in sorted(self._nearby(best).items()):
            seen = self._offered[number]
            seen.add(best[number].attempt.origin)
            offers = {each.attempt.origin: each for each in nearby if each.attempt.origin not in seen}
            seen.update(offers)
            make = self._cases[number].make
            yield Task(Slot(number, stage), make, self._effort, own=best[number], offers=tuple(offers.values()))

    def _nearby(self, best: dict[int, Result]) -> dict[int, list[Result]]:
        """For each case, the plans of its neighbours on each line, and the line's best. Others come by those."""
        nearby: dict[int, list[Result]] = {number: [] for number in best}
        for line in self._lines:
            solved = [number for number in line if number in best]
            leader = min(solved, key=lambda number: best[number].attempt.rank, default=0)
            for index, number in enumerate(solved):
                nearby[number] += [best[other] for other in (*solved[max(0, index - 1) : index + 2], leader)]
        return nearby

    def _best(self, up_to: Round) -> dict[int, Result]:
        attempts: dict[Slot, Attempt] = {slot: each for slot, each in self._attempts.items() if slot.round <= up_to}
        slots = (
            []
            if self._cancel.is_set()
            else [each.slot for each in outcomes_of(attempts, len(self._cases)) if each.slot]
        )
        self._results = {
            slot: self._results.get(slot) or Result(attempts[slot], self._journal.plan(slot)) for slot in slots
        }
        return {slot.case: result for slot, result in self._results.items()}

    def _do(self, tasks: list[Task]) -> None:
        if self._cancel.is_set():
            return
        for task, result in self._workers.results(tasks, self._cancel):
            if (
                task.own
                and task.slot.round == Round.TAKEN
                and (result.plan is None or result.attempt == task.own.attempt)
            ):
                continue
            self._journal.note(task.slot, *result)
            self._attempts[task.slot], self._results[task.slot] = result.attempt, result
            self._on_result(task.slot)

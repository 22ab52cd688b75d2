"""From the outcomes of a study's cases to its finding."""

from collections.abc import Mapping

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store.studies import Journal
from coroute.studies.answers.ranking import ranking_finding
from coroute.studies.answers.sweep import sweep_finding
from coroute.studies.cases.designs import design_of
from coroute.studies.findings import Finding
from coroute.studies.outcomes import Attempt, Outcome, Round, Slot, outcomes_of

__all__ = ["Standing"]


class Standing:
    """A study as far as it has got."""

    def __init__(self, journal: Journal) -> None:
        self._journal, self.study = journal, journal.study
        self.cases = design_of(self.study).cases
        self._attempts: Mapping[Slot, Attempt] = journal.attempts()
        self.outcomes: list[Outcome] = outcomes_of(self._attempts, len(self.cases))

    @property
    def solved(self) -> int:
        """The cases that have a plan or have failed."""
        return sum(bool(each.best or each.error) for each in self.outcomes)

    @property
    def is_sharing(self) -> bool:
        """Whether every case has been searched with every seed."""
        return sum(slot.round == Round.ALONE for slot in self._attempts) == len(self.cases) * self.study.effort.seeds

    @property
    def fraction(self) -> float:
        """Of the work. The second search of a case is a quarter as long as a first."""
        rounds = [slot.round for slot in self._attempts]
        done = rounds.count(Round.ALONE) + rounds.count(Round.AGAIN) / 4
        return done / (len(self.cases) * (self.study.effort.seeds + 1 / 4))

    def finding(self) -> Finding:
        return (sweep_finding if self.study.axes else ranking_finding)(self.study, self.outcomes)

    def open_case(self, number: int) -> tuple[Scenario, Plan] | None:
        """The case as a scenario of its own, with its best plan if it has one yet."""
        case, slot = self.cases[number], self.outcomes[number].slot
        if slot is None:
            return None
        plan = self._journal.plan(slot)
        if case.after and (first := self.outcomes[case.after[0]].slot):
            door = self._journal.plan(first)
            routes = door.routes if door.routes != plan.routes else None
            plan = plan.model_copy(update={"baseline": door.kpis, "baseline_routes": routes})
        return case.make().model_copy(update={"name": f"{self.study.scenario.name}: {case.label}".strip(": ")}), plan

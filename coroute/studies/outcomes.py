"""What has come of each case so far."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Self

from coroute.model.fields import Model
from coroute.model.orders import TOP_PRIORITY
from coroute.model.plan import Kpis, Plan
from coroute.model.scenario import Scenario


class Round(IntEnum):
    ALONE = 0  # a search for each seed
    AGAIN = 1  # a shorter one from the most promising plan of the cases nearby
    TAKEN = 2  # no search: another case's plan is better as it is


class Slot(NamedTuple):
    case: int
    round: Round
    seed: int = 0


class Attempt(Model):
    """A plan in figures, or why there is none."""

    kpis: Kpis = Kpis()
    missed: tuple[int, ...] = ()  # the orders left out that must be served, by priority from the top
    aim: tuple[float, ...] = ()  # what the search minimises
    origin: str = ""  # the same wherever the plan is taken over
    error: str | None = None

    @classmethod
    def of(cls, scenario: Scenario, plan: Plan, origin: str) -> Self:
        kpis, left_out = plan.kpis, {entry.id for entry in plan.unserved}
        missed = Counter(order.priority for order in scenario.orders if order.id in left_out and order.must_be_served)
        first = {"finish_time": kpis.finish, "vehicles": kpis.vehicles_used}.get(scenario.objective, 0)
        return cls(
            kpis=kpis,
            missed=tuple(missed[priority] for priority in range(TOP_PRIORITY, 0, -1)),
            aim=(round(first, 6), round(kpis.cost_with_lost_prizes, 6)),
            origin=origin,
        )

    @property
    def rank(self) -> tuple[float, ...]:
        """Lower is better."""
        return *self.missed, *self.aim


@dataclass(frozen=True)
class Outcome:
    slot: Slot | None = None  # of the best plan
    best: Attempt | None = None
    by_seed: tuple[Kpis, ...] = ()  # before any plans were shared
    error: str | None = None


def outcomes_of(attempts: Mapping[Slot, Attempt], cases: int) -> list[Outcome]:
    slots: list[list[Slot]] = [[] for _ in range(cases)]
    for slot in sorted(attempts):
        slots[slot.case].append(slot)
    return [_outcome({slot: attempts[slot] for slot in each}) for each in slots]


def _outcome(attempts: dict[Slot, Attempt]) -> Outcome:
    planned = {slot: attempt for slot, attempt in attempts.items() if attempt.error is None}
    if not planned:
        return Outcome(error=next((attempt.error for attempt in attempts.values()), None))
    slot = min(planned, key=lambda slot: planned[slot].rank)
    return Outcome(slot, planned[slot], tuple(each.kpis for at, each in planned.items() if at.round == Round.ALONE))

"""The one figure by which a study's cases are charted and spoken of, and how much of it is search noise."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from coroute.drawing import Units, clock, counted, duration
from coroute.drawing.headline import is_for_profit
from coroute.model.plan import Kpis
from coroute.model.scenario import Scenario
from coroute.studies.figures import in_money
from coroute.studies.findings import Cell, Column
from coroute.studies.outcomes import Outcome
from coroute.studies.study import Effort

_LEAST_NOISE = 0.002
"""As a share of a cost. A smaller difference is never called an effect."""


@dataclass(frozen=True)
class Measure:
    noun: str
    column: Column
    read: Callable[[Kpis], float]
    spell: Callable[[float], str]
    spell_gap: Callable[[float], str]
    sign: int = 1  # -1 where more is better

    @classmethod
    def of(cls, scenario: Scenario) -> "Measure":
        units = Units.of(scenario)

        def money(noun: str, read: Callable[[Kpis], float], sign: int = 1) -> "Measure":
            return cls(noun, Column(title=in_money(noun.capitalize(), units)), read, units.money, units.money, sign)

        if scenario.objective == "finish_time":
            return cls("finish", Column(title="Finish", kind="clock"), lambda kpis: kpis.finish, clock, duration)
        if is_for_profit(scenario):
            return money("profit", lambda kpis: kpis.profit, -1)
        if any(order.prize is not None for order in scenario.orders):
            return money("cost with lost prizes", lambda kpis: kpis.cost_with_lost_prizes)
        return money("total cost", lambda kpis: kpis.total_cost)

    @property
    def is_time(self) -> bool:
        return self.column.kind == "clock"

    def share(self, gap: float, base: float) -> str:
        """Like " (12.5%)"; nothing for a time of day."""
        return "" if self.is_time or base <= 0 else f" ({abs(gap) / base:.1%})"

    def spread(self, outcome: Outcome) -> tuple[float, float] | None:
        values = [self.read(kpis) for kpis in outcome.by_seed]
        return (min(values), max(values)) if len(values) > 1 else None

    def spread_columns(self, effort: Effort) -> list[Column]:
        titles = ("Lowest of the seeds", "Highest of the seeds") if effort.seeds > 1 else ()
        return [Column(title=title, kind=self.column.kind) for title in titles]

    def spread_cells(self, effort: Effort, outcome: Outcome) -> list[Cell]:
        return list(self.spread(outcome) or (None, None)) if effort.seeds > 1 else []

    def noise(self, outcomes: Iterable[Outcome]) -> float:
        """The widest spread over the seeds among these cases."""
        least = (0.5 if self.is_time else _LEAST_NOISE * each.best.kpis.total_cost for each in outcomes if each.best)
        spreads = (spread[1] - spread[0] for each in outcomes if (spread := self.spread(each)))
        return max([0.005, *least, *spreads])


def search_note(effort: Effort) -> str:
    length = f"{effort.seconds:g} s" if effort.iterations is None else counted(effort.iterations, "iteration")
    if effort.seeds == 1:
        return (
            f"Each case is searched for {length} and offered the other cases' plans. "
            "Run it with several seeds to see how much of a small difference is search noise."
        )
    return (
        f"Each case is searched for {length} with each of {effort.seeds} seeds, and offered the other cases' plans. "
        "The best plan counts; the spread is that of the seeds on their own."
    )


def remark(outcome: Outcome) -> str:
    if outcome.best is None:
        return outcome.error or "Not solved yet"
    return f"{counted(missed, 'order')} not served" if (missed := sum(outcome.best.missed)) else ""

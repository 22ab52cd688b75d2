"""The ways of serving in order of what they save, and the daily price at which each helper breaks even."""

from collections.abc import Sequence
from typing import NamedTuple

from coroute.drawing import LOOKS, Units, counted
from coroute.studies.answers.measure import Measure, remark, search_note
from coroute.studies.cases.modes import DOOR_TO_DOOR, Pricing, Ranking
from coroute.studies.figures import figures_for, in_money
from coroute.studies.findings import Cell, Chart, Column, Finding, Mark, Table
from coroute.studies.findings.charts import ACCENT, MUTED
from coroute.studies.outcomes import Attempt, Outcome
from coroute.studies.study import Study

TITLE = "What is each mode worth?"
_FIGURES = ("vehicles_used", "helpers_used", "vehicle_km", "co2_kg")


class _BreakEven(NamedTuple):
    price: float  # for each helper, a day
    saving: float  # before the helpers' daily price
    helpers: int


def ranking_finding(study: Study, outcomes: Sequence[Outcome]) -> Finding:
    answer = _Answer(study, outcomes)
    notes = [search_note(study.effort)]
    if assumptions := answer.ranking.assumptions:
        notes.insert(0, f"* Not in the scenario. Assumed: {'; '.join(assumptions.values())}.")
    if answer.ranking.pricings:
        notes.append("A helper breaks even at what it saves as the only help, shared among those that its plan uses.")
    if study.scenario.locks.routes or study.scenario.locks.customers:
        notes.append("Locks were set aside for this study.")
    tables = [answer.ranking_table(), answer.prices_table()]
    return Finding(
        key=study.key, title=TITLE, sentence=answer.sentence(), chart=answer.chart(), tables=tables, notes=notes
    )


class _Answer:
    def __init__(self, study: Study, outcomes: Sequence[Outcome]) -> None:
        self.ranking = ranking = Ranking(study)
        self._study, self._outcomes = study, outcomes
        self._measure, self._units = Measure.of(study.scenario), Units.of(study.scenario)
        self._door = outcomes[DOOR_TO_DOOR].best
        self._modes = {number: mode for mode, number in ranking.alone.items()}
        numbers = [*([] if ranking.together is None else [ranking.together]), *self._modes, DOOR_TO_DOOR]
        self._ranked = sorted(numbers, key=lambda number: (0, best.rank) if (best := outcomes[number].best) else (1,))

    def sentence(self) -> str:
        if self._door is None:
            return self._outcomes[DOOR_TO_DOOR].error or "No case has a plan."
        gains = [(number, gain) for number in self._ranked if (gain := self._gain(number))]
        if not gains:
            return "No way of serving does clearly better than door to door here."
        alone = [(number, gain) for number, gain in gains if number in self._modes]
        parts = [
            f"Against door to door, “{self._title(number)}” is worth most: it {gain}." for number, gain in alone[:1]
        ]
        for gain in (gain for number, gain in gains if number == self.ranking.together):
            is_no_more = any(gain == other for _, other in alone)
            parts.append(
                "The search found no further gain in adding the other ways."
                if is_no_more
                else f"With all ways together, the plan {gain}."
            )
        prices = [
            f"{each.helper.id} at {self._units.money(found.price)}"
            for each in self.ranking.pricings
            if (found := self._break_even(each))
        ]
        return " ".join(parts + [f"Daily price to break even: {', '.join(prices)}."] * bool(prices))

    def chart(self) -> Chart:
        title = "Earlier than door to door (min)" if self._measure.is_time else "Saving against door to door"
        title = title if self._measure.is_time else in_money(title, self._units)
        return Chart(kind="bars", marks=[self._mark(number) for number in self._ranked], value_title=title)

    def ranking_table(self) -> Table:
        measure, effort = self._measure, self._study.effort
        figures = [each for each in figures_for(self._study.scenario) if each.name in _FIGURES]
        saving = "Earlier by (min)" if measure.is_time else in_money("Saving", self._units)
        columns = [Column(title="Way of serving", kind="text"), measure.column]
        columns += [*measure.spread_columns(effort), Column(title=saving), *(figure.column for figure in figures)]
        rows: list[list[Cell]] = []
        for number in self._ranked:
            outcome = self._outcomes[number]
            kpis = outcome.best.kpis if outcome.best else None
            rows.append([self._label(number), measure.read(kpis) if kpis else None])
            rows[-1] += [
                *measure.spread_cells(effort, outcome),
                self._saving(outcome.best),
                *(figure.read(kpis) if kpis else None for figure in figures),
            ]
            rows[-1].append(self._remark(number))
        return Table(title="Ways of serving", columns=[*columns, Column(title="Remark", kind="text")], rows=rows)

    def prices_table(self) -> Table:
        titles = ("Breaks even at, each a day", "Price now", "Saving before the price")
        columns = [Column(title="Helper", kind="text"), *(Column(title=in_money(each, self._units)) for each in titles)]
        columns += [Column(title="Helpers used", kind="count"), Column(title="Verdict", kind="text")]
        rows: list[list[Cell]] = []
        for pricing in self.ranking.pricings:
            helper, found = pricing.helper, self._break_even(pricing)
            name = helper.id + " *" * (helper.kind in self.ranking.assumptions)
            price, saving, helpers = found or (None, None, None)
            rows.append([name, price, float(helper.fixed_cost), saving, helpers, self._verdict(pricing, found)])
        return Table(title="Break-even prices", columns=columns, rows=rows)

    def _title(self, number: int) -> str:
        return self.ranking.design.cases[number].label

    def _label(self, number: int) -> str:
        return self._title(number) + " *" * (self._modes.get(number) in self.ranking.assumptions)

    def _saving(self, attempt: Attempt | None) -> float | None:
        """None unless both plans serve the same."""
        if attempt is None or self._door is None or attempt.missed != self._door.missed:
            return None
        return self._measure.sign * (self._measure.read(self._door.kpis) - self._measure.read(attempt.kpis)) + 0.0

    def _more_served(self, attempt: Attempt | None) -> int:
        return sum(self._door.missed) - sum(attempt.missed) if attempt and self._door else 0

    def _noise(self, number: int) -> float:
        return self._measure.noise([self._outcomes[DOOR_TO_DOOR], self._outcomes[number]])

    def _gain(self, number: int) -> str:
        """What a case does better than door to door, if that is more than noise."""
        measure, best = self._measure, self._outcomes[number].best
        if best is None or self._door is None:
            return ""
        if (more := self._more_served(best)) > 0:
            return f"serves {counted(more, 'more order')}"
        fewer = self._door.kpis.vehicles_used - best.kpis.vehicles_used
        if self._study.scenario.objective == "vehicles" and fewer > 0:
            return f"saves {counted(fewer, 'vehicle')}"
        if (saving := self._saving(best) or 0) <= self._noise(number):
            return ""
        if measure.is_time:
            return f"finishes {measure.spell_gap(saving)} earlier"
        verb = "saves" if measure.sign > 0 else "gains"
        return f"{verb} {measure.spell_gap(saving)} a day{measure.share(saving, measure.read(self._door.kpis))}"

    def _remark(self, number: int) -> str:
        outcome = self._outcomes[number]
        if words := remark(outcome):
            return words
        if number == DOOR_TO_DOOR or self._door is None or self._gain(number):
            return ""
        return "Within the search's noise" if round(self._saving(outcome.best) or 0, 2) else "Does not pay"

    def _mark(self, number: int) -> Mark:
        measure, outcome = self._measure, self._outcomes[number]
        saving, span, text = self._saving(outcome.best), None, "failed" if outcome.error else ""
        if saving is not None and self._door is not None:
            door = measure.read(self._door.kpis)
            text = f"{measure.spell_gap(saving)}{measure.share(saving, door)}" if round(saving, 2) else "no saving"
            text = measure.spell(door) + " in all" * (not measure.is_time) if number == DOOR_TO_DOOR else text
            if spread := measure.spread(outcome):
                low, high = sorted(measure.sign * (door - end) for end in spread)
                span = (low, high)
        elif more := self._more_served(outcome.best):
            text = f"serves {abs(more):,} {'more' if more > 0 else 'fewer'}"
        colours: dict[str | None, str] = {mode: look.colour for mode, look in LOOKS.items()}
        colour = MUTED if number == DOOR_TO_DOOR else colours.get(self._modes.get(number), ACCENT)
        warning = bool(outcome.error)
        return Mark(
            label=self._label(number),
            value=saving,
            text=text,
            span=span,
            colour=colour,
            warning=warning,
            key=str(number),
        )

    def _break_even(self, pricing: Pricing) -> _BreakEven | None:
        """The highest price at which any of the helper's plans is no dearer than door to door."""
        found = []
        for number in pricing.cases:
            best, door = self._outcomes[number].best, self._door
            if best and door and best.missed == door.missed and (helpers := best.kpis.helpers_used):
                saving = door.aim[-1] - best.aim[-1] + best.kpis.costs.helper_fixed
                found += [_BreakEven(saving / helpers, saving, helpers)] * (saving > 0)
        return max(found, default=None)

    def _verdict(self, pricing: Pricing, found: _BreakEven | None) -> str:
        outcomes = [self._outcomes[number] for number in pricing.cases]
        if found is not None:
            return "Pays" if found.price > pricing.helper.fixed_cost else "Too dear"
        if any(self._more_served(each.best) > 0 for each in outcomes):
            return "Needed to serve more orders"
        unknown = next((remark(each) for each in (self._outcomes[DOOR_TO_DOOR], *outcomes) if each.best is None), None)
        return unknown or "Saves nothing, even for free"

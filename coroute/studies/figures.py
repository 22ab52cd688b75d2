"""The KPIs that a study's tables show, in a scenario's units."""

from dataclasses import dataclass

from coroute.drawing import Units
from coroute.model.plan import Kpis
from coroute.model.scenario import Scenario
from coroute.model.topics import topic_of, topics_in_use
from coroute.studies.findings import Column

KPI_NAMES = [name for name, info in Kpis.model_fields.items() if isinstance(info.default, int | float)]
"""Those that are one number each."""

_MONEY = {"total_cost", "lost_prizes", "revenue", "profit"}
_WITH_PRIZES = _MONEY - {"total_cost"}


@dataclass(frozen=True)
class Figure:
    name: str
    column: Column
    scale: float = 1

    def read(self, kpis: Kpis) -> float:
        """A count stays a whole number."""
        value = getattr(kpis, self.name)
        return value if self.column.kind == "count" else float(value * self.scale)


def figures_for(scenario: Scenario, *others: Scenario) -> list[Figure]:
    """Without those of topics that none of the scenarios uses."""
    topics = {None}.union(*map(topics_in_use, (scenario, *others)))
    has_prizes = any(order.prize is not None for each in (scenario, *others) for order in each.orders)
    return [
        _figure(name, Units.of(scenario))
        for name in KPI_NAMES
        if (has_prizes if name in _WITH_PRIZES else topic_of(Kpis.model_fields[name]) in topics)
    ]


def in_money(title: str, units: Units) -> str:
    return f"{title} ({units.currency})" if units.currency else title


def _figure(name: str, units: Units) -> Figure:
    info = Kpis.model_fields[name]
    title = info.title or name
    unit = info.json_schema_extra.get("unit") if isinstance(info.json_schema_extra, dict) else None
    if name == "finish":
        return Figure(name, Column(title=title, kind="clock"))
    if unit == "km":
        return Figure(name, Column(title=f"{title} ({units.distance_unit})"), units.from_km(1))
    title = in_money(title, units) if name in _MONEY else f"{title} ({unit})" if unit else title
    return Figure(name, Column(title=title, kind="count" if info.annotation is int else "number"))

"""HTML pages that open from disk with no network: the report, the sheets and the meeting list."""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from coroute import drawing
from coroute.checker.report import Report
from coroute.drawing import Leg, Units, player
from coroute.drawing.headline import Figure, key_figures
from coroute.drawing.scenery import map_credit
from coroute.exports import leftovers
from coroute.exports.calls import added, is_part, name_of
from coroute.exports.energy import CAVEAT, assumed_factors
from coroute.exports.itinerary import itinerary
from coroute.exports.pages.picture import Picture, draw
from coroute.exports.pages.sheets import Sheet, sheets_of
from coroute.exports.wording import Wording, meeting_places, spell_loads, spell_share
from coroute.model.places import Place
from coroute.model.plan import Costs
from coroute.model.scenario import Scenario
from coroute.studies.findings import Finding
from coroute.studies.findings.svg import chart_svg
from coroute.travel import ground_for


def report_html(scenario: Scenario, report: Report, findings: Sequence[Finding] = ()) -> bytes:
    return _render("report.html", scenario, report, findings=findings, chart_svg=chart_svg)


def sheets_html(scenario: Scenario, report: Report) -> bytes:
    return _render("sheets.html", scenario, report)


def meetings_html(scenario: Scenario, report: Report) -> bytes:
    return _render("meetings.html", scenario, report)


class _Day:
    """What the templates ask of a plan. Each part is worked out only if a template uses it."""

    def __init__(self, scenario: Scenario, report: Report) -> None:
        self.scenario, self.report = scenario, report
        self.title = scenario.name or "Delivery plan"
        self.lines = itinerary(scenario, report)
        self.meetings = [line for line in self.lines if line.walk]
        self.meeting_places = meeting_places(self.lines)
        self.by_carrier = leftovers.for_carrier(scenario, report)
        unserved = leftovers.unserved(scenario, report)
        self.declined = [each for each in unserved if each.prize is not None]
        self.unserved = [each for each in unserved if each.prize is None]
        self.baseline = report.plan.baseline if report.plan.baseline != report.kpis else None
        self.has_prizes = any(order.prize is not None for order in scenario.orders)
        self.factors = assumed_factors(scenario, report.plan)
        self.wording = Wording(self.lines)
        self.credit = map_credit(scenario)

    @cached_property
    def legs(self) -> list[Leg]:
        return drawing.travel_legs(self.scenario, self.report)

    @cached_property
    def sheets(self) -> list[Sheet]:
        return sheets_of(self.report, self.lines, self.legs)

    def figures(self) -> list[Figure]:
        """The key figures, led by the profit where there is one, and followed by what the fleet's rules add."""
        kpis, units = self.report.kpis, Units.of(self.scenario)
        figures = key_figures(self.report.plan, units)
        if self.has_prizes:
            figures.insert(0, Figure("Profit", units.money(kpis.profit), f"of {units.money(kpis.revenue)} revenue"))
        if kpis.by_carrier:
            figures.append(Figure("By carrier", f"{kpis.by_carrier:,}", f"for {units.money(kpis.costs.carrier)}"))
        if kpis.late_min:
            figures.append(Figure("Lateness", drawing.duration(kpis.late_min), "over all visits"))
        if kpis.overtime_min:
            figures.append(Figure("Overtime", drawing.duration(kpis.overtime_min), "over all routes"))
        return list({figure.label: figure for figure in figures}.values())

    def street_of(self, place: Place) -> str:
        return ground_for(self.scenario).label(place.spot)

    def overview(self) -> Picture | None:
        return draw(self.scenario, self.lines, self.legs, size_px=(1120, 700), whole_plan=self.report.plan)

    def picture(self, sheet: Sheet) -> Picture | None:
        return draw(self.scenario, sheet.pictured, sheet.legs, size_px=(760, 440), letters=sheet.letters)

    def playback(self) -> dict[str, Any] | None:
        if not self.legs:
            return None
        data = player.playback(self.scenario, self.report, self.legs)
        # Inside a script element, these two would end it or change how its end is found.
        deck = (
            player.deck_script()
            .read_text(encoding="utf-8")
            .replace("</script", r"<\/script")
            .replace("<!--", r"<\x21--")
        )
        code = {"deck": deck, "script": player.SCRIPT, "style": player.STYLE}
        return {"scene": data.scene, "scenery": data.scenery} | {key: Markup(text) for key, text in code.items()}


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__name__), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    templates.globals |= {name: getattr(drawing, name) for name in drawing.__all__}
    templates.globals |= {each.__name__: each for each in (added, is_part, name_of, spell_loads, spell_share)}
    templates.globals |= {"COSTS": Costs.model_fields, "ENERGY_CAVEAT": CAVEAT}
    return templates


def _render(template: str, scenario: Scenario, report: Report, **more: Any) -> bytes:
    page = _templates().get_template(template)
    return page.render(day=_Day(scenario, report), plan=report.plan, units=Units.of(scenario), **more).encode()

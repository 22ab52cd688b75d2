"""HTML pages that open from disk with no network: the report, the sheets and the meeting list."""

from functools import cache, cached_property
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from coroute import drawing
from coroute.checker.report import Report
from coroute.drawing import Leg, Units, player
from coroute.drawing.headline import key_figures
from coroute.drawing.scenery import map_credit
from coroute.exports.itinerary import itinerary
from coroute.exports.pages.picture import Picture, draw
from coroute.exports.pages.sheets import Sheet, sheets_of
from coroute.exports.wording import Wording, meeting_places, name_of
from coroute.model.plan import Costs
from coroute.model.scenario import Scenario


def report_html(scenario: Scenario, report: Report) -> bytes:
    return _render("report.html", scenario, report)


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
        self.customers = {customer.id: customer for customer in scenario.customers}
        self.wording = Wording(self.lines)
        self.credit = map_credit(scenario)

    @cached_property
    def legs(self) -> list[Leg]:
        return drawing.travel_legs(self.scenario, self.report)

    @cached_property
    def sheets(self) -> list[Sheet]:
        return sheets_of(self.report, self.lines, self.legs)

    def overview(self) -> Picture | None:
        return draw(self.scenario, self.lines, self.legs, size_px=(1120, 700), whole_plan=True)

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
    templates.globals |= {"name_of": name_of, "key_figures": key_figures, "COSTS": Costs.model_fields}
    return templates


def _render(template: str, scenario: Scenario, report: Report) -> bytes:
    page = _templates().get_template(template)
    return page.render(day=_Day(scenario, report), plan=report.plan, units=Units.of(scenario)).encode()

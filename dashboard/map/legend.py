"""The legend, which lists only what the map shows."""

from coroute.drawing import CLOSED, HAND_OVER, INK, LOOKS, UNSERVED
from coroute.drawing.areas import areas_of
from coroute.model.scenario import Scenario
from dashboard.session import Reading

_GREY = "#51646B"


def legend(scenario: Scenario, reading: Reading | None) -> list[dict[str, str | None]]:
    modes = {service.mode for service in reading.services} if reading else set()
    sorties = bool(modes - {"door", "meet", "driver"})
    pauses = {each.action for each in reading.report.activities} if reading else set()
    symbols = [
        ("depot", "Depot", INK, bool(scenario.depots)),
        ("hub", "Hub", INK, bool(scenario.hubs)),
        ("customer", "Customer", _GREY, bool(scenario.customers)),
        ("pickup", "Pickup", _GREY, bool(scenario.shipments)),
        ("dropoff", "Drop-off", _GREY, bool(scenario.shipments)),
        ("walker", "Customer who walks", LOOKS["meet"].colour, "meet" in modes),
        ("stop", "Stop", _GREY, bool(modes)),
        ("meeting", "Meeting point", _GREY, "meet" in modes),
        ("launch", "Launch", _GREY, sorties),
        ("recover", "Rendezvous", _GREY, sorties),
        ("hand-over", "Hand-over", HAND_OVER, bool(reading and reading.report.hand_overs)),
        ("break", "Break", INK, "break" in pauses),
        ("reload", "Reload", INK, "reload" in pauses),
        ("carrier", "By carrier", _GREY, bool(reading and reading.report.plan.by_carrier)),
        ("declined", "Declined", _GREY, bool(reading and reading.declined)),
        ("unserved", "Not served", UNSERVED, bool(reading and reading.missed)),
        ("road", "Closed road", CLOSED, bool(scenario.traffic.closed_roads)),
        *(("zone", look.label, look.colour, True) for look in dict.fromkeys(area.look for area in areas_of(scenario))),
    ]
    words = {"door": "Vehicle's route", "meet": "Customer's walk"}
    lines: list[dict[str, str | None]] = [
        {"key": "line", "label": words.get(mode, look.short), "colour": look.colour, "dash": look.dash_array}
        for mode, look in LOOKS.items()
        if mode in modes or (modes and mode == "door")
    ]
    return lines + [{"key": key, "label": label, "colour": colour} for key, label, colour, shown in symbols if shown]

"""Rules for a driver's breaks, and for reloads."""

from collections.abc import Iterator

from coroute.checker.day import Day, Halt, Pausing
from coroute.checker.lookup import Directory
from coroute.checker.report import Violation
from coroute.checker.tolerance import exceeds
from coroute.model.fields import format_clock


def pause_violations(directory: Directory, day: Day) -> Iterator[Violation]:
    pauses = [(halt, pause) for halt in day.halts for pause in halt.pauses]
    yield from _breaks(day, [(halt, pause) for halt, pause in pauses if not pause.is_reload])
    yield from _reloads(directory, day, [halt for halt, pause in pauses if pause.is_reload])


def _breaks(day: Day, rests: list[tuple[Halt, Pausing]]) -> Iterator[Violation]:
    for index, rule in enumerate(day.vehicle.breaks):
        opens, closes = rule.window
        name = f"break of {rule.minutes:g} min that starts between {format_clock(opens)} and {format_clock(closes)}"
        taken = [(halt, rest) for halt, rest in rests if rest.pause.index == index]
        if len(taken) > 1:
            places = " and at ".join(halt.label for halt, _ in taken)
            yield day.breaks("break_twice", f"the {name} is taken at {places}")
        elif taken and exceeds(start := taken[0][1].start, closes):
            what = f"the {name} is taken {start - closes:.4g} min too late, at {taken[0][0].label}"
            yield day.breaks("break_window", what)
        elif not taken and exceeds(closes, day.halts[0].arrive) and exceeds(day.end, closes):
            yield day.breaks("break_missed", f"it is under way until {format_clock(day.end)}, without the {name}")


def _reloads(directory: Directory, day: Day, halts: list[Halt]) -> Iterator[Violation]:
    vehicle, most = day.vehicle, day.vehicle.max_reloads
    if so_far := directory.scenario.so_far:
        most = so_far.most_reloads(directory.states.get((vehicle.id, day.route.unit)), most)
    if most is not None and len(halts) > most:
        yield day.breaks("reloads", f"its number of reloads is {len(halts)}, over the limit of {most}")
    depots = [directory.bases[depot_id] for depot_id in vehicle.reload_depots]
    for halt in halts:
        if halt.kerb in directory.hub_at and not halt.at_depot:
            yield day.breaks("reload_place", f"it reloads at {halt.label}, but at a hub it collects each load")
        elif all(directory.kerb(depot).spot != halt.kerb for depot in depots):
            allowed = " or ".join(depot.name or depot.id for depot in depots)
            yield day.breaks("reload_place", f"it reloads at {halt.label}, but may do so only at {allowed}")

"""A vehicle that has left, as a squad of its own with what remains of its limits."""

import math
from dataclasses import dataclass

from coroute.model.fleet import Helper
from coroute.model.plan import Pause, Route
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario
from coroute.solving.arrays.fleet import Squad
from coroute.solving.rest.routes import joined, next_turn, with_pause
from coroute.solving.rest.standings import Standing, ends_at

_HEAD_START_MIN = 0.01


@dataclass(frozen=True)
class Runner:
    standing: Standing
    squad: Squad
    breaks: list[int]  # the vehicle's own number for each of the squad's
    is_home: bool  # it has finished at a depot, and would set out anew with a reload
    is_at_end: bool  # its settled part ends where its day may

    @property
    def owner(self) -> tuple[str, int]:
        return self.standing.state.owner

    @property
    def anchor(self) -> str:
        """An id that no order has."""
        return f"\0{self.owner}"

    @property
    def starts(self) -> float:
        """For the engine."""
        return (self.squad.vehicle.shift or (0.0,))[0]

    def whole(self, rest: Route) -> Route:
        """The settled part, followed by a route of the squad's."""
        settled, last = self.standing.settled, len(self.standing.settled.stops) - 1
        if self.is_at_end and not rest.visits:
            return settled
        stops = [stop.model_copy(update={"pauses": list(map(self._renumbered, stop.pauses))}) for stop in rest.stops]
        rest = rest.model_copy(update={"stops": stops})
        if self.is_home:
            settled = with_pause(settled, last, Pause(kind="reload"))
        # A fixed order of work may not allow further tasks after those that were done here.
        is_over = self.squad.vehicle.usual_order and next_turn(settled, last) and next_turn(rest, 0)
        return joined(settled, rest, as_one_stop=not is_over)

    def _renumbered(self, pause: Pause) -> Pause:
        return pause.model_copy(update={"index": self.breaks[pause.index]}) if pause.kind == "break" else pause


def runner_of(scenario: Scenario, so_far: SoFar, standing: Standing) -> Runner | None:
    """`None` if the vehicle can do nothing more."""
    vehicle, state, started, free_at = standing.vehicle, standing.state, standing.started, standing.free_at
    if standing.is_closed or not state.has_left:
        return None
    ended = standing.homeward.stops[-1].depart or 0.0
    shift_end = vehicle.shift[1] if vehicle.shift else math.inf
    closes = shift_end if vehicle.max_route_min is None else min(shift_end, started + vehicle.max_route_min)
    untaken = [index for index in range(len(vehicle.breaks)) if index not in standing.breaks_taken]
    has_ended = ended < so_far.now
    if has_ended and (free_at > closes or any(ended <= vehicle.breaks[each].window[1] < free_at for each in untaken)):
        return None
    breaks = [index for index in untaken if vehicle.breaks[index].window[1] >= free_at]
    reloads = _less(so_far.most_reloads(state, vehicle.max_reloads), state.reloads)
    is_home = has_ended and vehicle.end in vehicle.reload_depots and reloads != 0 and scenario.has_stock(vehicle)
    remaining: dict[str, object] = {
        "max_route_km": _less(vehicle.max_route_km, standing.driven_km),
        "max_stops": _less(vehicle.max_stops, standing.stops_made),
        "breaks": [vehicle.breaks[index] for index in breaks],
        "reload_at": vehicle.reload_depots,
        "max_reloads": _less(reloads, is_home),
        "must_run": not is_home,
        "fixed_cost": 0.0,
        "shift": (min(started, so_far.now - _HEAD_START_MIN), shift_end),
    }
    if is_home:
        leaves = free_at + vehicle.reload_min
        remaining |= {
            "start": vehicle.end,
            "shift": (leaves, closes),
            "fixed_cost": (leaves - ended) / 60 * vehicle.cost_per_hour,
            "overtime_after_min": _less(vehicle.overtime_after_min, leaves - started),
        }
    crew = [(_tired(helper, standing.settled), count) for helper, count in scenario.crew(vehicle)]
    squad = Squad(vehicle.model_copy(update=remaining), [state.route.unit], crew)
    is_at_end = vehicle.end is None or ends_at(scenario, standing.settled, vehicle.end)
    return Runner(standing, squad, breaks, is_home, is_at_end)


def _less(limit: float | None, used: float) -> float | None:
    return None if limit is None else max(0, limit - used)


def _tired(helper: Helper, settled: Route) -> Helper:
    """Helpers of one type share their limits in the engine, so each counts as having worked as much as the busiest."""
    by_unit: dict[int, list[float]] = {}
    for sortie in settled.sorties:
        if sortie.helper == helper.id:
            by_unit.setdefault(sortie.unit, []).append(sortie.km)
    if not by_unit:
        return helper
    remaining = {
        "fixed_cost": 0.0,
        "max_km_per_day": _less(helper.max_km_per_day, max(map(sum, by_unit.values()))),
        "max_sorties_per_day": _less(helper.max_sorties_per_day, max(map(len, by_unit.values()))),
    }
    return helper.model_copy(update=remaining)

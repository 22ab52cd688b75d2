"""The two searches: for the rest of a day, and for a day like an earlier one."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from coroute.checker import check
from coroute.editing import drop_stale
from coroute.editing.renames import Renames
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.replanning.advancing import advance
from coroute.replanning.changes import Version, what_changed
from coroute.replanning.closeness import Prices, staying_close
from coroute.replanning.events import Delay, Events
from coroute.solving import solve
from coroute.studies.findings import Finding

DEFAULT_SECONDS = 2.0


class Replanned(NamedTuple):
    scenario: Scenario  # to save with the plan, which keeps its rules
    plan: Plan  # of the whole day
    changes: Finding


def replan(
    scenario: Scenario,
    plan: Plan,
    events: Events,
    prices: Prices | None = None,
    *,
    edited: Scenario | None = None,
    **search: Any,
) -> Replanned:
    """Keep what `plan` has begun by `events.now`, and plan the rest, close to `plan` if there are `prices`.

    `edited` is the scenario with other changes that hold from now on. The orders that it lacks are cancelled,
    but one that only has a new id is the same order.
    `search` holds arguments for `solve`. Without `seconds` or `iterations` it takes two seconds.
    """
    if edited is not None and (renames := Renames.between(scenario, edited)):
        scenario, plan = drop_stale(scenario, renames.in_rows(scenario)), renames.in_plan(plan)
    today, start, before = advance(scenario, plan, events, edited)
    today = today.model_copy(update={"stay_close": None})
    if prices is not None:
        today = staying_close(today, before, prices)
    return _solve(today, start, Version(scenario, before), search, events.delays)


def follow(scenario: Scenario, earlier: Version, prices: Prices, **search: Any) -> Replanned:
    """Plan a day close to an earlier plan, such as yesterday's. `search` is as for `replan`."""
    plan = earlier.plan
    if any(visit.start is None for route in plan.routes for visit in route.visits):
        plan = check(earlier.scenario, plan).plan
    today = staying_close(scenario, plan, prices)
    start = plan if earlier.scenario.map == scenario.map else None
    return _solve(today, start, Version(earlier.scenario, plan), search)


def _solve(
    scenario: Scenario, start: Plan | None, before: Version, search: dict[str, Any], delays: Sequence[Delay] = ()
) -> Replanned:
    if search.get("seconds") is None and search.get("iterations") is None:
        search["seconds"] = DEFAULT_SECONDS
    plan = solve(scenario, start=start, baseline=False, **search)
    return Replanned(
        scenario, plan, what_changed(before, Version(scenario, plan), check(scenario, plan).excused, delays)
    )

"""The problems that one search goes through, each from the plan of the one before."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from engine.handovers.stocked import fed_parcels, with_stocked_hubs
from engine.problem import Problem
from engine.running.objective import Objective, aiming_at
from engine.running.pacing import STAGES
from engine.state import Routes

Phase = Literal["baseline", "search"]

# An iteration with hand-overs takes several times as long, so the rounds before get so many for each.
_EFFORT_WITHOUT, _EFFORT_STOCKED = 3, 12
_STAGE_AFTER_STOCKED = STAGES * 3 // 8


@dataclass(frozen=True)
class Job:
    """A search to run. Give `seconds` or `iterations`."""

    problem: Problem
    objective: Objective = "cost"
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    threads: int = 1
    door_to_door: Problem | None = None  # the baseline's problem, if one is wanted and differs
    start: Routes = field(default_factory=dict)
    baseline_start: Routes = field(default_factory=dict)
    handing: Problem | None = None  # the problem with hand-overs, if it has any
    handing_start: Routes = field(default_factory=dict)


class Round(NamedTuple):
    phase: Phase
    problem: Problem
    start: Routes
    effort: int = 1  # its iterations for each of the last round's: never fewer, so a saving is no matter of effort
    first_stage: int = 0
    is_draft: bool = False  # with stocked hubs: its routes are no plan, and only a start for the next round


def rounds_of(job: Job) -> list[Round]:
    """Door to door, then every way of serving, then hand-overs."""
    effort = _EFFORT_WITHOUT if job.handing else 1
    rounds = [Round("baseline", job.door_to_door, job.baseline_start, effort)] if job.door_to_door else []
    rounds.append(Round("search", job.problem, job.start, effort))
    if (handing := job.handing) is not None:
        is_fresh = all(steps["customer"].max() < len(handing.calls) for steps in job.handing_start.values())
        if is_fresh and fed_parcels(handing).any():
            rounds.append(Round("search", with_stocked_hubs(handing), {}, _EFFORT_STOCKED, is_draft=True))
        rounds.append(Round("search", handing, job.handing_start, 1, _STAGE_AFTER_STOCKED * rounds[-1].is_draft))
    return [each._replace(problem=aiming_at(each.problem, job.objective)) for each in rounds]

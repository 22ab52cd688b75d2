"""How a scenario's solve is going, in words and figures."""

from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from coroute import jobs
from coroute.drawing import Units, clock
from dashboard.progress.falling_cost import falling_cost_svg

PREFIX = "/coroute/progress"
_PHASES = {
    "compiling": "Getting the search ready. The first time, this takes about a minute.",
    "preparing": "Measuring the ways between the places…",
    "baseline": "Planning door to door first, for comparison…",
    "search": "Looking for a better plan…",
}


def status(job: jobs.Solve) -> dict[str, str | float]:
    progress, units = job.progress, Units.of(job.scenario)
    phase = progress.phase if progress else "compiling" if jobs.compiling() else "preparing"
    held_up = job.held_up
    headline = "In the queue" if held_up else "Planning the day"
    if progress and progress.cost is not None:
        finish = "" if progress.finish is None else f", finishing at {clock(progress.finish)}"
        left_out = f", {progress.unserved:,} not served" if progress.unserved else ""
        headline = f"Best so far: {units.money(progress.cost)}{finish}{left_out}"
    if job.unsaved:
        headline, held_up = "The plan is ready, but not saved yet", f"{held_up} Stop gives it up."
    return {
        "headline": headline,
        "words": "Stopping, and keeping the best plan…" if job.cancel.is_set() else held_up or _PHASES[phase],
        "fraction": progress.fraction if progress else 0.0,
        "chart": falling_cost_svg(job.history[:], units),
    }


async def _answer(request: Request) -> Response:
    job = jobs.last_solve(request.path_params["scenario"])
    return JSONResponse(status(job) if job and job.running else None, headers={"Cache-Control": "no-store"})


ROUTE = Route(PREFIX + "/{scenario}", _answer)

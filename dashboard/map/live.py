"""The best plan so far. The map asks for it by itself during a solve, so the page need not run again."""

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from coroute import jobs
from coroute.checker import check
from dashboard.map.layers import plan_layer
from dashboard.session import Reading


def _best_so_far(request: Request) -> Response:
    job = jobs.last_solve(request.path_params["scenario"])
    progress = job.progress if job and job.running else None
    if job is None or progress is None or progress.best is None:
        return Response(status_code=204)
    plan = progress.best()
    layer = plan_layer(Reading(job.scenario, plan, check(job.scenario, plan)))
    return Response(layer.body, media_type="application/json", headers={"Cache-Control": "no-store"})


ROUTE = Route("/coroute/best/{scenario}", _best_so_far)

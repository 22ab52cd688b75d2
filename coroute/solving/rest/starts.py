"""What an earlier plan has left after each vehicle's settled part, for the search to start from."""

from collections import Counter

from coroute.model.plan import Plan, Route, Visit
from coroute.solving.rest.routes import filtered
from coroute.solving.rest.runners import Runner


def remaining_routes(start: Plan | None, runners: list[Runner]) -> list[Route]:
    routes = {(route.vehicle, route.unit): route for route in (start.routes if start else [])}
    for runner in runners:
        settled = runner.standing.settled
        rest = _after(
            routes.get(runner.owner, settled), settled, reloads=runner.standing.state.reloads + runner.is_home
        )
        routes[runner.owner] = rest if runner.is_home else _anchored(rest, runner)
    return list(routes.values())


def _after(route: Route, settled: Route, *, reloads: int) -> Route:
    done = Counter((visit.id, visit.action) for visit in settled.visits)

    def is_open(visit: Visit) -> bool:
        done[visit.id, visit.action] -= 1
        return done[visit.id, visit.action] < 0

    route, stops = filtered(route, is_open), []
    for stop in route.stops:
        pauses = [pause for pause in stop.pauses if pause.kind == "reload"]
        stops.append(stop.model_copy(update={"pauses": pauses[reloads:]}))
        reloads = max(0, reloads - len(pauses))
    sorties = [each for each in route.sorties if each.launch_stop >= len(settled.stops) - 1]
    return route.model_copy(update={"stops": stops, "sorties": sorties})


def _anchored(rest: Route, runner: Runner) -> Route:
    visits = [Visit(id=name, action="pickup", turn=0) for name in runner.standing.riders]
    here = runner.standing.settled.stops[-1]
    first = here.model_copy(update={"visits": [*visits, Visit(id=runner.anchor, turn=1)], "pauses": []})
    sorties = [
        each.model_copy(update={"launch_stop": each.launch_stop + 1, "recover_stop": each.recover_stop + 1})
        for each in rest.sorties
    ]
    return rest.model_copy(update={"stops": [first, *rest.stops], "sorties": sorties})

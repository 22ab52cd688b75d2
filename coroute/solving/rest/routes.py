"""Takes routes apart and puts them together."""

from collections.abc import Callable, Collection

from coroute.model.plan import Pause, Route, Stop, Visit


def filtered(route: Route, keeps: Callable[[Visit], bool]) -> Route:
    """Without the other visits, and the sorties that then have none. One that ends at another vehicle still goes."""
    stops = [stop.model_copy(update={"visits": list(filter(keeps, stop.visits))}) for stop in route.stops]
    sorties = [each.model_copy(update={"visits": list(filter(keeps, each.visits))}) for each in route.sorties]
    return route.model_copy(
        update={"stops": stops, "sorties": [each for each in sorties if each.visits or each.rejoins]}
    )


def without_idle_stops(route: Route, firm: Collection[int]) -> Route:
    """`firm` has the stops that stay although nothing happens there."""
    used = {*firm, *(index for index, stop in enumerate(route.stops) if stop.visits or stop.pauses)}
    used |= {each.launch_stop for each in route.sorties}
    used |= {each.recover_stop for each in route.sorties if not each.rejoins}
    numbers = {old: new for new, old in enumerate(sorted(used))}
    sorties = [
        each.model_copy(
            update={
                "launch_stop": numbers[each.launch_stop],
                "recover_stop": each.recover_stop if each.rejoins else numbers[each.recover_stop],
            }
        )
        for each in route.sorties
    ]
    return route.model_copy(update={"stops": [route.stops[index] for index in numbers], "sorties": sorties})


def next_turn(route: Route, index: int) -> int:
    """The turn after all tasks at a stop."""
    stop = route.stops[index]
    turns = [visit.turn for visit in stop.visits] + [pause.turn for pause in stop.pauses]
    turns += [each.launch_turn for each in route.sorties if each.launch_stop == index]
    turns += [each.recover_turn for each in route.sorties if each.recover_stop == index and not each.rejoins]
    return max((1 + (turn or 0) for turn in turns), default=0)


def with_pause(route: Route, index: int, pause: Pause) -> Route:
    """It comes last at its stop."""
    stop, last = route.stops[index], pause.model_copy(update={"turn": next_turn(route, index)})
    return _with_stop(route, index, stop.model_copy(update={"pauses": [*stop.pauses, last]}))


def with_stops(route: Route, stops: list[Stop]) -> Route:
    return route.model_copy(update={"stops": [*route.stops, *stops]})


def joined(head: Route, tail: Route, *, as_one_stop: bool) -> Route:
    """`tail` begins at the place where `head` ends, and its tasks there come last."""
    last = len(head.stops) - 1
    first, turns = (last, next_turn(head, last)) if as_one_stop else (last + 1, 0)

    def later(stop: int, turn: int | None) -> int:
        return (turn or 0) + turns * (stop == 0)

    sorties = [
        each.model_copy(
            update={
                "launch_stop": first + each.launch_stop,
                "recover_stop": first + each.recover_stop,
                "launch_turn": later(each.launch_stop, each.launch_turn),
                "recover_turn": later(each.recover_stop, each.recover_turn),
            }
        )
        for each in tail.sorties
    ]
    if as_one_stop:
        shared, more = head.stops[last], tail.stops[0]
        visits = [each.model_copy(update={"turn": later(0, each.turn)}) for each in more.visits]
        pauses = [each.model_copy(update={"turn": later(0, each.turn)}) for each in more.pauses]
        tasks = {"visits": [*shared.visits, *visits], "pauses": [*shared.pauses, *pauses]}
        head = _with_stop(head, last, shared.model_copy(update=tasks))
    return with_stops(head, tail.stops[as_one_stop:]).model_copy(update={"sorties": [*head.sorties, *sorties]})


def _with_stop(route: Route, index: int, stop: Stop) -> Route:
    return route.model_copy(update={"stops": [*route.stops[:index], stop, *route.stops[index + 1 :]]})

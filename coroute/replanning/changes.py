"""The list of what a new plan changes for customers and for vehicles."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coroute.checker import Violation
from coroute.drawing import LOOKS, Units, clock, counted
from coroute.editing.partners import trading_with
from coroute.model.plan import Mode, Plan, Route, Visit
from coroute.model.replanning.closeness import StayClose
from coroute.model.scenario import Scenario
from coroute.replanning.events import Delay
from coroute.studies.findings import Cell, Finding, Table, columns_of

KEY = "replan"

_NEW, _CANCELLED, _GONE, _DROPPED, _BACK = "New", "Cancelled", "Not today", "No longer served", "Now served"
_DRIVER, _TIME, _WAY, _POINT = "driver", "time", "way", "meeting point"
_ENDS = {None: "", "pickup": ", pickup", "deliver": ", delivery"}


class Version(NamedTuple):
    scenario: Scenario
    plan: Plan  # as the checker returned it


class _Service(NamedTuple):
    """How one visit is made. For a split order, its largest part."""

    vehicle: str = ""
    start: float | None = None
    way: str = "Not served"
    point: tuple[object, ...] = ()  # where the customer walks to


class _Change(NamedTuple):
    order: str
    name: str
    kinds: list[str]
    was: _Service | None
    now: _Service | None


def what_changed(
    before: Version, after: Version, excused: Sequence[Violation] = (), delays: Sequence[Delay] = ()
) -> Finding:
    """`excused` are the rules that the new plan cannot help breaking."""
    close, so_far = after.scenario.stay_close or StayClose(), after.scenario.so_far
    changes = sorted(
        _changes(before, after, close), key=lambda change: change.kinds[0] in (_DRIVER, _TIME, _WAY, _POINT)
    )
    reasons = {each.id: each.message for each in after.plan.unserved}
    rows = [_row(change, reasons) for change in changes]
    columns = columns_of(text=["Order", "Change", "Vehicle before", "Vehicle now"], clock=["Time before", "Time now"])
    notes = [f"Cannot be helped: {each.message}" for each in excused]
    notes.append(f"A time counts as changed if it moves by more than {close.within_min:g} min.")
    if traders := _traders(after) if so_far else []:
        notes.append(f"Routes that trade loads or helpers were kept as they are: {', '.join(traders)}.")
    return Finding(
        key=KEY,
        title=f"Replanned at {clock(so_far.now)}" if so_far else "Changes from the earlier plan",
        sentence=_sentence(before, after, changes),
        tables=[
            Table(title="What changed", columns=[*columns, *columns_of(text=["Details"])], rows=rows),
            _vehicles(before, after, delays),
        ],
        notes=notes,
    )


def _label(route: Route) -> str:
    return f"{route.vehicle} {route.unit}"


def _traders(version: Version) -> list[str]:
    routes = version.plan.routes
    return [_label(route) for route in routes if len(trading_with(routes, [(route.vehicle, route.unit)])) > 1]


def _services(version: Version) -> dict[tuple[str, str | None], _Service]:
    scenario, plan = version
    kinds: dict[str, Mode] = {helper.id: helper.kind for helper in scenario.helpers}
    made: list[tuple[Visit, _Service]] = []
    for route in plan.routes:
        for stop in route.stops:
            for each in stop.visits:
                way = f"Meets at {stop.name or 'a stop nearby'}" if each.walk_m else LOOKS["door"].short
                made.append((each, _Service(_label(route), each.start, way, stop.spot if each.walk_m else ())))
        for sortie in route.sorties:
            way = LOOKS[kinds.get(sortie.helper, "driver")].short
            made += [(each, _Service(_label(route), each.start, way)) for each in sortie.visits]
    found: dict[tuple[str, str | None], _Service] = {
        (visit.id, visit.action): service for visit, service in sorted(made, key=lambda pair: pair[0].share)
    }
    keys: list[tuple[str, str | None]] = [(each.id, None) for each in scenario.customers]
    keys += [(each.id, end) for each in scenario.shipments for end in ("pickup", "deliver")]
    carried = _Service("Carrier", way=LOOKS["carrier"].short)
    return {key: found.get(key) or (carried if key[0] in plan.by_carrier else _Service()) for key in keys}


def _changes(before: Version, after: Version, close: StayClose) -> Iterator[_Change]:
    old, new = _services(before), _services(after)
    names = {order.id: order.name for order in (*before.scenario.orders, *after.scenario.orders)}
    left_out = {each.id for each in before.plan.unserved}
    for key in dict.fromkeys([*new, *old]):
        was, now = old.get(key), new.get(key)
        if now is None:
            kinds = [_CANCELLED if after.scenario.so_far else _GONE]
        elif was is None or not (was.vehicle or key[0] in left_out):
            kinds, was = [_NEW], None
        elif not (was.vehicle and now.vehicle):
            kinds = [_DROPPED] if was.vehicle else [_BACK] if now.vehicle else []
        else:
            differs = {
                _DRIVER: was.vehicle != now.vehicle,
                _TIME: not close.is_same_time(was.start, now.start),
                _POINT if was.point and now.point else _WAY: was.way != now.way or was.point[:3] != now.point[:3],
            }
            kinds = [kind for kind, is_so in differs.items() if is_so]
        if kinds:
            name = f"{names[key[0]]} ({key[0]})" if names[key[0]] else key[0]
            yield _Change(key[0], name + _ENDS[key[1]], kinds, was, now)


def _row(change: _Change, reasons: dict[str, str]) -> list[Cell]:
    was, now = change.was or _Service(), change.now or _Service()
    details = reasons.get(change.order, "")
    if _WAY in change.kinds or _POINT in change.kinds:
        details = f"{was.way} → {now.way}"
    elif not change.was and now.vehicle:
        details = now.way
    what = ", ".join(change.kinds).capitalize() + (", not served" if not change.was and not now.vehicle else "")
    return [change.name, what, was.vehicle, now.vehicle, was.start, now.start, details]


def _vehicles(before: Version, after: Version, delays: Sequence[Delay]) -> Table:
    old, new = ({_label(route): route for route in version.plan.routes} for version in (before, after))
    news = _news(before, after)
    for delay in delays:
        news[f"{delay.vehicle} {delay.unit}"].insert(0, f"delayed by {delay.minutes:g} min")
    rows: list[list[Cell]] = []
    for label in dict.fromkeys([*new, *old, *news]):
        routes = old.get(label), new.get(label)
        counts = [len(route.order_ids) if route else 0 for route in routes]
        ends = [route.stops[-1].depart if route else None for route in routes]
        rows.append([label, *counts, *ends, "; ".join(news[label]).capitalize()])
    columns = columns_of(text=["Vehicle"], count=["Orders before", "Orders now"], clock=["Finish before", "Finish now"])
    columns += columns_of(text=["Note"])
    return Table(title="Vehicles", columns=columns, rows=rows)


def _news(before: Version, after: Version) -> defaultdict[str, list[str]]:
    news, so_far = defaultdict[str, list[str]](list), after.scenario.so_far
    for state in so_far.vehicles if so_far else ():
        if state.taken_out:
            news[_label(state.route)].append("taken out")
    had = {_label(route): len(_reloads(route)) for route in before.plan.routes}
    for route in after.plan.routes:
        if _label(route) not in had:
            news[_label(route)].append(f"sets out at {clock(route.stops[0].arrive or 0)}")
        elif len(reloads := _reloads(route)) > had[_label(route)]:
            times = [clock(time) for time in reloads if so_far is None or time >= so_far.now]
            news[_label(route)].append(f"goes back to load at {' and '.join(times)}")
    return news


def _reloads(route: Route) -> list[float]:
    return [pause.start or 0 for stop in route.stops for pause in stop.pauses if pause.kind == "reload"]


def _sentence(before: Version, after: Version, changes: list[_Change]) -> str:
    counts = Counter(kind for kind, _ in {(kind, change.order) for change in changes for kind in change.kinds})
    waiting = len({each.order for each in changes if each.kinds == [_NEW] and not (each.now and each.now.vehicle)})
    money, gap = Units.of(after.scenario).money, after.plan.kpis.total_cost - before.plan.kpis.total_cost
    cost = f"{money(abs(gap))} {'more' if gap > 0 else 'less'} than" if round(gap, 2) else "the same as"
    so_far = after.scenario.so_far
    parts = [f"{f'Replanned at {clock(so_far.now)}, the' if so_far else 'The'} day costs {cost} before."]
    facts = [
        (counts[_NEW] - waiting, "new order", "planned"),
        (waiting, "new order", "not served"),
        (counts[_CANCELLED], "order", "cancelled"),
        (counts[_DROPPED], "order", "no longer served"),
        (counts[_BACK], "more order", "served"),
    ]
    parts += [f"{counted(count, noun)} {'is' if count == 1 else 'are'} {verb}." for count, noun, verb in facts if count]
    moves = [
        f"{counted(counts[kind], 'order')} change{'s' * (counts[kind] == 1)} {words}"
        for kind, words in ((_DRIVER, _DRIVER), (_TIME, _TIME), (_WAY, "way of serving"), (_POINT, _POINT))
        if counts[kind]
    ]
    return " ".join([*parts, f"{', '.join(moves)}." if moves else "Nobody changes driver or time."])

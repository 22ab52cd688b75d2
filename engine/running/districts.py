"""Cut a plan into districts of whole routes, which can be searched apart, and put it together again."""

from dataclasses import dataclass

import numpy as np

from engine.kernel import BoolArray, Int64Array
from engine.problem import NO_PARTNER, Problem
from engine.state import Routes


@dataclass(frozen=True)
class District:
    """Routes near one another, and their customers together with those nearby who are in no route."""

    routes: Routes
    calls: BoolArray


def cut(problem: Problem, routes: Routes, count: int, random: np.random.Generator) -> list[District]:
    """Halve the plan again and again, each time between two customers drawn at random, so that borders move."""
    group_of = _groups(problem, routes)
    km, places = problem.roads[problem.vehicles["km_table"][0]], problem.calls["nearest"]

    def halve(calls: Int64Array, count: int) -> list[Int64Array]:
        groups, group_at, sizes = np.unique(group_of[calls], return_inverse=True, return_counts=True)
        if count == 1 or len(groups) == 1:
            return [calls]
        one, other = np.minimum(km[random.choice(places[calls], 2)][:, places[calls]], np.finfo(np.float32).max)
        order = np.argsort(np.bincount(group_at, one - other) / sizes, kind="stable")
        taken = 1 + np.abs(np.cumsum(sizes[order])[:-1] - len(calls) * (count // 2) / count).argmin()
        is_first = np.isin(group_at, order[:taken])
        return halve(calls[is_first], count // 2) + halve(calls[~is_first], count - count // 2)

    districts = []
    for calls in halve(np.arange(len(group_of)), count):
        own = {index: routes[index] for index in np.unique(group_of[calls]).tolist() if index >= 0}
        districts.append(District(own, np.bincount(calls, minlength=len(group_of)) > 0))
    return districts


def _groups(problem: Problem, routes: Routes) -> Int64Array:
    """For each call its route, or a number below 0 for each order that is in none."""
    calls, partners = np.arange(len(problem.calls)), problem.calls["partner"]
    group_of = -1 - np.where(partners == NO_PARTNER, calls, np.minimum(calls, partners))
    for index, steps in routes.items():
        group_of[steps["customer"][steps["customer"] >= 0]] = index
    return group_of


def joined(problem: Problem, *parts: Routes) -> tuple[Routes, Int64Array]:
    """The routes of all parts on the first vehicles of their types, and how many of each type that takes."""
    firsts, used = problem.vehicles["first_route"].tolist(), [0] * len(problem.vehicles)
    kinds = np.repeat(np.arange(len(firsts)), problem.vehicles["count"]).tolist()
    routes = {}
    for part in parts:
        for index, steps in part.items():
            routes[firsts[kinds[index]] + used[kinds[index]]] = steps
            used[kinds[index]] += 1
    return routes, np.array(used)

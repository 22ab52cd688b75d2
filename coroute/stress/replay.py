"""Times a script on all days at once."""

import heapq
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np

from coroute.stress.days import RandomDays
from coroute.stress.links import Floats
from coroute.stress.script import SLACK_MIN, Script, Step

_INSTANT_MIN = 1e-7


@dataclass
class Times:
    """When each step starts and ends, on each day."""

    start: dict[Step, Floats] = field(default_factory=dict)
    end: dict[Step, Floats] = field(default_factory=dict)

    def free(self, step: Step) -> Floats:
        """When the step's mover is there and has nothing else to do."""
        return self.end[step.before] if step.before else self.start[step]


def as_planned(script: Script) -> Times:
    """The plan's own times, as one day."""
    steps = script.steps
    return Times({s: np.array([s.row.start]) for s in steps}, {s: np.array([s.row.end]) for s in steps})


def replay(script: Script, days: RandomDays) -> Times:
    """The earliest times that keep every tie. Steps are timed in the plan's order, and again after a change."""
    steps = sorted(script.steps, key=lambda step: round(step.row.start, 6))
    followers = defaultdict(list)
    for turn, step in enumerate(steps):
        for awaited in (step.before, step.owed and step.owed[1], *(other for other, _ in step.ties)):
            followers[awaited].append(turn)
    times, queue, queued = Times(), list(range(len(steps))), set(range(len(steps)))
    while queue:
        queued.remove(turn := heapq.heappop(queue))
        step = steps[turn]
        leader = step.before or next((launch for launch, _ in step.ties), None)
        if leader is not None and leader not in times.end:
            continue  # that one will queue it again
        start = np.maximum(step.opens, times.end[step.before] if step.before else np.zeros(days.count))
        for other, minutes in step.ties:
            start = np.maximum(start, times.start.get(other, -np.inf) + minutes)
        end = _end(step, start, times, days)
        if (
            step not in times.end
            or max(abs(start - times.start[step]).max(), abs(end - times.end[step]).max()) > _INSTANT_MIN
        ):
            times.start[step], times.end[step] = start, end
            for follower in set(followers[step]) - queued:
                heapq.heappush(queue, follower)
                queued.add(follower)
    return times


def _end(step: Step, start: Floats, times: Times, days: RandomDays) -> Floats:
    if step.on_road is not None:
        return days.arrival(step.on_road, step.row.origin, step.row.destination, start)
    if step.owed is not None:
        rule, since = step.owed
        closes = rule.window[1] + SLACK_MIN
        return start + rule.minutes * ((times.start[since] <= closes) & (start > closes))
    return start + step.minutes

"""What a study asks, and the cases that it comes to."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from coroute.model.fields import Model
from coroute.model.scenario import Scenario

MODES_KEY = "modes"


class Effort(Model):
    """The search that each case gets for each seed. Give `seconds` or `iterations`."""

    seconds: float | None = None
    iterations: int | None = None
    first_seed: int = 1
    seeds: int = 1


USUAL_EFFORT = Effort(seconds=5)


class Axis(Model):
    """A field, and the values to try as they were typed."""

    path: str
    values: list[str]


class Study(Model):
    """A sweep over `axes`, or with none a ranking of the ways of serving."""

    scenario: Scenario
    effort: Effort
    axes: tuple[Axis, ...] = ()
    equip: bool = False  # a ranking also tries the ways that the scenario lacks, with the usual equipment

    @property
    def key(self) -> str:
        return " ".join(["sweep", *(axis.path for axis in self.axes)]) if self.axes else MODES_KEY


@dataclass(frozen=True)
class Case:
    label: str
    make: Callable[[], Scenario]  # pickles, and raises `InputError` for a variant that cannot be
    after: tuple[int, ...] = ()  # earlier cases, from the best of whose plans it starts. The first is door to door


class Design(NamedTuple):
    cases: list[Case]
    lines: list[list[int]]  # cases that differ in one thing, in order of it. They are offered each other's plans

"""What a planner may say about the simulated days."""

from typing import Self

from pydantic import model_validator

from coroute import limits
from coroute.model.checks.problems import Problem, refuse
from coroute.model.fields import Model, Number, about

MOST_DAYS = limits.STRESS_DAYS.most


class Conditions(Model):
    """How traffic varies around the scenario's speeds, and how people bear it. The defaults are assumptions."""

    spread: Number = about(
        "Spread of travel times", "A block's standard deviation, as a share of its mean time.", default=0.3, ge=0, le=1
    )
    neighbour_correlation: Number = about(
        "Correlation nearby", "The correlation of speeds on two blocks that meet.", default=0.6, ge=0, le=1
    )
    city_correlation: Number = about(
        "Correlation far apart",
        "The correlation of speeds on two blocks far apart, as in rain.",
        default=0.2,
        ge=0,
        le=1,
    )
    period_correlation: Number = about(
        "Correlation over time",
        "The correlation of a block's speeds in one period and the next.",
        default=0.6,
        ge=0,
        le=1,
    )
    period_min: Number = about("Period", "How long a block keeps one speed.", "min", default=30, ge=10, le=1440)
    jam_km: Number = about(
        "Size of a jam", "Blocks within about this distance slow down together.", "km", default=2, ge=0.1, le=1000
    )
    patience_min: Number = about(
        "Patience",
        "How much longer than planned someone waits at a meeting before it counts as missed. "
        "A helper with limits of its own goes by those.",
        "min",
        default=10,
        ge=0,
        le=1440,
    )
    head_start_min: Number = about(
        "Head start",
        "Vehicles set out this much earlier than planned, if their shift allows.",
        "min",
        default=0,
        ge=0,
        le=1440,
    )

    @model_validator(mode="after")
    def _fades_with_distance(self) -> Self:
        if self.city_correlation > self.neighbour_correlation:
            message = "Distant streets cannot be more alike than neighbouring ones. Lower this, or raise the other."
            refuse([Problem(("city_correlation",), message)])
        return self


class Request(Conditions):
    """The conditions, and how much work to do."""

    days: int = about("Days", "How many to simulate.", default=1000, ge=10, le=MOST_DAYS)
    seconds: Number = about("Search time", "For a robust plan, over all rounds.", "s", default=15, ge=1, le=3600)
    miss_cost: Number | None = about(
        "Cost of a miss",
        "What a robust plan may spend to avoid one late visit, missed rendezvous or broken limit. "
        "Empty: twice the average cost of an order.",
        default=None,
        ge=0,
        le=1e9,
    )

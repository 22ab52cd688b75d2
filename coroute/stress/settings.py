"""What a planner may say about the simulated days."""

from typing import Self

from pydantic import model_validator

from coroute.model.fields import Amount, Model, about
from coroute.model.problems import Problem, refuse

MOST_DAYS = 5000


class Conditions(Model):
    """How traffic varies around the scenario's speeds, and how people bear it. The defaults are assumptions."""

    spread: Amount = about(
        "Spread of travel times", "A block's standard deviation, as a share of its mean time.", default=0.3, le=1
    )
    neighbour_correlation: Amount = about(
        "Neighbouring streets", "The correlation of speeds on two blocks that meet.", default=0.6, le=1
    )
    city_correlation: Amount = about(
        "Distant streets", "The correlation of speeds on two blocks far apart, as in rain.", default=0.2, le=1
    )
    period_correlation: Amount = about(
        "Following periods", "The correlation of a block's speeds in one period and the next.", default=0.6, le=1
    )
    period_min: Amount = about("Period", "How long a block keeps one speed.", "min", default=30, ge=10, le=1440)
    jam_km: Amount = about(
        "Size of a jam", "Blocks within about this distance slow down together.", "km", default=2, ge=0.1, le=1000
    )
    patience_min: Amount = about(
        "Patience",
        "How much longer than planned someone waits at a meeting before it counts as missed. "
        "A helper with limits of its own goes by those.",
        "min",
        default=10,
        le=1440,
    )
    head_start_min: Amount = about(
        "Head start",
        "Vehicles set out this much earlier than planned, if their shift allows.",
        "min",
        default=0,
        le=1440,
    )

    @model_validator(mode="after")
    def _fades_with_distance(self) -> Self:
        if self.city_correlation > self.neighbour_correlation:
            message = "Distant streets cannot be more alike than neighbouring ones. Lower this, or raise the other."
            refuse([Problem(("city_correlation",), message)])
        return self

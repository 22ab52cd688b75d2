"""What an exact model says of a plan."""

from typing import Literal

from coroute.model.fields import Model, Number, about

ExactModel = Literal["cmfrp", "vrpms", "ppdsp_request", "ppdsp_location"]
Restriction = Literal[
    "junctions",
    "given_paths",
    "serving_stops",
    "one_pass",
    "no_depot_to_depot",
    "one_visit_a_stop",
    "no_visit_at_end",
    "no_idle_detour",
    "no_more_served",
]
"""A kind of plan that a proof is confined to. docs/methods.md says when each applies."""


class Proof(Model):
    """How far a plan can be from the best. A cost here is `total_cost + lost_prizes`."""

    optimal: bool = about("Optimal", "No plan at all is better: the gap is 0, and `only_among` is empty.")
    lower_bound: Number = about("Lower bound", "No plan that serves as many costs less, within `only_among`.")
    cost: Number = about("Cost", "Of the plan that the proof was made for.", default=0)
    gap: Number = about("Gap", "The share of the cost that lies above the bound.", default=0, ge=0, le=1)
    model: ExactModel | None = about("Model", "The program that was solved.", default=None)
    only_among: list[Restriction] = about(
        "Only among", "What the model assumes of a plan, where it leaves out choices.", default_factory=list
    )

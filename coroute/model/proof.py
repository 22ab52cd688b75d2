"""What an exact model says of a plan."""

from coroute.model.fields import Model, Number, about


class Proof(Model):
    """How far a plan can be from the best."""

    optimal: bool = about("Optimal", "Whether no plan is better.")
    lower_bound: Number = about("Lower bound", "No plan has a lower objective.")

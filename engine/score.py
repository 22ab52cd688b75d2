"""The one number by which plans are compared, once they serve equally many."""

from engine.kernel import Record, inlined


@inlined
def score(rules: Record, totals: Record) -> float:
    """What the search minimises."""
    money = rules.cost_weight * (totals.cost + totals.lost)
    return money + totals.strain + rules.route_weight * totals.used + rules.finish_weight * totals.finish


@inlined
def steered(rules: Record, status: Record, totals: Record) -> float:
    """The score as acceptance sees it."""
    return score(rules, totals) + totals.steer + status.generosity * rules.cost_weight * totals.lost

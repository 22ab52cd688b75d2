"""What each finding says of the traffic that it assumed."""

from coroute.drawing import duration
from coroute.stress.days import RandomDays


def traffic_note(days: RandomDays) -> str:
    asked, sampled = days.conditions, days.sampled_correlations()
    note = f"The traffic is simulated, not observed. A block's travel time has a spread of {asked.spread:.0%}."
    if sampled is not None:
        note += (
            f" Speeds correlate by {sampled.neighbours:.2f} between neighbouring streets and by {sampled.periods:.2f} "
            f"between periods of {duration(asked.period_min)} (asked for: {asked.neighbour_correlation:g} and "
            f"{asked.period_correlation:g})."
        )
    return note + f" Vehicles set out up to {duration(asked.head_start_min)} early." * bool(asked.head_start_min)

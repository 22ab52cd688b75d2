"""When a figure counts as over its limit. The search works on float32 tables, so the last digits are forgiven."""

from coroute.model.plan import SHARE_TOLERANCE


def exceeds(value: float, limit: float | None) -> bool:
    """For minutes and kilometres. `None` is no limit."""
    return limit is not None and value > limit + 1e-4 + 1e-6 * max(abs(value), abs(limit))


def overloads(load: float, capacity: float | None) -> bool:
    return capacity is not None and load > capacity * (1 + 1e-9)


def falls_short(share: float) -> bool:
    """Whether shares that add up to this leave a part of their order."""
    return share < 1 - SHARE_TOLERANCE

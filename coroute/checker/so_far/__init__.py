"""A day that has begun. What is done keeps its place and time, and all else happens later."""

from coroute.checker.so_far.holds import hold_days
from coroute.checker.so_far.parcels import parcel_violations, weigh_leftovers
from coroute.checker.so_far.rules import so_far_violations, split_excused

__all__ = ["hold_days", "parcel_violations", "so_far_violations", "split_excused", "weigh_leftovers"]

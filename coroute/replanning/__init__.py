"""Replanning a day that has begun, and staying close to an earlier plan.

`coroute.replanning.running` has the searches. It is not imported here, because numba takes a moment to load.
"""

from coroute.replanning.changes import KEY, Version, what_changed
from coroute.replanning.closeness import Prices, fair_price, staying_close
from coroute.replanning.events import Delay, Events, Unit

__all__ = ["KEY", "Delay", "Events", "Prices", "Unit", "Version", "fair_price", "staying_close", "what_changed"]

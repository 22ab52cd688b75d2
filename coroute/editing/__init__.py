"""Hand edits of a plan, and locks. Each function returns a new plan or scenario and leaves its arguments alone.

An edit is made even if it breaks a rule: `check` then says which. An edit that makes no sense raises `InputError`.
"""

from coroute.editing.locks import (
    follow_plan,
    is_route_locked,
    lock_customer,
    lock_route,
    locked_customer_ids,
    unlock_all,
    unlock_customer,
    unlock_route,
)
from coroute.editing.moves import Position, find_customer, leave_unserved, move_customer, move_stop
from coroute.editing.options import DOOR, MEET, Way, ways_to_serve
from coroute.editing.partners import trading_with
from coroute.editing.references import drop_stale

__all__ = [
    "DOOR",
    "MEET",
    "Position",
    "Way",
    "drop_stale",
    "find_customer",
    "follow_plan",
    "is_route_locked",
    "leave_unserved",
    "lock_customer",
    "lock_route",
    "locked_customer_ids",
    "move_customer",
    "move_stop",
    "trading_with",
    "unlock_all",
    "unlock_customer",
    "unlock_route",
    "ways_to_serve",
]

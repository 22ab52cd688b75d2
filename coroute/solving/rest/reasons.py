"""Says why an order is unserved where the time of day is the cause."""

from coroute.model.fields import format_clock
from coroute.model.orders import Order
from coroute.model.plan import Explanation
from coroute.model.replanning.so_far import SoFar

_NO_ROOM = "No vehicle has room or time left for it. Add a vehicle, or loosen a limit."


def explain(so_far: SoFar, order: Order, holder: str | None, usual: Explanation | None) -> Explanation:
    """`holder` is the vehicle that has its parcel aboard, and `usual` the reason that a new day would give."""
    usual = usual or Explanation(id=order.id, reason="crowded_out", message=_NO_ROOM)
    is_from_depot = order.has_load and hasattr(order, "ready")
    if usual.reason in ("not_worth_it", "partly_served"):
        return usual
    if holder is not None:
        message = (
            f"Its parcel is aboard {holder}, which can no longer deliver it in time. "
            "Widen its window or the shift, or take that vehicle out so that it brings the parcel back."
        )
        return Explanation(id=order.id, reason="stuck_aboard", message=message)
    if usual.reason == "not_ready" and (getattr(order, "ready", None) or 0) <= so_far.now:
        message = f"From {format_clock(so_far.now)} on, nobody can be there within its window and a shift. Widen those."
        return Explanation(id=order.id, reason="too_late_today", message=message)
    if usual.reason == "crowded_out" and is_from_depot and not so_far.may_return:
        message = (
            "Its parcel is at the depot, and no vehicle there is free. Let vehicles go back for parcels, or add one."
        )
        return Explanation(id=order.id, reason="at_depot", message=message)
    return usual

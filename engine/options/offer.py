"""The cheapest way found so far to serve the customer being inserted."""

from engine.chance import happens
from engine.kernel import Record, inlined

SKIP, STOP, SORTIE, EXTEND, TAKEOVER, PARK, SHIPMENT, NEW_TRIP, RELAY, CROSSING = range(10)
"""The options. STOP serves at the door or at a meeting point."""


@inlined
def wins(offer: Record, status: Record, price: float) -> bool:
    """Whether a price beats the standing offer. Now and then it blinks, and overlooks one that does."""
    return offer.floor < price < offer.price and not happens(status, status.blink)


@inlined
def record(offer: Record, option: int, price: float, route: int, at: int, place: int) -> None:
    offer.option, offer.price, offer.route, offer.at, offer.place = option, price, route, at, place

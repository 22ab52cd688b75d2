"""Where a shipment's pickup and delivery join a route."""

from coroute.editing.routes import insert_stop, stop_at
from coroute.editing.trials import Trials
from coroute.model.plan import Route, Visit
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment

_LEAST_PICKUPS_TRIED = 2


def with_shipment(scenario: Scenario, trials: Trials, shipment: Shipment, stop: int | None) -> Route | None:
    """The best route with both ends, each at its door, and the pickup right after `stop` if one is given."""
    pickup = stop_at(scenario, shipment.pickup.spot, [Visit(id=shipment.id, action="pickup")])
    delivery = stop_at(scenario, shipment.delivery.spot, [Visit(id=shipment.id, action="deliver")])
    route = trials.route
    gaps = len(route.stops) - (trials.vehicle.end is not None)

    def joined(pickup_after: int, delivery_after: int) -> Route:
        return insert_stop(insert_stop(route, delivery_after + 1, delivery), pickup_after + 1, pickup)

    # A long route has too many pairs to time, so the pickups are ranked by a direct ride first.
    pickups = [after for after in range(gaps) if stop in (None, after)]
    pickups.sort(key=lambda after: trials.score(joined(after, after)))
    del pickups[max(_LEAST_PICKUPS_TRIED, trials.budget // gaps) :]
    routes = (joined(first, second) for first in pickups for second in range(first, gaps))
    return min(routes, key=trials.score, default=None)

"""A first plan for two echelons, from a problem in which every hub has every parcel.

No single parcel would pay for both a lorry and a bike, so a search that starts without hubs never finds them. With
stocked hubs no route depends on another, and an iteration takes a fraction of the time.
"""

import numpy as np

from engine.kernel import BoolArray
from engine.problem import NO_PARTNER, Problem, changed
from engine.state import DEPOT, RELOAD, SERVE, STEP, Routes, new_step


def fed_parcels(handing: Problem) -> BoolArray:
    """For each call, whether it has a parcel that may go through a hub."""
    calls = len(handing.calls)
    has_load = handing.loads["sent"][:calls].any(axis=1)
    return (handing.relays["hubs"][:calls] > 0) & (handing.calls["partner"] == NO_PARTNER) & has_load


def with_stocked_hubs(handing: Problem) -> Problem:
    """Those parcels are left to the vehicles at the hubs, which wait for a first lorry and reload there."""
    calls, parcels = len(handing.calls), np.flatnonzero(fed_parcels(handing))
    allowed, vehicles = handing.allowed[:, :calls].copy(), handing.vehicles.copy()
    allowed[:, parcels] = handing.allowed[:, handing.relays["twin"][parcels]]
    feeders = vehicles[handing.allowed[:, handing.relays["first"][parcels]].any(axis=1)]
    depots = handing.reloads_at.shape[1]
    reloads_at = np.pad(handing.reloads_at, ((0, 0), (0, max(0, handing.hubs["place"].max() + 1 - depots))))
    for kind in np.flatnonzero(allowed[:, parcels].any(axis=1)):
        vehicle = vehicles[kind]
        hub = handing.hubs[handing.hub_at[vehicle["start"]]]
        driving = handing.roads[feeders["time_table"], feeders["start"], hub["place"]] * feeders["pace"]
        stocked = (feeders["shift_start"] + driving + feeders["parking"]).min() + hub["handling"]
        vehicle["shift_start"] = max(vehicle["shift_start"], stocked if np.isfinite(stocked) else 0)
        vehicle["max_reloads"], vehicle["reload_minutes"] = 0 if hub["once"] else np.inf, 0
        reloads_at[kind, hub["place"]] = True
    problem = handing._replace(
        customers=handing.calls.copy(), vehicles=vehicles, allowed=allowed, reloads_at=reloads_at
    )
    return changed(problem, handing=False, helping=False)


def with_collections(handing: Problem, routes: Routes) -> Routes:
    """Each trip from a hub now begins by collecting its parcels. The kernel finds the lorries that drop them."""
    is_fed, converted = fed_parcels(handing), {}
    for index, steps in routes.items():
        if not is_fed[steps["customer"][steps["customer"] >= 0]].any():
            converted[index] = steps
            continue
        hub, written = int(steps["place"][0]), [new_step(DEPOT, int(steps["place"][0]))]
        for trip in np.split(steps[1:-1], np.flatnonzero(steps["kind"][1:-1] == RELOAD)):
            visits = trip[trip["kind"] == SERVE][["customer", "place", "window"]].tolist()
            twins = {customer: int(handing.relays["twin"][customer]) for customer, _, _ in visits if is_fed[customer]}
            written += [new_step(SERVE, hub, twin - 1) for twin in twins.values()]
            written += [new_step(SERVE, place, twins.get(each, each), window=window) for each, place, window in visits]
        converted[index] = np.array([*written, new_step(DEPOT, int(steps["place"][-1]))], STEP)
    return converted

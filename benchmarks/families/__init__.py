"""The benchmark families. Each module has a reader that makes a scenario of an instance, and states its targets."""

from benchmarks.families import (
    agatz,
    deng,
    hand_overs,
    manhattan,
    methods,
    murray_raj,
    park_and_loop,
    ring_star,
    sacramento,
    shipments,
)

FAMILIES = {
    "manhattan_meeting": manhattan.MEETING,
    "ring_star": ring_star.FAMILY,
    "overhead": manhattan.OVERHEAD,
    "tspd_large": agatz.LARGE,
    "tspd_small": agatz.SMALL,
    "vrpd_sacramento": sacramento.FAMILY,
    "mfstsp_murray_raj": murray_raj.FAMILY,
    "park_and_loop": park_and_loop.FAMILY,
    "deng": deng.FAMILY,
    "every_mode": manhattan.EVERY_MODE,
    "pdptw_lilim": shipments.LI_LIM,
    "pdptw_sartori": shipments.SARTORI,
    "tempe_rides": shipments.RIDES,
    "pdp_transfers": hand_overs.TRANSFERS,
    "shared_cars": hand_overs.SHARED_CARS,
    "exact": methods.EXACT,
    "local_update": methods.LOCAL_UPDATE,
}

# These have no target, and run only when named.
EXTRA_FAMILIES = {"pdptw_large": shipments.LARGE}

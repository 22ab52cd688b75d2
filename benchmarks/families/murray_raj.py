"""Multiple flying sidekicks (Murray and Raj): one truck on real road times, with up to four battery drones."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import parse_scenario
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_EARTH_KM = 6378.1
_KG_PER_LB = 0.453592


def _rows(path: Path, columns: int) -> Any:
    return np.loadtxt(path, delimiter=",", comments="%", usecols=range(columns))


def read(problem: Path, vehicle_file: int, drones: int) -> Scenario:
    """`problem` is the instance's folder, and `vehicle_file` is 101 to 104. Loads are in pounds."""
    locations = _rows(problem / "tbl_locations.csv", 6)
    truck, drone = _rows(problem.parent / f"tbl_vehicles_{vehicle_file}.csv", 12)[:2].tolist()
    ids = [str(int(node)) for node in locations[:, 0]]
    origins, destinations, seconds, metres = _rows(problem / "tbl_truck_travel_data_PG.csv", 4).T
    roads = np.zeros((2, len(ids), len(ids)))
    roads[:, origins.astype(int), destinations.astype(int)] = metres / 1000, seconds / 60
    customers = [
        {"id": name, "at": name, "demand": pounds, "service_min": truck[10] / 60}
        for name, pounds in zip(ids[1:], locations[1:, 5].tolist(), strict=True)
    ]
    return parse_scenario(
        {
            "map": {"matrix": {"ids": ids, "km": roads[0].tolist(), "minutes": roads[1].tolist()}},
            "objective": "finish_time",
            "depots": [{"id": ids[0], "at": ids[0]}],
            "vehicles": [{"id": "truck", "start": ids[0], "carries": {"drone": drones}}],
            "helpers": [_drone(drone, ids, locations)],
            "customers": customers,
        }
    )


def _drone(row: list[float], ids: list[str], locations: Any) -> dict[str, Any]:
    climb, cruise, descent, yaw, altitude, pounds, launch_s, recover_s, service_s, joules = row[2:]
    lat, lon = np.radians(locations[:, 2:4]).T
    across = np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    km = 2 * _EARTH_KM * np.arcsin(np.sqrt(np.sin((lat[:, None] - lat) / 2) ** 2 + across))
    profile = {"altitude_m": altitude, "climb_m_s": climb, "descent_m_s": descent, "turn_s": 180 / yaw}
    return {
        "id": "drone",
        "kind": "drone",
        "speed_kmh": cruise * 3.6,
        "capacity": pounds,
        "max_stops": 1,
        "launch_min": launch_s / 60,
        "recover_min": recover_s / 60,
        "service_min": service_s / 60,
        "same_stop_return": False,
        "waits_at_depot": True,
        "battery": {"capacity_wh": joules / 3600, "kg_per_load": _KG_PER_LB, **profile},
        "matrix": {"ids": ids, "km": km.tolist(), "minutes": (km * 1000 / cruise / 60).tolist()},
    }


def _finish_s(plan: Plan) -> float:
    return plan.kpis.finish * 60


def _cases(settings: Settings) -> list[Case]:
    folder = settings.data / "mfstsp_murray_raj"
    cases = []
    for row in published(folder):
        problem, vehicles, drones = row["instance"].split("/")
        reader = partial(read, folder / problem, int(vehicles.removeprefix("veh")), int(drones.removeprefix("uav")))
        name = f"n{row['customers']}/{row['instance']}"
        cases.append(
            Case(name, reader, 10, float(row["value"]), row["optimal"] == "yes", value=_finish_s, passes_once=True)
        )
    return cases


def _judge(results: list[Result]) -> list[Verdict]:
    return gap_verdict("`mfstsp_murray_raj`, 10 s", results, 0)


FAMILY = Family(_cases, _judge)

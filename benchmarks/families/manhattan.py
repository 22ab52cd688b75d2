"""Real streets: the meeting-point experiment of Nishi et al., the cost of a large day, and all modes together."""

import gzip
from functools import cache, partial
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import parse_scenario
from coroute.model.scenario import Modes, Scenario

_GIB_IN_MIB = 1024
_EVERY = "every mode"
_VAN = {"shift": ["08:00", "17:00"], "capacity": 80, "parking_min": 3, "fixed_cost": 60, "cost_per_km": 0.6}
_HANDLING = {"launch_min": 0.5, "recover_min": 0.5}
_HELPERS = [
    {"kind": "drone", "capacity": 2, "max_stops": 1, "range_km": 8, "fixed_cost": 8, "cost_per_km": 0.05},
    {"kind": "robot", "capacity": 6, "range_km": 4, "fixed_cost": 6, "cost_per_km": 0.03},
    {"kind": "walker", "capacity": 10, "range_km": 3, "fixed_cost": 10, "cost_per_hour": 12},
]


@cache
def _junctions(cities: Path) -> dict[str, dict[str, float]]:
    path = min((cities / "manhattan").glob("drive.graphml*"), default=cities / "manhattan" / "drive.graphml")
    root = ElementTree.fromstring(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
    keys = {key.get("attr.name"): key.get("id") for key in root.findall("{*}key[@for='node']")}
    junctions = {}
    for node in root.iterfind("{*}graph/{*}node"):
        values = {data.get("key"): data.text or "" for data in node}
        junctions[node.attrib["id"]] = {"lat": float(values[keys["y"]]), "lon": float(values[keys["x"]])}
    return junctions


def _places(path: Path, cities: Path) -> dict[str, Any]:
    depot, *homes = (_junctions(cities)[junction] for junction in path.read_text().split())
    customers = [{"id": str(number), **home} for number, home in enumerate(homes, start=1)]
    return {"map": {"city": "manhattan"}, "depots": [{"id": "depot", **depot}], "customers": customers}


def read(path: Path, cities: Path) -> Scenario:
    """One vehicle on shortest paths. A kilometre costs the same driven or walked, and anyone walks any distance."""
    places = _places(path, cities)
    for customer in places["customers"]:
        customer.update(max_walk_m=None, walk_cost_per_km=1)
    return parse_scenario(places | {"route_by": "distance", "vehicles": [{"id": "van", "start": "depot"}]})


def parcel_day(places: dict[str, Any], *modes: str) -> Scenario:
    """A made-up working day at these places, with only the given modes switched on."""
    helpers = [{"id": helper["kind"], **helper, **_HANDLING} for helper in _HELPERS]
    crew = {"carries": {helper["id"]: 2 for helper in helpers}, "driver_walk": {"capacity": 8, "max_km_per_day": 6}}
    van = {"id": "van", "start": "depot", "count": 20, "cost_per_hour": 28, **_VAN, **crew}
    order = {"service_min": 3, "walk_cost_per_km": 2}
    customers = [
        {**customer, **order, "demand": 1 + number % 3, "max_walk_m": 300 * (number % 2)}
        for number, customer in enumerate(places["customers"])
    ]
    switches = {mode: mode in modes for mode in Modes.model_fields}
    return parse_scenario(places | {"modes": switches, "vehicles": [van], "helpers": helpers, "customers": customers})


def read_parcel_day(path: Path, cities: Path, *modes: str) -> Scenario:
    return parcel_day(_places(path, cities), *modes)


def _meeting_cases(settings: Settings) -> list[Case]:
    folder = settings.data / "manhattan_meeting"
    return [
        Case(name, partial(read, folder / f"{name}.txt", settings.cities), 10, float(row["joint_search_km"]))
        for row in published(folder)
        for name in [row["instance"]]
    ]


def _judge_meeting(results: list[Result]) -> list[Verdict]:
    return gap_verdict("`manhattan_meeting`, 10 s, against `joint_search_km`", results, 0.5)


def _parcel_case(settings: Settings, customers: int, name: str, seconds: float, *modes: str) -> Case:
    reader = partial(
        read_parcel_day, settings.data / "manhattan_meeting" / f"n{customers}.txt", settings.cities, *modes
    )
    return Case(name, reader, seconds, baseline=True, own_process=True)


def _overhead_cases(settings: Settings) -> list[Case]:
    return [_parcel_case(settings, 500, "n500", 5, "meet")]


def _judge_overhead(results: list[Result]) -> list[Verdict]:
    (result,) = results
    extra_s, peak_mib = result.wall_s - result.search_s, result.peak_mib or 0
    measure = "500 customers in Manhattan with meeting points, city cached"
    target = "about 3 s on top of the search time, under 1 GiB"
    return [Verdict(measure, f"{extra_s:.1f} s, {peak_mib:.0f} MiB", target, extra_s < 3.5 and peak_mib < _GIB_IN_MIB)]


def _every_mode_cases(settings: Settings) -> list[Case]:
    alone = [_parcel_case(settings, 200, f"{mode} alone", 10, mode) for mode in Modes.model_fields]
    return [_parcel_case(settings, 200, _EVERY, 10, *Modes.model_fields), *alone]


def _judge_every_mode(results: list[Result]) -> list[Verdict]:
    every, *alone = results
    if every.case.name != _EVERY or not alone:
        return []
    best, peak_mib = min(alone, key=lambda result: result.value), every.peak_mib or 0
    result = f"{every.value:.1f} against {best.value:.1f} ({best.case.name}), {peak_mib:.0f} MiB"
    met = every.value <= best.value and peak_mib < _GIB_IN_MIB
    measure = "200 customers in Manhattan with every mode, 10 s"
    return [Verdict(measure, result, "never dearer than one mode alone, under 1 GiB", met)]


MEETING = Family(_meeting_cases, _judge_meeting)
OVERHEAD = Family(_overhead_cases, _judge_overhead)
EVERY_MODE = Family(_every_mode_cases, _judge_every_mode)

"""Published solutions, put through our readers and our checker, must be valid and have their published values."""

import csv
import re
from collections import defaultdict

import pytest
import vrplib

from benchmarks.cases import objective_value, published
from benchmarks.families import agatz, murray_raj, park_and_loop
from coroute import check, load
from coroute.formats import parse_plan


@pytest.fixture
def data(cities_folder):
    if cities_folder is None or not (cities_folder.parent / "benchmarks").is_dir():
        pytest.skip("there is no benchmarks folder beside COROUTE_MAPS")
    return cities_folder.parent / "benchmarks"


def stops_at(scenario, names):
    places = {place.id: place for place in (*scenario.depots, *scenario.customers)}
    depots = {depot.id for depot in scenario.depots}
    return [
        {**scenario.map.position(places[name].spot), "visits": [{"id": name}] * (name not in depots)} for name in names
    ]


def valid_plan(scenario, routes):
    report = check(scenario, parse_plan({"routes": routes}))
    assert report.violations == []
    return report.plan


@pytest.mark.parametrize(
    "name",
    [
        "cvrp/X-n101-k25.vrp",
        "cvrp/E-n22-k4.vrp",
        "vrptw/RC104.txt",
        "vrptw/R1_10_1.vrp",
        "hfvrp/X101-FSMFD.vrp",
        "hfvrp/X110-HD.vrp",
        "mdvrptw/PR11A.vrp",
        "prize_vrptw/C1_10_1.vrp",
        "prize_vrptw/RC2_10_4.vrp",
    ],
)
def test_classic_solutions(data, name):
    path = data / name
    scenario = load(path)
    first_node = int(scenario.depots[0].id)
    fleet = [(vehicle, unit) for vehicle in scenario.vehicles for unit in range(1, vehicle.count + 1)]
    routes = []
    for (vehicle, unit), nodes in zip(fleet, vrplib.read_solution(path.with_suffix(".sol"))["routes"], strict=False):
        names = [vehicle.start, *(str(node + first_node) for node in nodes), vehicle.start]
        routes.append({"vehicle": vehicle.id, "unit": unit, "stops": stops_at(scenario, names)})
    (value,) = (float(row["value"]) for row in published(path.parent) if row["instance"] == path.stem)
    assert objective_value(valid_plan(scenario, routes)) == pytest.approx(value, abs=0.01)


def solution_routes(path):
    lines = path.with_suffix(".sol").read_text(errors="replace").splitlines()
    return [line.partition(":")[2].split() for line in lines if re.match(r"Route\s*#?\d+\s*:", line)]


def test_multi_trip_solutions(data):
    rows = published(data / "multitrip_vrptw")
    assert rows
    for row in rows:
        path = data / "multitrip_vrptw" / f"{row['instance']}.vrp"
        scenario = load(path)
        routes = []
        for unit, nodes in enumerate(solution_routes(path), start=1):
            stops = stops_at(scenario, [str(int(node) + 1) for node in (0, *nodes, 0)])
            for stop in stops[1:-1]:
                stop["pauses"] = [] if stop["visits"] else [{"kind": "reload"}]
            routes.append({"vehicle": "vehicle", "unit": unit, "stops": stops})
        assert valid_plan(scenario, routes).kpis.total_cost == pytest.approx(float(row["value"])), row["instance"]


def shipment_stops(scenario, path):
    """Each node's stop. A delivery's row names its pickup, whose number the shipment has."""
    rows = (line.split() for line in path.read_text().splitlines())
    pickups = {row[0]: row[7] for row in rows if len(row) == 9 and row[0].isdigit() and row[0] != "0"}
    shipments = {shipment.id: shipment for shipment in scenario.shipments}
    stops = {"0": scenario.map.position(scenario.depots[0].spot)}
    for node, pickup in pickups.items():
        shipment = shipments[node if pickup == "0" else pickup]
        action, end = ("pickup", shipment.pickup) if pickup == "0" else ("deliver", shipment.delivery)
        stops[node] = {**scenario.map.position(end.spot), "visits": [{"id": shipment.id, "action": action}]}
    return stops


@pytest.mark.parametrize("family", ["pdptw_lilim", "pdptw_sartori"])
def test_pickup_and_delivery_solutions(data, family):
    rows = published(data / family)
    assert rows
    for row in rows:
        path = data / family / f"{row['instance']}.txt"
        scenario = load(path)
        stops = shipment_stops(scenario, path)
        routes = [
            {"vehicle": "vehicle", "unit": unit, "stops": [stops[node] for node in ("0", *nodes, "0")]}
            for unit, nodes in enumerate(solution_routes(path), start=1)
        ]
        kpis = valid_plan(scenario, routes).kpis
        expected = (int(row["vehicles"]), float(row["value"]))
        assert (kpis.vehicles_used, kpis.total_cost) == pytest.approx(expected, abs=1e-4), row["instance"]


def test_agatz_optima(data):
    folder = data / "tspd_agatz"
    rows = [row for row in published(folder) if row["truck_revisits_node"] == "0"]
    assert rows
    for row in rows:
        scenario = agatz.read(folder / "small" / f"{row['instance']}.txt")
        text = re.sub(r"/\*.*?\*/", "", (folder / "small" / f"{row['instance']}-DP.txt").read_text())
        names, sorties = ["0"], []
        for start, end, flown, _, *passed in (line.split() for line in text.strip().splitlines()[1:] if line.strip()):
            launch = len(names) - 1
            names += [*passed, end] if passed or end != start else []
            if flown != "-1":
                ends = {"launch_stop": launch, "recover_stop": len(names) - 1}
                sorties.append({"helper": "drone", **ends, "visits": [{"id": flown}]})
        plan = valid_plan(scenario, [{"vehicle": "van", "stops": stops_at(scenario, names), "sorties": sorties}])
        assert plan.kpis.finish == pytest.approx(float(row["value"])), row["instance"]


def murray_raj_route(scenario, rows):
    """The truck's rows give the stops and the order of the driver's tasks; the drones' rows give their customers."""
    names, turns, sorties = ["0"], {}, defaultdict(list)
    for turn, (_, _, _, _, _, _, end, what, _) in enumerate(row for row in rows if row[1] == "Truck"):
        drone = what.split()[-1]
        if what.startswith("Travel"):
            names.append(end if int(end) <= len(scenario.customers) else "0")
        elif what.startswith("Dropping"):
            turns[end] = turn
        elif what.startswith("Launching"):
            launch = {"launch_stop": len(names) - 1, "launch_turn": turn}
            sorties[drone].append({"helper": "drone", "unit": int(drone) - 1, **launch})
        elif what.startswith("Retrieving"):
            sorties[drone][-1].update(recover_stop=len(names) - 1, recover_turn=turn)
    for drone, flights in sorties.items():
        served = [row[4] for row in rows if row[0] == drone and row[7].startswith("Serving")]
        for flight, name in zip(flights, served, strict=True):
            flight["visits"] = [{"id": name}]
    stops = stops_at(scenario, names)
    for visit in (visit for stop in stops for visit in stop["visits"]):
        visit["turn"] = turns[visit["id"]]
    return {"vehicle": "truck", "stops": stops, "sorties": [each for flights in sorties.values() for each in flights]}


def test_murray_raj_schedules(data):
    paths = sorted((data / "mfstsp_murray_raj").glob("*/tbl_solutions_*.csv"))
    assert paths
    for path in paths:
        _, _, vehicle_file, drones, _ = path.stem.split("_")
        scenario = murray_raj.read(path.parent, int(vehicle_file), int(drones))
        text = path.read_text()
        rows = [row for row in csv.reader(text.splitlines(), skipinitialspace=True) if len(row) == 9]
        plan = valid_plan(scenario, [murray_raj_route(scenario, rows)])
        value_s = float(re.search(r"Objective Function Value: ([\d.]+)", text)[1])
        assert plan.kpis.finish * 60 == pytest.approx(value_s, rel=1e-4), path


def park_and_loop_route(scenario, unit, arcs):
    driven = {tail: head for tail, head, on_foot in arcs if not on_foot and tail != head}
    walked = {tail: head for tail, head, on_foot in arcs if on_foot}
    names = ["depot"]
    while len(names) == 1 or names[-1] != "depot":
        names.append(driven.pop(names[-1]))
    loops = []
    for tail, head, on_foot in arcs:
        if on_foot and tail in names:
            visits = []
            while head != tail:
                visits.append({"id": head})
                head = walked.pop(head)
            ends = dict.fromkeys(("launch_stop", "recover_stop"), names.index(tail))
            loops.append({"helper": "driver", "visits": visits, **ends})
    return {"vehicle": "car", "unit": unit, "stops": stops_at(scenario, names), "sorties": loops}


def test_park_and_loop_solutions(data):
    folder = data / "park_and_loop"
    for row in published(folder):
        scenario = park_and_loop.read(folder / f"{row['instance']}.txt", int(row["routes"]))
        text = (folder / "solutions" / f"{row['method']}-{row['instance'].split('_')[1]}.txt").read_text()
        depot = str(len(scenario.customers) + 1)
        arcs = defaultdict(list)
        for tail, head, mode, number in (line.split(";") for line in text.split()):
            arcs[number].append(("depot" if tail == depot else tail, "depot" if head == depot else head, mode == "2"))
        routes = [park_and_loop_route(scenario, unit, each) for unit, each in enumerate(arcs.values(), start=1)]
        assert valid_plan(scenario, routes).kpis.total_cost == pytest.approx(float(row["value"])), row["instance"]

"""Vehicle routing with drones (Sacramento, Pisinger and Ropke): a free fleet of trucks with one drone each."""

from functools import partial
from pathlib import Path

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import parse_scenario
from coroute.model.scenario import Scenario

_EURO_PER_MILE = 1.13 * 1.61 * 0.07
_TRUCK = {"speed_kmh": 35, "capacity": 1300, "max_route_min": 480, "cost_per_km": _EURO_PER_MILE, "usual_order": True}
_DRONE = {"speed_kmh": 50, "capacity": 5, "max_stops": 1, "cost_per_km": _EURO_PER_MILE / 10}
_SORTIE = {"launch_min": 1, "service_min": 1, "recover_min": 1, "max_sortie_min": 30, "same_stop_return": False}
_LAST_DIGIT = 1e-5


def read(path: Path) -> Scenario:
    """The scenario's kilometres stand for the file's miles."""
    rows = [[float(word) for word in line.split()] for line in path.read_text().splitlines()[2:] if line.strip()]
    customers = [
        {"id": str(number), "x": x, "y": y, "demand": kg, "service_min": 2}
        for number, (x, y, kg) in enumerate(rows, start=1)
    ]
    return parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "0", "x": 0, "y": 0}],
            "vehicles": [{"id": "truck", "start": "0", "count": len(customers), "carries": {"drone": 1}, **_TRUCK}],
            "helpers": [{"id": "drone", "kind": "drone", **_DRONE, **_SORTIE}],
            "customers": customers,
        }
    )


def _cases(settings: Settings) -> list[Case]:
    folder = settings.data / "vrpd_sacramento"
    cases = []
    for row in published(folder):
        name = row["instance"]
        customers = int(name.split(".")[0])
        group = "small" if customers <= 12 else "large" if customers >= 100 else "medium"
        reader = partial(read, folder / f"{name}.txt")
        cases.append(Case(name, reader, 10, float(row["value"]), row["optimal"] == "yes", group, passes_once=True))
    return cases


def _judge(results: list[Result]) -> list[Verdict]:
    small, large = ([result for result in results if result.case.group == group] for group in ("small", "large"))
    optimal = sum(abs(result.value - (result.case.reference or 0)) <= _LAST_DIGIT for result in small)
    measure = "`vrpd_sacramento` up to 12 customers, 10 s"
    exact = Verdict(measure, f"the optimum on {optimal} of {len(small)}", "all", optimal == len(small))
    return [exact] * bool(small) + gap_verdict("`vrpd_sacramento` 100 or more customers, 10 s", large, 0)


FAMILY = Family(_cases, _judge)

"""Ring star on TSPLIB (Labbé et al.): a tour through some nodes, to which all the others walk."""

from functools import partial
from pathlib import Path

from benchmarks.cases import Case, Family, Result, Settings, Verdict, gap_verdict, published
from coroute.formats import load
from coroute.model.scenario import Scenario


def read(path: Path, alpha: int) -> Scenario:
    """A unit driven costs `alpha`, and a unit walked 10 − `alpha`."""
    tour = load(path)
    walking = {"max_walk_m": None, "walk_cost_per_km": 10.0 - alpha}
    customers = [customer.model_copy(update=walking) for customer in tour.customers]
    vehicles = [tour.vehicles[0].model_copy(update={"cost_per_km": float(alpha)})]
    return tour.model_copy(update={"customers": customers, "vehicles": vehicles})


def _cases(settings: Settings) -> list[Case]:
    folder = settings.data / "ring_star"
    cases = []
    for row in published(folder):
        name, alpha = row["instance"].split("/alpha")
        nodes = int("".join(filter(str.isdigit, name)))
        if nodes <= 200 and alpha != "3":
            reader = partial(read, folder / f"{name}.tsp", int(alpha))
            cases.append(Case(row["instance"], reader, 5, float(row["value"]), row["optimal"] == "yes"))
    return cases


def _judge(results: list[Result]) -> list[Verdict]:
    return gap_verdict("`ring_star` up to 200 nodes, alpha 5, 7 and 9, 5 s", results, 0.3)


FAMILY = Family(_cases, _judge)

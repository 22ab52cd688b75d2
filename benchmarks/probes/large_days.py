"""Large days through `coroute solve`: the memory that they take, and the time on top of the search."""

import re
from functools import partial

from benchmarks.cases import Case, Result, Settings, Verdict
from benchmarks.families.manhattan import parcel_day
from benchmarks.running import run_case
from coroute import cities, load, samples
from coroute.formats.tables.trials import Trial, made_up_customers
from coroute.model.scenario import Scenario

SMALL, LARGE = 500, 5000
COOPERATION = ("meet", "drone")
_WAYS = {"vans only": (), "meeting points and drones": COOPERATION}
_CUSTOMERS_PER_VAN = 30  # about 40 fit, so the fleet never binds
_SECONDS, _THREADS = 10, 2
_MOST_MIB, _MOST_RATIO = 2048, 10


def zagreb_day(customers: int, *modes: str) -> Scenario:
    """A made-up parcel day in the part of the city that the wholesale sample covers."""
    sample = samples.load_sample("zagreb-wholesale")
    cities.download(sample.map)  # offline, this says so if the streets are missing
    homes = made_up_customers(sample, Trial(customers, among_present=True))
    places = sample.model_copy(update={"customers": homes}).model_dump(
        include={"map", "depots", "customers"}, exclude_defaults=True
    )
    day = parcel_day(places, *modes)
    fleet = [van.model_copy(update={"count": customers // _CUSTOMERS_PER_VAN}) for van in day.vehicles]
    return day.model_copy(update={"vehicles": fleet})


def verdicts(settings: Settings) -> list[Verdict]:
    """Each day runs in a process of its own, so start-up, reading the map and writing the plan count as well."""
    cases = [_zagreb(size, way, _SECONDS) for way in _WAYS for size in (SMALL, LARGE)]
    cases += [_zagreb(LARGE, way, 1) for way in _WAYS]
    if (antwerp := settings.data / "cvrp" / "Antwerp1.vrp").is_file():
        cases.append(Case("Antwerp1", partial(load, antwerp), _SECONDS, own_process=True))
    chosen = (case for case in cases if re.search(settings.match, case.name))
    return judge({case.name: run_case(case, settings, _THREADS) for case in chosen})


def judge(results: dict[str, Result]) -> list[Verdict]:
    """The verdicts that these results allow."""
    found = [_footprint(result) for result in results.values()]
    for way in _WAYS:
        small, large = (results.get(_name(size, way, _SECONDS)) for size in (SMALL, LARGE))
        if small and large:
            ratio = _outside_s(large) / _outside_s(small)
            measure = f"Zagreb, {way}: time outside the search, {LARGE:,} customers over {SMALL}"
            found.append(Verdict(measure, f"{ratio:.1f} times", f"at most {_MOST_RATIO} times", ratio <= _MOST_RATIO))
    for size in (SMALL, LARGE):
        alone, together = (results.get(_name(size, way, _SECONDS)) for way in _WAYS)
        if alone and together:
            saving = 1 - together.value / alone.value
            measure = f"Zagreb, {size:,} customers: saving of meeting points and drones over vans only"
            found.append(Verdict(measure, f"{saving:.1%}", "above 0", saving > 0))
    return found


def _name(size: int, way: str, seconds: float) -> str:
    return f"Zagreb, {size:,} customers, {way}, {seconds:g} s"


def _zagreb(size: int, way: str, seconds: float) -> Case:
    reader = partial(zagreb_day, size, *_WAYS[way])
    return Case(_name(size, way, seconds), reader, seconds, baseline=True, own_process=True)


def _outside_s(result: Result) -> float:
    return result.wall_s - result.search_s


def _footprint(result: Result) -> Verdict:
    peak_mib = result.peak_mib or 0
    figures = f"{peak_mib:,.0f} MiB, {_outside_s(result):.1f} s outside the search"
    figures += f"; {result.fault}" * bool(result.fault)
    return Verdict(result.case.name, figures, "everyone served, under 2 GiB", peak_mib < _MOST_MIB and not result.fault)

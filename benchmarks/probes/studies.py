"""How long a ranking of the modes takes, and how a sweep gains from a second core."""

import tempfile
import time
from pathlib import Path
from typing import Any
from unittest.mock import patch

from benchmarks.cases import Settings, Verdict
from coroute import cities, samples
from coroute.formats.tables.trials import Trial, made_up_customers
from coroute.model.scenario import Scenario
from coroute.solving import solve
from coroute.store import Workspace
from coroute.store.studies import new_journal
from coroute.studies.answers import Standing
from coroute.studies.cases.sweeps import read_axis
from coroute.studies.running import run_study
from coroute.studies.running.tables import FEW_PLACES
from coroute.studies.study import USUAL_EFFORT, Effort, Study
from maps.routing.router import Places, Router

_CUSTOMERS = 200
_RANKING_S = 60
_SPEED_UP = 1.7
_ITERATIONS = 20_000
_SWEEP = {"customers.*.max_walk_m": "0,100,200,300,400,500", "vehicles.van.parking_min": "2,4,6,8"}


def verdicts(settings: Settings) -> list[Verdict]:
    day = _day("manhattan-every-mode", settings)
    solve(day, iterations=1, threads=1)  # compiles the search and the streets
    return [_ranking(day, settings), *_sweep(_day("manhattan-grocer", settings), settings)]


def _day(sample: str, settings: Settings) -> Scenario:
    day = samples.load_sample(sample)
    cities.download(day.map)  # offline, this says so if the streets are missing
    trial = Trial(_CUSTOMERS, among_present=True, most_load=6, service_min=3, max_walk_m=250, seed=settings.seed)
    fleet = [vehicle.model_copy(update={"count": 12}) for vehicle in day.vehicles]
    return day.model_copy(update={"customers": made_up_customers(day, trial), "vehicles": fleet})


def _timed(study: Study, threads: int | None) -> tuple[float, Standing]:
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        journal = new_journal(Workspace(Path(home) / "workspace.sqlite"), "benchmark", study)
        run_study(journal, threads=threads)
        standing = Standing(journal)
        return time.perf_counter() - began, standing


def _ranking(day: Scenario, settings: Settings) -> Verdict:
    effort = Effort(seconds=(USUAL_EFFORT.seconds or 0) * settings.scale, first_seed=settings.seed)
    seconds, standing = _timed(Study(scenario=day, effort=effort), settings.threads)
    return Verdict(
        f'"What is each mode worth?", {_CUSTOMERS} customers in Manhattan',
        f"{seconds:.0f} s for {len(standing.cases)} cases. {standing.finding().sentence}",
        f"an answer within {_RANKING_S} s",
        seconds <= _RANKING_S and all(each.best for each in standing.outcomes),
    )


def _sweep(day: Scenario, settings: Settings) -> list[Verdict]:
    effort = Effort(iterations=round(_ITERATIONS * settings.scale / 10) * 10, first_seed=settings.seed)
    study = Study(scenario=day, effort=effort, axes=tuple(read_axis(day, *axis) for axis in _SWEEP.items()))
    computed, tables = list[tuple[Router, Places, Places]](), Router.compute_tables

    def noting(router: Router, origins: Places, destinations: Places, *, timed: bool) -> Any:
        computed.append((router, origins, destinations))
        return tables(router, origins, destinations, timed=timed)

    one_s, on_one = _timed(study, 1)
    with patch.object(Router, "compute_tables", noting):
        two_s, on_two = _timed(study, 2)
    is_same, times = on_one.outcomes == on_two.outcomes, _most_repeats(computed)
    measure = f"A sweep of {len(on_two.cases)} cases at {effort.iterations:,} iterations, {_CUSTOMERS} customers"
    speed = (
        f"{one_s / two_s:.2f} times as fast ({one_s:.0f} s, {two_s:.0f} s), {'the same' if is_same else 'other'} rows"
    )
    return [
        Verdict(
            f"{measure}: two cores against one", speed, f"{_SPEED_UP} times", is_same and one_s / two_s >= _SPEED_UP
        ),
        Verdict(f"{measure}: most often that the search's tables computed a way", str(times), "once", times == 1),
    ]


def _most_repeats(computed: list[tuple[Router, Places, Places]]) -> int:
    """Two tables compute a way twice if they share both a row and a column."""
    large = [
        (router, set(origins.points), set(targets.points))
        for router, origins, targets in computed
        if max(len(origins.points), len(targets.points)) > FEW_PLACES
    ]
    overlaps = (
        sum(
            router is other and bool(rows & more_rows and columns & more_columns)
            for other, more_rows, more_columns in large
        )
        for router, rows, columns in large
    )
    return max(overlaps, default=0)

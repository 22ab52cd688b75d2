"""Small studies for the tests."""

from coroute import samples
from coroute.studies.cases.sweeps import read_axis
from coroute.studies.study import Effort, Study


def sweep(scenario, *settings, iterations=100, seeds=1):
    axes = tuple(read_axis(scenario, *setting.split("=")) for setting in settings)
    return Study(scenario=scenario, effort=Effort(iterations=iterations, seeds=seeds), axes=axes)


def grocer(customers):
    day = samples.on_schematic(samples.load_sample())
    return day.model_copy(update={"customers": day.customers[:customers]})


def costs(standing):
    return [each.best and each.best.kpis.total_cost for each in standing.outcomes]

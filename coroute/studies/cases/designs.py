"""The cases of either kind of study."""

from coroute.studies.cases.modes import Ranking
from coroute.studies.cases.sweeps import sweep_design
from coroute.studies.study import Design, Study


def design_of(study: Study) -> Design:
    """Raises `InputError` for a study that cannot be run."""
    return sweep_design(study.scenario, study.axes) if study.axes else Ranking(study).design

"""The cases of either kind of study."""

from coroute.studies.modes import Ranking
from coroute.studies.study import Design, Study
from coroute.studies.sweeps import sweep_design


def design_of(study: Study) -> Design:
    """Raises `InputError` for a study that cannot be run."""
    return sweep_design(study.scenario, study.axes) if study.axes else Ranking(study).design

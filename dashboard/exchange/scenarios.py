"""An uploaded scenario, which may come from anyone who can reach the page."""

from pathlib import PureWindowsPath
from typing import NamedTuple

from coroute.formats import read_scenario
from coroute.model.places import Map
from coroute.model.scenario import Scenario


class Upload(NamedTuple):
    scenario: Scenario
    notices: list[str]


def read_upload(content: bytes, file_name: str) -> Upload:
    """The path in `map.file` is the only one that a scenario can hold. It is never followed, or even looked for."""
    scenario = read_scenario(content, file_name)
    scenario = scenario.model_copy(update={"name": scenario.name or file_name.rsplit(".", 1)[0]})
    if scenario.map.file is None:
        return Upload(scenario, [])
    city = _city_named_like(scenario.map.file)
    notice = (
        f'An upload cannot name a street file, so this one looks for the city "{city}". '
        "To use your own GraphML file, upload it under Settings."
    )
    return Upload(scenario.model_copy(update={"map": Map(city=city)}), [notice])


def _city_named_like(file: str) -> str:
    """The folder of "delft/drive.graphml", or the stem of "delft.graphml.gz"."""
    path = PureWindowsPath(file)  # it takes both kinds of slash
    stem = path.name.partition(".")[0]
    return (path.parent.name if stem == "drive" else stem) or "unnamed"

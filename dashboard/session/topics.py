"""The topics that a stored scenario uses."""

from coroute.model.scenario import FIELDS_ONLY, Scenario
from coroute.model.topics import Topic, topics_in_use


def used_topics(scenario: Scenario) -> set[Topic]:
    """A stored scenario sets every field, and comparing each with its default is far slower than this round trip."""
    given = scenario.model_dump(exclude_defaults=True, exclude={"locks"})
    return topics_in_use(Scenario.model_validate(given, context=FIELDS_ONLY))

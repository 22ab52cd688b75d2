from typing import get_args

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from coroute.model.topics import TOPICS, Topic, topic_of, topics_in_use
from tests.coroute.sketches import at, scenario


def test_every_topic_has_a_title_and_a_field():
    tagged = {
        topic_of(field) for model in (Scenario, Vehicle, Helper, Customer) for field in model.model_fields.values()
    }
    assert tagged - {None} == set(TOPICS) == set(get_args(Topic))


def test_a_plain_scenario_uses_no_topic_even_when_it_spells_out_the_defaults():
    assert topics_in_use(Scenario.model_validate(scenario().model_dump())) == set()


def test_topics_are_found_at_any_depth():
    shipment = {"id": "s", "pickup": at("a") | {"window": [0, 9], "late_cost_per_hour": 0}, "delivery": at("b")}
    day = scenario(shipments=[shipment], van={"max_reloads": None, "driver_walk": {"capacities": {"kg": 9}}})
    assert topics_in_use(day) == {"shipments", "windows", "reloads", "loads"}

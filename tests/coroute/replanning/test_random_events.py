import pytest

from tests.coroute.replanning.random_events import try_seed
from tests.coroute.solving.random_days import HANDING, TRAFFIC


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return tmp_path_factory.mktemp("towns")


@pytest.mark.parametrize("seed", [*range(18), *range(HANDING, HANDING + 9), *range(TRAFFIC, TRAFFIC + 9)])
def test_any_replan_passes_the_checker_and_keeps_the_past(seed, towns):
    try_seed(seed, towns)

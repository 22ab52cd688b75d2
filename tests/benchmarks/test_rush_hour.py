from benchmarks.probes.stress import late_arrivals
from coroute import samples


def test_planning_with_the_profile_has_fewer_late_arrivals_than_planning_without():
    scenario = samples.on_schematic(samples.load_sample("beijing-rush-hour"))
    with_profile, without = late_arrivals(scenario, iterations=300, seed=1)
    assert with_profile == 0 < without

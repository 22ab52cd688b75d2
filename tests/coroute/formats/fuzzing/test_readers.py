"""Whatever is done to a file, its reader answers with a result that can be used, or with an `InputError`."""

import gzip
import io
import json
import random
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from coroute import InputError, Scenario, check, solve
from coroute.formats import parse_scenario, read_plan, read_scenario, tables, to_json
from coroute.formats.profiles import profile_csv, read_profile
from coroute.model.traffic import RUSH_HOUR
from coroute.studies.cases.designs import design_of
from coroute.studies.cases.sweeps import read_axis
from coroute.studies.study import USUAL_EFFORT, Study
from tests.coroute.formats.fuzzing import damaged_days
from tests.coroute.formats.fuzzing.mutations import mutated_bytes
from tests.coroute.sketches import plan, route, scenario, scenario_fields, sortie
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, at, write_town

INSTANCES = {
    "vrplib": "NAME : a\nTYPE : VRPTW\nDIMENSION : 3\nVEHICLES : 2\nCAPACITY : 9\nEDGE_WEIGHT_TYPE : EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\nDEMAND_SECTION\n1 0\n2 4\n3 6\n"
    "TIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 5 50\nVEHICLES_DEPOT_SECTION\n1 1\n2 1\n"
    "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\nDEPOT_SECTION\n1\n-1\nEOF\n",
    "matrix": "TYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_FORMAT : LOWER_ROW\nEDGE_WEIGHT_SECTION\n3\n5 4\nEOF\n",
    "globe": "TYPE : TSP\nEDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 45.1 16\n2 45.2 16\n3 45 16.3\n",
    "solomon": "a\n\nVEHICLE\nNUMBER CAPACITY\n2 9\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE "
    "SERVICE TIME\n\n0 0 0 0 0 99 0\n1 3 0 4 0 50 1\n2 3 4 6 5 50 1\n",
    "li_lim": "2 9 1\n0 0 0 0 0 99 0 0 0\n1 3 0 4 0 50 1 0 2\n2 3 4 -4 5 50 1 1 0\n",
    "sartori": "NAME: a\nSIZE: 3\nROUTE-TIME: 99\nCAPACITY: 9\nNODES\n0 0 0 0 0 99 0 0 0\n1 3 0 4 0 50 1 0 2\n"
    "2 3 4 -4 5 50 1 1 0\nEDGES\n0 3 5\n3 0 4\n5 4 0\nEOF\n",
}

dice = st.integers(0, 2**32).map(random.Random)


def examples(count):
    checks = [HealthCheck.function_scoped_fixture, HealthCheck.too_slow]
    return settings(max_examples=count, derandomize=True, deadline=None, database=None, suppress_health_check=checks)


def assert_solves(day):
    assert check(day, solve(day, iterations=5, threads=1)).violations == []


def test_a_damaged_day_is_refused_or_else_solved_and_checked(tmp_path):
    days, outcomes = [damaged_days.sound_day(seed, tmp_path) for seed in range(6)], set()

    @examples(50)
    @given(st.integers(0, len(days) - 1), dice)
    def attempt(number, dice):
        outcomes.add(("scenario", damaged_days.solves_or_is_refused(*days[number], dice)))
        outcomes.add(("plan", damaged_days.checks_or_is_refused(*days[number], dice)))

    attempt()
    assert len(outcomes) == 4


@examples(80)
@given(dice, st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_damaged_json(dice, encoding):
    day, routes = scenario(a={"name": "北京"}), plan(route("depot a c depot", sortie("b", 1, 2)))
    with suppress(InputError):
        assert_solves(read_scenario(mutated_bytes(to_json(day).encode(encoding), dice), "day.json"))
    with suppress(InputError):
        assert check(day, read_plan(mutated_bytes(to_json(routes).encode(encoding), dice), "plan.json")).plan


@pytest.mark.parametrize("kind", INSTANCES)
def test_a_damaged_instance(kind):
    assert_solves(read_scenario(INSTANCES[kind].encode(), "day.txt"))

    @examples(60)
    @given(dice)
    def attempt(dice):
        with suppress(InputError):
            assert_solves(read_scenario(mutated_bytes(INSTANCES[kind].encode(), dice), "day.txt"))

    attempt()


def import_and_solve(content):
    empty = Scenario(map={"plane": True})
    table, target = tables.read_table(content, "orders"), tables.target_of(empty)
    orders = tables.read_orders(table, tables.guess_columns(table, target), target).orders
    day = tables.with_orders(empty, list(orders.values()), replace=True)
    assert_solves(read_scenario(to_json(tables.with_room(day) or day).encode(), "day.json"))


@examples(60)
@given(dice, st.sampled_from(list(tables.TEMPLATES)))
def test_a_damaged_table(dice, kind):
    with suppress(InputError):
        import_and_solve(mutated_bytes(tables.template_csv(scenario(), kind), dice))


@examples(40)
@given(dice)
def test_a_damaged_workbook(dice):
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(tables.template_xlsx(scenario()))) as source,
        zipfile.ZipFile(changed, "w") as target,
    ):
        victim = dice.choice(["sheet1.xml", "sheet1.xml", "workbook.xml", "styles.xml", "the archive"])
        for name in source.namelist():
            target.writestr(name, mutated_bytes(source.read(name), dice) if victim in name else source.read(name))
    with suppress(InputError):
        import_and_solve(mutated_bytes(changed.getvalue(), dice) if victim == "the archive" else changed.getvalue())


@examples(60)
@given(dice, st.sampled_from([profile_csv(RUSH_HOUR), "from;to;speed %\n7:00;9:00;50\n16;18,5;60\n"]))
def test_a_damaged_speed_profile(dice, text):
    try:
        profile = read_profile(mutated_bytes(text.encode(), dice), "speeds.csv")
    except InputError:
        return
    assert_solves(scenario(traffic={"profile": profile}))


@examples(60)
@given(dice)
def test_damaged_streets(tmp_path, dice):
    folder = tmp_path / str(dice.random())
    bent = [*ONE_WAY_BLOCK, (1, 3, {"via": [(90, 60)], "maxspeed": "['30', '50']"})]
    content = write_town(folder / "town.graphml", BLOCK_NODES, bent).read_bytes()
    content = mutated_bytes(gzip.compress(content, mtime=0) if dice.random() < 0.1 else content, dice)
    (folder / "town.graphml").write_bytes(content)
    depot, home = ({"lon": spot.x, "lat": spot.y} for spot in (at(0, 0), at(200, 50)))
    places = {"depots": [{"id": "depot", **depot}], "customers": [{"id": "a", "max_walk_m": 300, **home}]}
    day = parse_scenario(scenario_fields(map={"file": str(folder / "town.graphml")}, **places))
    with suppress(InputError):
        assert_solves(day)


@examples(60)
@given(
    dice, st.sampled_from(["vehicles.van.count=1,2", "customers.*.demand=50%,120%", "vehicles.van.carries.quad=0,2"])
)
def test_a_damaged_sweep(dice, setting):
    path, _, values = mutated_bytes(setting.encode(), dice).decode(errors="replace").partition("=")
    with suppress(InputError):
        study = Study(scenario=scenario(), effort=USUAL_EFFORT, axes=(read_axis(scenario(), path, values),))
        for case in design_of(study).cases:
            assert_solves(case.make())


@pytest.mark.parametrize("reader", [read_scenario, read_plan])
def test_a_newer_format_is_named_whatever_else_it_holds(reader):
    with pytest.raises(InputError, match="Format 2 comes from a newer version"):
        reader(json.dumps({"format": 2, "customers": [{}] * 3, "days": []}).encode(), "file.json")


def test_the_largest_amounts_in_a_table_get_a_fleet_that_can_be_saved():
    import_and_solve(b"x,y,load,service\n1,2,900000000000,1000000000000\n2,2,1,1\n")


def test_a_time_with_thousands_of_digits_is_named():
    with pytest.raises(InputError, match=r"row 2.*is not a time of day"):
        read_profile(b"from,speed\n" + b"9" * 5000 + b",1\n", "speeds.csv")


def test_the_smallest_load_can_be_split():
    assert_solves(scenario(van={"capacity": 5}, a={"demand": 5e-324, "splittable": True}))

import json
from pathlib import Path

import pytest

from coroute import InputError, check, load, load_plan, save
from coroute.formats import require_writable, to_json
from tests.coroute.sketches import plan, route, scenario, scenario_fields, sortie

NAMED = {"a": {"name": "北京 Črnomerec"}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_gives_the_same_scenario(tmp_path, encoding):
    text = json.dumps(scenario_fields(**NAMED), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    (tmp_path / "day.json").write_bytes(text.encode(encoding))
    assert load(tmp_path / "day.json") == scenario(**NAMED)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "the file is empty"),
        (b'{\n"name": "Caf\xe9"}', "line 2: the text is not in UTF-8"),
        (b'{\n"map": {"plane": true}\n"name": ""}', "line 3, column 1: this is not valid JSON"),
        (b'{"map": {"plane": true}, // mine\n}', "no comments"),
        (b'{"map": {"plane": true}', "ends too early"),
        (b'{"customers": [{"id": "a", "x": 1, "x": 2}]}', '"x" appears twice in the object with id "a"'),
        (rb'{"name": "Caf\ud83d"}', "half a character"),
        ('{"name": "北'.encode()[:-1], "ends too early"),
        (rb'{"map": {"file": "a\u0000"}}', "null character"),
        (b"[1, 2]", "must be an object"),
        (b'{"routes": []}', "This is a plan"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_named_with_its_cause(tmp_path, content, words):
    (tmp_path / "day.json").write_bytes(content)
    with pytest.raises(InputError, match=r"day\.json") as caught:
        load(tmp_path / "day.json")
    assert words in str(caught.value)


def test_a_missing_file_a_folder_and_a_table_are_told_apart(tmp_path):
    (tmp_path / "orders.csv").write_text("id,lat,lon\n")
    for name, words in (("none.json", "no such file"), ("", "cannot read"), ("orders.csv", "coroute import")):
        with pytest.raises(InputError, match=words):
            load(tmp_path / name)


def test_null_and_omitted_stay_different_when_saved(tmp_path):
    for day in (scenario(), scenario(van={"end": None}, a={"max_walk_m": None, "window": ["09:00", 600.25]})):
        save(day, tmp_path / "day.json")
        assert load(tmp_path / "day.json") == day
    data = json.loads((tmp_path / "day.json").read_text())
    assert (data["format"], data["vehicles"][0]["end"]) == (1, None)
    assert data["customers"][0] == {"id": "a", "x": 3, "y": 0, "window": ["09:00", 600.25], "max_walk_m": None}


def test_a_saved_plan_shows_zeros_and_no_nulls(tmp_path):
    checked = check(scenario(), plan(route("depot a c depot", sortie("b", 1, 2)))).plan
    save(checked, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json") == checked
    data = json.loads(to_json(checked))
    assert (data["kpis"]["lost_prizes"], data["kpis"]["driver_walk_km"], data["unserved"]) == (0, 0, [])
    start = {"x": 0, "y": 0, "name": "depot", "arrive": 0, "depart": 0, "visits": [], "pauses": []}
    assert data["routes"][0]["stops"][0] == start
    assert "null" not in to_json(checked)


def test_a_street_file_is_found_beside_its_scenario(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    (tmp_path / "work" / "day.json").write_text('{"map": {"file": "streets/town.graphml"}}')
    monkeypatch.chdir(tmp_path)
    day = load("work/day.json")
    assert Path(day.map.file) == tmp_path / "work" / "streets" / "town.graphml"
    save(day, "copy.json")
    assert json.loads(Path("copy.json").read_text())["map"] == {"file": "work/streets/town.graphml"}


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    (tmp_path / "day.json").write_text("old")
    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(InputError, match="the disk is full"):
        save(scenario(), tmp_path / "day.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("day.json", "old")]


def test_saving_follows_a_link_and_keeps_permissions(tmp_path):
    (tmp_path / "real.json").touch(mode=0o600)
    (tmp_path / "link.json").symlink_to("real.json")
    save(scenario(), tmp_path / "link.json")
    assert load(tmp_path / "real.json") == scenario()
    assert (tmp_path / "real.json").stat().st_mode & 0o777 == 0o600


def test_a_place_that_cannot_be_written_is_found_beforehand(tmp_path):
    require_writable(tmp_path / "plan.json")
    assert list(tmp_path.iterdir()) == []
    for path, words in ((tmp_path, "a folder"), (tmp_path / "no" / "plan.json", "there is no folder")):
        with pytest.raises(InputError, match=words):
            require_writable(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_plan_from_windows_reads_like_any_other(tmp_path, encoding):
    routes = plan(route("depot a b c depot"))
    (tmp_path / "plan.json").write_bytes(to_json(routes).replace("\n", "\r\n").encode(encoding))
    assert load_plan(tmp_path / "plan.json") == routes


def test_a_plan_whose_figures_outgrow_any_one_amount_reads_back(tmp_path):
    checked = check(scenario(van={"cost_per_km": 1e12}), plan(route("depot a b c depot"))).plan
    save(checked, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json").kpis.total_cost == 14e12

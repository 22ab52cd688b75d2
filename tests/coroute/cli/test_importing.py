import json
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest

import coroute
from coroute.cli import main

GOOD = "id,name,lat,lon,qty,weight\n01,Ann,40.75,-73.98,1,30\n02,Bo,40.76,-73.98,2,400\n03,Cy,40.755,-73.981,3,5\n"


@pytest.fixture
def run_import(tmp_path, monkeypatch, capsys):
    """Returns the exit status, what was printed, and the scenario if one was written."""

    def run(content, *flags, city="manhattan-schematic"):
        table, out = tmp_path / "orders.csv", tmp_path / "day.json"
        table.write_text(content, encoding="utf-8")
        monkeypatch.setattr(sys, "argv", ["coroute", "import", str(table), "--city", city, "--out", str(out), *flags])
        with pytest.raises(SystemExit) as stopped:
            main()
        return stopped.value.code, capsys.readouterr(), coroute.load(out) if out.exists() else None

    return run


def test_a_named_city_needs_no_download_and_unused_columns_are_named(run_import, monkeypatch):
    monkeypatch.delenv("COROUTE_MAPS", raising=False)
    status, printed, scenario = run_import(GOOD.replace("weight", "phone"), city="manhattan")
    assert (status, scenario.map.city, [each.id for each in scenario.customers]) == (0, "manhattan", ["01", "02", "03"])
    assert "Not used: phone" in printed.out
    assert (scenario.depots[0].lat, scenario.depots[0].lon) == (40.755, -73.981)


def test_the_default_fleet_serves_heavy_loads_and_early_late_and_clashing_windows(run_import):
    windows = ["05:00-05:30", "22:00-23:00", *["09:00-09:05"] * 6, *[""] * 12]
    rows = (f"{40.74 + n * 0.001},{-73.99 + n % 3 * 0.003},{900 * (n % 4)},10,{each}" for n, each in enumerate(windows))
    _, _, scenario = run_import("lat,lon,kg,service,window\n" + "\n".join(rows))
    report = coroute.check(scenario, coroute.solve(scenario, iterations=200, threads=1))
    assert (report.ok, report.kpis.served) == (True, 20)


def test_bad_rows_write_nothing_unless_the_planner_takes_the_rest(run_import):
    untidy = GOOD + "04,Di,-73.98,40.75,1,1\n01,Ed,40.75,-73.98,1,1\n"
    status, printed, scenario = run_import(untidy)
    assert (status, scenario) == (2, None)
    assert all(words in printed.err for words in ("row 5, column lat and lon", "row 6, column id", "--skip-bad-rows"))
    status, printed, scenario = run_import(untidy, "--skip-bad-rows")
    assert (status, len(scenario.customers)) == (0, 3)
    assert "row 5" in printed.err


def test_a_guess_can_be_corrected(run_import):
    _, _, scenario = run_import(GOOD, "--column", "Weight=demand", "--column", "B=none")
    assert [(each.demand, each.name) for each in scenario.customers] == [(30, ""), (400, ""), (5, "")]


@pytest.mark.parametrize(
    ("flags", "city", "cause"),
    [
        ([], "manhatan", 'Did you mean "manhattan"'),
        ([], "zagreb", "They lie in Manhattan"),
        (["--column", "size=demand"], "manhattan", "names no column"),
        (["--column", "qty=mass"], "manhattan", "not a meaning"),
        (["--encoding", "klingon"], "manhattan", "not an encoding"),
    ],
)
def test_a_bad_flag_exits_2_with_its_cause(run_import, flags, city, cause):
    status, printed, scenario = run_import(GOOD, *flags, city=city)
    assert (status, scenario) == (2, None)
    assert cause in printed.err


@pytest.fixture
def asked(monkeypatch, tmp_path):
    """The addresses that a stand-in for Nominatim, on loopback, has been asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.extend(parse_qs(urlsplit(self.path).query)["q"])
            self.send_response(200)
            self.end_headers()
            self.wfile.write(json.dumps([{"display_name": "A tower", "lat": "40.7484", "lon": "-73.9857"}]).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        monkeypatch.setenv("COROUTE_NOMINATIM_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.delenv("COROUTE_OFFLINE")
        yield asked
        server.shutdown()


def test_a_corner_is_found_offline_and_a_house_only_online_when_asked(run_import, asked):
    table = 'name,address\nAnn,5th Ave & W 42nd St\nBo,"350 5th Ave, New York"\n'
    status, printed, _ = run_import(table)
    assert (status, asked) == (2, [])
    assert "row 3, column address" in printed.err
    status, printed, scenario = run_import(table, "--look-up")
    assert (status, asked) == (0, ["350 5th Ave, New York"])
    corner, house = scenario.customers
    assert (corner.lat, corner.lon) == pytest.approx((40.7535, -73.9809), abs=0.002)
    assert (house.lat, house.lon) == (40.7484, -73.9857)
    assert "is placed at A tower" in printed.err


def test_the_default_fleet_meets_every_rule_of_the_orders(run_import):
    status, printed, scenario = run_import(
        "pickup lat,pickup lon,pickup window,lat,lon,qty,weight,returns,skills,ready at,window,window 2,max ride\n"
        ",,,40.75,-73.98,1,900,300,crane,19:00,,,\n"
        ",,,40.76,-73.98,2,5,,cold;Crane,,6:00-6:30,21:00-22:00,\n"
        "40.74,-73.99,5:00-5:10,40.76,-73.97,150,70000,,,,,,40\n"
    )
    assert (status, "Wrote 2 customers and 1 shipment" in printed.out) == (0, True)
    assert scenario.vehicles[0].skills == ["cold", "crane"]
    report = coroute.check(scenario, coroute.solve(scenario, iterations=200, threads=1))
    assert (report.ok, report.kpis.served) == (True, 3)

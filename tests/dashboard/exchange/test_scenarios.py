"""An upload chooses neither a file to read nor an address to contact."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from coroute import InputError, cities, load, solve
from coroute.model.places import Map
from dashboard.exchange import read_upload
from tests.coroute.sketches import scenario, scenario_fields
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town


def uploaded(**where):
    return read_upload(json.dumps({"map": where}).encode(), "day.json")


@pytest.fixture
def private_streets(tmp_path, monkeypatch):
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path / "home"))
    (tmp_path / "home" / "maps").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    return write_town(tmp_path / "private" / "drive.graphml", BLOCK_NODES, ONE_WAY_BLOCK)


def test_a_street_file_is_not_followed_although_the_command_line_follows_it(private_streets, tmp_path):
    for file in (private_streets, private_streets.parent, "private/drive.graphml", r"..\private.graphml.gz"):
        day, notices = uploaded(file=str(file))
        assert (day.map, cities.is_available(day.map)) == (Map(city="private"), False)
        assert "cannot name a street file" in notices[0]
    (tmp_path / "day.json").write_text(json.dumps({"map": {"file": "private/drive.graphml"}}))
    assert cities.is_available(load(tmp_path / "day.json").map)


@pytest.mark.parametrize("field", ["city", "place"])
def test_a_name_does_not_lead_out_of_the_folder_of_maps(private_streets, field):
    for name in (str(private_streets.parent), "../../private", "..", "\x00"):
        assert not cities.is_available(uploaded(**{field: name}).scenario.map)


@pytest.mark.parametrize("crs", ["+init={}:1", "+proj=longlat +nadgrids={}", "+proj=longlat +init={}:1"])
def test_a_coordinate_system_cannot_name_a_file(private_streets, tmp_path, crs):
    (tmp_path / "systems").write_text("<1> +proj=longlat +datum=WGS84 <>\n")
    private_streets.write_text(private_streets.read_text().replace("epsg:4326", crs.format(tmp_path / "systems")))
    with pytest.raises(InputError, match="refers to another file"):
        cities.add_city("town", private_streets)


@pytest.fixture
def listen():
    servers = []

    def start():
        paths = []

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                paths.append(self.path)
                self.send_response(200)
                self.end_headers()
                self.wfile.write(b"[]")

            def log_message(self, *_):
                pass

        servers.append(HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=servers[-1].serve_forever, args=(0.01,), daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}", paths

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_an_address_as_a_place_is_only_a_question_to_the_configured_server(listen, monkeypatch, tmp_path):
    (configured, asked), (chosen, contacted) = listen(), listen()
    monkeypatch.delenv("COROUTE_OFFLINE")
    for name, value in (("HOME", str(tmp_path)), ("NOMINATIM_URL", configured), ("OVERPASS_URL", configured)):
        monkeypatch.setenv(f"COROUTE_{name}", value)
    for field in ("place", "city", "file"):
        with pytest.raises(InputError):
            solve(uploaded(**{field: f"{chosen}/drive.graphml"}).scenario, iterations=1)
    assert contacted == []
    assert [path.partition("?")[0] for path in asked] == ["/search"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_an_upload_from_windows_reads_like_any_other(encoding):
    content = json.dumps(scenario_fields(a={"name": "北京"}), ensure_ascii=False).encode(encoding)
    assert read_upload(content, "Monday.json") == (scenario(a={"name": "北京"}, name="Monday"), [])

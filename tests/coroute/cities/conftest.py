"""A stand-in for Overpass and Nominatim on loopback."""

import json
import queue
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote_plus

import pytest

# A 3 by 3 grid of junctions a thousandth of a degree apart, and four more nodes around a pond.
NODES = [{"type": "node", "id": 1 + n, "lon": 16 + n % 3 / 1000, "lat": 45 + n // 3 / 1000} for n in range(9)]
POND = [
    {"type": "node", "id": 21 + n, "lon": 16.0002 + east, "lat": 45.0002 + north}
    for n, (east, north) in enumerate([(0, 0), (0.0006, 0), (0.0006, 0.0006), (0, 0.0006)])
]
LINES = [[1, 2, 3], [4, 5, 6], [7, 8, 9], [1, 4, 7], [2, 5, 8], [3, 6, 9]]
OUTLINE = [[15.99, 44.99], [16.01, 44.99], [16.01, 45.01], [15.99, 45.01], [15.99, 44.99]]
PLACE = {
    "display_name": "Gridville",
    "lon": "16.001",
    "lat": "45.001",
    "importance": 1,
    "boundingbox": ["44.99", "45.01", "15.99", "16.01"],
    "geojson": {"type": "Polygon", "coordinates": [OUTLINE]},
}


def way(number, nodes, **tags):
    return {"type": "way", "id": number, "nodes": nodes, "tags": tags}


def good_answer(request):
    if "/search" in request:
        return [PLACE]
    if "natural" in request:
        return {"elements": [*POND, way(50, [21, 22, 23, 24, 21], natural="water")]}
    if "leisure" in request or '"highway"="cycleway"' in request:
        return {"elements": []}
    ways = [way(number, nodes, highway="residential", name=f"Road {number}") for number, nodes in enumerate(LINES)]
    paths = [way(40, [5, 9], highway="footway")] if '"foot"' in request else []
    return {"elements": NODES + ways + paths}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        request = unquote_plus(f"{self.path} {body}")
        self.server.requests.append((request, self.headers["User-Agent"]))
        answer = self.server.answer(request, good_answer(request))
        if answer is None:
            self.server.unanswered.put(self.connection)
            self.server.closing.wait()
            return
        data = answer if isinstance(answer, bytes) else json.dumps(answer).encode()
        self.send_response(answer if isinstance(answer, int) else 200)
        self.send_header("Retry-After", "0")
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data)

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("COROUTE_MAPS", raising=False)
    return tmp_path / "home"


@pytest.fixture
def osm(home, monkeypatch):
    """Set `answer(request, good)` to return JSON, bytes, an HTTP status, or None for silence."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.closing, server.answer = [], threading.Event(), lambda request, good: good
        server.unanswered = queue.SimpleQueue()
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        for name in ("COROUTE_OVERPASS_URL", "COROUTE_NOMINATIM_URL"):
            monkeypatch.setenv(name, f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("COROUTE_OFFLINE", raising=False)
        yield server
        server.closing.set()
        server.shutdown()

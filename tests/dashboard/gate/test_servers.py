"""The real `coroute` command on loopback: as it comes, with a password, and with an OIDC login."""

import hashlib
import socket
import threading
from contextlib import contextmanager

import httpx2
import pytest
from playwright.sync_api import expect
from starlette.applications import Starlette
from starlette.testclient import TestClient
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from benchmarks.dashboard_page import Planner, Server
from coroute.cli.access import Access
from dashboard.gate import guards
from tests.coroute.sketches import scenario
from tests.dashboard.gate.provider import Provider

PASSWORD = "Črnomerec & 北京+1"
REQUESTS = [
    ("GET", "/coroute/shelf/digest"),
    ("GET", "/coroute/best/scenario"),
    ("GET", "/coroute/progress/scenario"),
    ("GET", "/coroute/playback/page"),
    ("GET", "/coroute/map/view.js"),
    ("GET", "/media/plan.xlsx"),
    ("PUT", "/_stcore/upload_file/session/file"),
    ("GET", "/_stcore/metrics"),
    ("GET", "/a/route/of/the/future"),
]
LOOSE_CONFIG = """
[browser]
gatherUsageStats = true
[server]
address = "127.0.0.2"
enableCORS = false
[theme]
primaryColor = "#FF0000"
"""


def started(folder, files=(), **environment):
    (folder / ".streamlit").mkdir()
    for name, text in dict(files).items():
        (folder / ".streamlit" / name).write_text(text)
    server = Server(folder, environment)
    yield server
    server.stop()


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    yield from started(tmp_path_factory.mktemp("plain"), {"config.toml": LOOSE_CONFIG})


@pytest.fixture(scope="module")
def with_password(tmp_path_factory):
    yield from started(tmp_path_factory.mktemp("password"), COROUTE_PASSWORD=PASSWORD)


@pytest.fixture(scope="module")
def provider():
    with Provider() as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture(scope="module")
def with_login(tmp_path_factory, provider):
    files = {"secrets.toml": provider.secrets()}
    yield from started(tmp_path_factory.mktemp("oidc"), files, COROUTE_USERS="Ana@example.com, @team.example")


def visitor(server, **headers):
    return httpx2.Client(base_url=server.url, headers=headers, follow_redirects=True, trust_env=False, timeout=60)


@contextmanager
def stream(server, cookies=(), host="127.0.0.1", origin=None):
    """The page's websocket. `host` is only what the request calls the server."""
    address = f"{host}:{server.port}"
    cookie = {"Cookie": "; ".join(f"{name}={value}" for name, value in dict(cookies).items())}
    with (
        socket.create_connection(("127.0.0.1", server.port)) as line,
        connect(
            f"ws://{address}/_stcore/stream",
            sock=line,
            origin=origin or f"http://{address}",
            additional_headers=cookie,
            open_timeout=60,
        ) as opened,
    ):
        yield opened


def streams(server, **options):
    try:
        with stream(server, **options):
            return True
    except InvalidStatus:
        return False


def is_shut_out(server, client):
    refused = {client.request(method, path).status_code for method, path in REQUESTS} == {401}
    return refused and not streams(server, cookies=client.cookies)


def is_let_in(server, client):
    return client.get("/coroute/playback/page").status_code == 200 and streams(server, cookies=client.cookies)


def test_the_working_folders_config_changes_neither_address_nor_statistics_nor_theme(plain):
    with stream(plain) as opened:
        opened.send(BackMsg(rerun_script={}).SerializeToString())
        session = next(message for data in opened if (message := ForwardMsg.FromString(data)).HasField("new_session"))
    assert not session.new_session.config.gather_usage_stats
    assert session.new_session.custom_theme.primary_color == "#0B6B63"
    assert "access-control-allow-origin" not in visitor(plain).get("/_stcore/health").headers


@pytest.mark.parametrize(
    ("host", "served"), [("localhost", True), ("[::1]", True), ("day.localhost", True), ("127.0.0.1.example", False)]
)
def test_without_a_sign_in_only_loopback_names_are_served(plain, host, served):
    answer = visitor(plain, Host=f"{host}:{plain.port}").get("/coroute/playback/page")
    assert (answer.status_code, "--proxy-signs-in" in answer.text) == ((200, False) if served else (403, True))
    assert streams(plain, host=host) == served


@pytest.mark.parametrize("origin", ["https://elsewhere.example", "http://127.0.0.1:1", "null"])
def test_a_page_from_elsewhere_is_refused(plain, origin):
    assert visitor(plain, Origin=origin).get("/coroute/playback/page").status_code == 403
    assert not streams(plain, origin=origin)


def test_a_proxy_that_signs_in_may_use_any_name():
    def status(access):
        return TestClient(Starlette(middleware=guards(access, 8501)), "http://planning.example").get("/").status_code

    assert (status(Access()), status(Access(proxy_signs_in=True))) == (403, 404)


def test_the_password_opens_every_route_until_signing_out(with_password):
    client = visitor(with_password)
    assert client.get("/_stcore/health").text == "ok"
    assert "That is not the password" in client.post("/", data={"password": "a wrong one"}).text
    assert is_shut_out(with_password, client)
    answer = client.post("/?scenario=monday", data={"password": PASSWORD})
    assert (answer.status_code, answer.url.query) == (200, b"scenario=monday")
    assert is_let_in(with_password, client)
    assert 'type="password"' in client.get("/coroute/sign-out").text
    assert is_shut_out(with_password, client)


def test_behind_https_the_cookie_is_for_https_only(with_password):
    client = visitor(with_password, Host="planning.example", Origin="https://planning.example")
    cookie = client.post("/", data={"password": PASSWORD}, follow_redirects=False).headers["set-cookie"]
    assert {"HttpOnly", "Secure", "SameSite=lax"} <= set(cookie.split("; "))


def test_after_five_misses_not_even_the_right_password_is_looked_at(tmp_path, monkeypatch):
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path))
    client = TestClient(Starlette(middleware=guards(Access(PASSWORD), 8501)), follow_redirects=False)
    guesses = ["", "wrong", PASSWORD.lower(), PASSWORD[:-1], PASSWORD + "x" * 10_000, PASSWORD]
    answers = [client.post("/", data={"password": guess}) for guess in guesses]
    assert [answer.status_code for answer in answers] == [401] * 5 + [429]
    assert "Too many wrong passwords" in answers[-1].text
    assert not client.cookies


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "ana@Example.com", "email_verified": True},
        # So many groups that Streamlit cuts its cookie into pieces.
        {"email": "ben@team.example", "groups": [hashlib.sha256(bytes([n])).hexdigest() for n in range(90)]},
    ],
)
def test_the_login_opens_every_route_until_signing_out(with_login, provider, claims):
    client, provider.claims = visitor(with_login), claims
    assert 'href="/coroute/sign-in/default?scenario=monday"' in client.get("/?scenario=monday").text
    assert is_shut_out(with_login, client)
    answer = client.get("/coroute/sign-in/default?scenario=monday")
    assert (answer.status_code, answer.url.query) == (200, b"scenario=monday")
    assert is_let_in(with_login, client)
    assert client.get("/coroute/sign-out").status_code == 401
    assert is_shut_out(with_login, client)


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "ben@example.com"},
        {"email": "<b>@otherteam.example"},
        {"email": "ana@example.com", "email_verified": False},
        {},
    ],
)
def test_an_account_that_is_not_listed_is_told_so(with_login, provider, claims):
    client, provider.claims = visitor(with_login), claims
    answer = client.get("/coroute/sign-in/default")
    assert (answer.status_code, "may not use this workspace" in answer.text, "<b>" in answer.text) == (403, True, False)
    assert is_shut_out(with_login, client)


def test_a_cookie_that_the_login_did_not_sign_opens_nothing(with_login):
    client = visitor(with_login)
    client.cookies["_streamlit_user"] = "made.up.value"
    assert is_shut_out(with_login, client)


@pytest.mark.browser
def test_a_planner_signs_in_follows_their_link_refreshes_and_signs_out(with_password, chromium):
    wanted = with_password.workspace.create(scenario()).id
    planner = Planner(chromium, with_password)
    planner.page.goto(f"{with_password.url}/?scenario={wanted}")
    planner.fill("Password", PASSWORD)
    expect(planner.page.get_by_label("Password")).to_be_hidden()
    planner.page.reload()
    expect(planner.canvas).to_be_visible()
    assert planner.document.id == wanted
    planner.page.get_by_role("link", name="Sign out").click()
    expect(planner.page.get_by_label("Password")).to_be_visible()
    assert planner.outside == []
    planner.context.close()

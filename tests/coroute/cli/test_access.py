import socket
import subprocess
import sys

import pytest

from coroute.cli import main
from coroute.cli.access import read_access
from coroute.errors import InputError

SHARED = 'redirect_uri = "http://127.0.0.1:8501/oauth2callback"\ncookie_secret = "sixteen characters"\n'
PROVIDER = 'client_id = "id"\nclient_secret = "secret"\nserver_metadata_url = "http://127.0.0.1/metadata"\n'


@pytest.fixture(autouse=True)
def secrets(tmp_path, monkeypatch):
    """The secrets file of an empty working folder. The home folder is empty too, and nothing can listen."""
    for name in ("work", "home"):
        (tmp_path / name / ".streamlit").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "work")
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.delattr(socket, "create_server")
    monkeypatch.delattr(subprocess, "Popen")
    return tmp_path / "work" / ".streamlit" / "secrets.toml"


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.7", "planning.example", "localhost.example"])
def test_another_host_without_a_sign_in_is_refused_before_anything_listens(host, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["coroute", "--host", host])
    with pytest.raises(SystemExit) as ended:
        main()
    errors = capsys.readouterr().err
    assert ended.value.code == 2
    assert all(way in errors for way in ("COROUTE_PASSWORD", "secrets.toml", "--proxy-signs-in"))


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2", "::1", "LocalHost"])
def test_loopback_needs_no_sign_in(host):
    assert not read_access(host, proxy_signs_in=False).signs_in


def test_a_proxy_a_password_or_a_login_each_allow_another_host(secrets, monkeypatch):
    assert read_access("0.0.0.0", proxy_signs_in=True).proxy_signs_in
    monkeypatch.setenv("COROUTE_PASSWORD", "long enough")
    assert read_access("0.0.0.0", proxy_signs_in=False).password == "long enough"
    monkeypatch.delenv("COROUTE_PASSWORD")
    secrets.write_text(f"[auth]\n{SHARED}{PROVIDER}[auth.client_kwargs]\n[auth.google]\n{PROVIDER}")
    assert read_access("0.0.0.0", proxy_signs_in=False).oidc.providers == ("default", "google")


def test_the_login_may_be_set_up_in_the_home_folder(secrets, tmp_path):
    secrets.write_text('database = "of another app"')
    at_home = tmp_path / "home" / ".streamlit" / "secrets.toml"
    at_home.write_text(f"[auth]\n{SHARED}[auth.google]\n{PROVIDER}")
    oidc = read_access("127.0.0.1", proxy_signs_in=False).oidc
    assert (oidc.file, oidc.providers) == (at_home, ("google",))


@pytest.mark.parametrize(
    ("text", "environment", "cause"),
    [
        ("", {"COROUTE_PASSWORD": "short"}, "at least 8 characters"),
        ("", {"COROUTE_PASSWORD": " " * 8}, "at least 8 characters"),
        ("", {"COROUTE_USERS": "ana@example.com"}, r"has an \[auth\] section"),
        ("[auth", {}, "cannot be read"),
        ("auth = 1", {}, "add redirect_uri, cookie_secret"),
        (f"[auth]\n{SHARED}", {}, "add client_id, client_secret, server_metadata_url"),
        (f"[auth]\n{SHARED}[auth.google]\nclient_id = 'id'", {}, "google: add client_secret"),
        (f"[auth]\n{SHARED}[auth.our_own]\n{PROVIDER}", {}, "underscore"),
        (f"[auth]\n{SHARED.replace('sixteen characters', 'xxx')}{PROVIDER}", {}, "16 random characters"),
        (f"[auth]\n{SHARED.replace('oauth2callback', '')}{PROVIDER}", {}, "followed by /oauth2callback"),
        (f"[auth]\n{SHARED}{PROVIDER}", {"COROUTE_USERS": "example.com"}, "must list e-mail addresses"),
        (f"[auth]\n{SHARED}{PROVIDER}", {"COROUTE_USERS": ","}, "must list e-mail addresses"),
    ],
)
def test_a_sign_in_that_is_set_up_in_part_is_an_error_on_loopback_too(text, environment, cause, secrets, monkeypatch):
    secrets.write_text(text)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=cause):
        read_access("127.0.0.1", proxy_signs_in=False)


def test_a_login_without_its_extra_says_what_to_install(secrets, monkeypatch):
    secrets.write_text(f"[auth]\n{SHARED}{PROVIDER}")
    monkeypatch.setitem(sys.modules, "authlib", None)
    with pytest.raises(InputError, match=r"\[oidc\]"):
        read_access("127.0.0.1", proxy_signs_in=False)

import time

import pytest

from dashboard.gate.password import Password

RIGHT = "Črnomerec 北京"
DAY_S = 86_400


@pytest.fixture
def clock(monkeypatch):
    now = [1_000_000.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(time, "time", lambda: now[0])
    return now


@pytest.fixture
def key(tmp_path):
    return tmp_path / "home" / "sign-in.key"


def test_a_ticket_outlives_a_restart_but_not_a_new_password_or_its_term(key, clock):
    ticket = Password(RIGHT, key).ticket_for(RIGHT, "ana")
    assert Password(RIGHT, key).honours(ticket, DAY_S)
    assert not Password("another password", key).honours(ticket, DAY_S)
    assert not any(Password(RIGHT, key).honours(other, DAY_S) for other in ("", "é", "a.b.c", "x" + ticket))
    clock[0] += DAY_S + 1
    assert not Password(RIGHT, key).honours(ticket, DAY_S)


def test_a_damaged_key_is_replaced(key):
    old = Password(RIGHT, key).ticket_for(RIGHT, "ana")
    key.write_bytes(b"")
    new = Password(RIGHT, key).ticket_for(RIGHT, "ana")
    assert [Password(RIGHT, key).honours(ticket, DAY_S) for ticket in (old, new)] == [False, True]


def test_signing_in_works_where_no_key_can_be_kept(key):
    key.mkdir(parents=True)
    password = Password(RIGHT, key)
    assert password.honours(password.ticket_for(RIGHT, "ana"), DAY_S)


def test_five_misses_hold_one_client_up_until_the_first_is_a_minute_old(key, clock):
    password = Password(RIGHT, key)
    for _ in range(5):
        assert password.wait_s("ana") == 0
        assert password.ticket_for(RIGHT[:-1], "ana") is None
        clock[0] += 2
    assert (password.wait_s("ana"), password.wait_s("ben")) == (50, 0)
    clock[0] += 50
    assert password.wait_s("ana") == 0


def test_thirty_misses_from_anywhere_hold_everyone_up(key, clock):
    password = Password(RIGHT, key)
    for client in range(30):
        assert password.wait_s("ana") == 0
        password.ticket_for("wrong", str(client))
    assert password.wait_s("ana") == 60

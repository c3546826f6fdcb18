"""Connections that go silent or land on a standby, while the address stays the same."""

import time
from contextlib import closing

import pytest
import requests
from harness import refusal_to_start, wait_for
from ledger import UNLIMITED, Ledger
from postgres import Postgres
from relay import Relay


@pytest.fixture
def relay(postgres, on_postgres):
    with closing(Relay(postgres.port)) as running:
        url = on_postgres["KEYWARD_DATABASE_URL"]
        on_postgres["KEYWARD_DATABASE_URL"] = url.replace(f":{postgres.port}", f":{running.port}")
        yield running


@pytest.fixture
def standby(postgres):
    made = []
    yield lambda: made.append(Postgres(standby_of=postgres)) or made[0]
    made[0].remove()


def is_ready(node):
    return requests.get(f"{node.url}/health/ready").ok


def wait_until_replayed(postgres, follower):
    written = postgres.sql("select pg_current_wal_lsn()")
    replayed = f"select pg_last_wal_replay_lsn() >= '{written}'"
    wait_for(lambda: follower.sql(replayed) == "t", "the standby")


def test_a_busy_node_leaves_connections_that_went_silent(start, on_postgres, relay, note):
    ledger = Ledger(start(**on_postgres).app(**UNLIMITED))
    with ledger.writing(clients=20):
        wait_for(lambda: len(relay.sockets) > 2 * 16, "a full pool")
        relay.go_silent()
        started = time.monotonic()
        ledger.wait_for_refusal()
        ledger.wait_for_progress()
        recovered = time.monotonic() - started
    ledger.check()
    note(f"20 clients, writing again after {recovered:.1f} s")


def test_a_node_on_a_standby_is_not_ready_until_it_is_promoted(
    start, postgres, on_postgres, relay, standby
):
    app = (node := start(**on_postgres)).app()
    user = app.register()
    follower = standby()
    relay.target_port = follower.port
    postgres.crash()
    assert not is_ready(node)
    assert app.request("POST", "/v1/users", username="early").status_code == 503
    assert "read-only" in refusal_to_start(node.env)

    follower.control("promote")
    assert is_ready(node)
    app.post("refresh", refresh_token=user["refresh_token"])


def test_connections_that_turn_read_only_are_dropped(start, postgres, on_postgres):
    app = (node := start(**on_postgres)).app()
    app.register()
    for value, is_writable in (("on", False), ("off", True)):
        postgres.sql(f"alter system set default_transaction_read_only = {value}")
        postgres.sql("select pg_reload_conf()")
        wait_for(lambda wanted=is_writable: is_ready(node) == wanted, "the node to notice")
        assert app.request("POST", "/v1/users", username=value).ok == is_writable


def test_of_several_hosts_the_one_that_takes_writes_is_used(start, postgres, on_postgres, standby):
    follower = standby()
    hosts = f":{follower.port},127.0.0.1:{postgres.port}"
    url = on_postgres["KEYWARD_DATABASE_URL"].replace(f":{postgres.port}", hosts)
    app = (node := start(**on_postgres | {"KEYWARD_DATABASE_URL": url})).app()
    user = app.register()
    wait_until_replayed(postgres, follower)
    postgres.crash()
    follower.control("promote")
    wait_for(lambda: is_ready(node), "the other host")
    app.post("refresh", refresh_token=user["refresh_token"])


def test_a_silent_host_is_left_even_if_the_url_waits_longer_than_a_request(
    start, postgres, on_postgres, standby
):
    follower = standby()
    hosts = f":{postgres.port},127.0.0.1:{follower.port}"
    url = on_postgres["KEYWARD_DATABASE_URL"].replace(f":{postgres.port}", hosts)
    node = start(**on_postgres | {"KEYWARD_DATABASE_URL": f"{url}?connect_timeout=7"})
    wait_until_replayed(postgres, follower)
    thaw = postgres.freeze()
    try:
        follower.control("promote")
        wait_for(lambda: is_ready(node), "the other host")
    finally:
        thaw()

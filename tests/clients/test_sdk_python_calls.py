"""The Python SDK's methods, lists and connections."""

import asyncio
import base64
import gzip
import re
import sys
from datetime import UTC, datetime, timedelta

import httpx
import pytest
import yaml
from harness import PASSWORD, ROOT, Server, wait_for
from keyward import UNSET, AsyncKeyward, Keyward, KeywardError, unwrap
from keyward.generated.api.account import get_me
from keyward.generated.api.users import revoke_user_sessions
from python_sdk import relay_to

PIXEL = (
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJ"  # a PNG
    "AAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server"))
    yield running
    running.stop()


@pytest.fixture(scope="module")
def operator(server):
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    return Keyward(server.url, token=server.run("operator", "token", "owner@example.com").strip())


@pytest.fixture
def app(server):
    return server.app()


@pytest.fixture
def relay(server):
    with relay_to(server) as running:
        yield running


@pytest.fixture
def keyward(app, relay):
    with Keyward(relay.url, app.key, app.secret) as client:
        yield client


def test_every_operation_has_a_method_and_every_cursor_an_iterator():
    contract = yaml.load((ROOT / "openapi/keyward.yaml").read_bytes(), yaml.CSafeLoader)
    operations = [one for path in contract["paths"].values() for one in path.values()]
    assert len(operations) > 200
    for operation in operations:
        name = re.sub("([A-Z])", r"_\1", operation["operationId"]).lower()
        is_paged = "cursor" in str(operation.get("parameters")).lower()
        for client in (Keyward, AsyncKeyward):
            assert getattr(client, name).__doc__.startswith(operation["summary"])
            assert hasattr(client, f"iter_{name.removeprefix('list_')}") == is_paged, name


def test_none_clears_and_what_is_left_out_stays(keyward):
    metadata = {"plan": {"seats": [1, None]}}
    user = keyward.create_user(username="zoë", name="Zoë", locale="de", metadata=metadata).user
    user = keyward.update_user(id=str(user.id), name=None, locale=UNSET, status="disabled").user
    assert (user.name, user.locale, user.status) == (None, "de", "disabled")
    copy = keyward.create_user(username="copy", metadata=user.metadata).user
    assert copy.metadata.to_dict() == metadata


def test_nested_objects_times_and_headers_arrive(app, keyward, operator):
    changed = operator.update_application(id=app.id, settings={"session_duration_minutes": 7})
    assert changed.settings.session_duration_minutes == 7
    person = {"end_user_ip": "203.0.113.7", "end_user_agent": "Zoë's browser"}
    user = keyward.register(email="ada@example.com", password=PASSWORD, **person).user
    hour_ago = datetime.now(UTC) - timedelta(hours=1)
    (event,) = keyward.list_events(user_id=user.id, type="user.created", since=hour_ago)
    assert event.ip_address == "203.0.113.7"
    assert keyward.list_events(until=hour_ago, type=None) == []
    with pytest.raises(ValueError, match="time zone"):
        keyward.list_events(since=datetime.now())


def test_an_id_cannot_name_another_route(keyward, relay):
    user = keyward.create_user(username="ada").user
    for session_id in ("", ".", "..", None):
        with pytest.raises(ValueError, match="session_id"):
            keyward.revoke_user_session(id=user.id, session_id=session_id)
        with pytest.raises(ValueError, match="id cannot be"):
            revoke_user_sessions.sync(session_id, client=keyward)
        with pytest.raises(ValueError, match="id cannot be"):
            asyncio.run(revoke_user_sessions.asyncio(session_id, client=keyward))
    with pytest.raises(KeywardError):
        keyward.revoke_user_session(id=user.id, session_id="../?#")
    assert relay.seen[1:] == [f"DELETE /v1/users/{user.id}/sessions/..%2F%3F%23"]
    assert keyward.get_user(id=user.id).user.username == "ada"


def test_refusals_and_strange_replies_raise(keyward, relay):
    with pytest.raises(KeywardError) as refused:
        keyward.register(email="x", password=PASSWORD)
    assert (refused.value.details, refused.value.retry_after) == ({"field": "email"}, None)
    relay.faults.append((200, {}))
    with pytest.raises(KeywardError, match="unexpected_response"):
        keyward.list_users()
    relay.faults.append((200, {"Content-Type": "text/html; charset=utf-8"}))
    with pytest.raises(KeywardError, match="unexpected_response"):
        keyward.export_events()


def test_what_is_not_json_goes_both_ways(server, app, keyward, operator, tmp_path):
    table = tmp_path / "users.csv"
    table.write_text("email\nada@example.com\n")
    files = [("more.csv.gz", gzip.compress(b"email\nbob@example.com\n"))]
    with table.open("rb") as file:
        assert operator.import_users(id=app.id, file=file, dry_run=True).imported == 1
        assert keyward.list_users() == []
        assert operator.import_users(id=app.id, file=[file, *files], dry_run=False).imported == 2
    export = operator.export_application(id=app.id)
    assert operator.import_users(id=server.app().id, file=export).imported == 2
    assert ",application.exported," in keyward.export_events()
    for image in (base64.b64decode(PIXEL), PIXEL):
        assert keyward.set_logo(image=image).logo_url
    assert keyward.get_jwks(slug=app.slug).keys[0].kty == "EC"


def test_a_list_is_walked_a_page_at_a_time(app, keyward, relay):
    names = [f"user{number}" for number in range(5)]
    for name in [*names, "other"]:
        keyward.create_user(username=name)
    relay.seen.clear()
    users = keyward.iter_users(q="user", limit=2)
    assert relay.seen == []
    found = [next(users), next(users)]
    assert len(relay.seen) == 1
    found += users
    assert (sorted(user.username for user in found), len(relay.seen)) == (names, 3)

    async def rest(cursor):
        async with AsyncKeyward(relay.url, app.key, app.secret) as client:
            return [user async for user in client.iter_users(q="user", limit=2, cursor=cursor)]

    assert asyncio.run(rest(keyward.list_users(q="user", limit=2).next_cursor)) == found[2:]


def test_copies_share_connections_and_close_by_themselves(app, relay):
    ada, bob = app.register(), app.register()
    with Keyward(relay.url, app.key, app.secret) as keyward:
        with keyward.with_token(ada["access_token"]) as closed:
            assert closed.get_me().user.email == ada["email"]
        connection = set(relay.ports)
        with pytest.raises(RuntimeError, match="closed"):
            closed.get_me()
        with pytest.raises(KeywardError, match="invalid_token|unauthorized"):
            keyward.get_me()
        assert keyward.with_token(bob["access_token"]).get_me().user.email == bob["email"]
        survivor = keyward.with_token(ada["access_token"])
    assert survivor.get_me().user.email == ada["email"]
    assert (len(connection), relay.ports) == (1, connection)
    survivor.close()
    wait_for(lambda: not relay.ports, "the connection to close")


@pytest.mark.parametrize("kind", [Keyward, AsyncKeyward])
def test_a_copy_keeps_its_settings_to_itself(app, relay, kind):
    original, token = kind(relay.url, app.key, app.secret), app.register()["access_token"]
    for missing in (None, "", " "):
        with pytest.raises(ValueError, match="token"):
            original.with_token(missing)
    copy = original.with_timeout(httpx.Timeout(25)).with_headers({"X-Trace": "7"})
    copy = copy.with_cookies({"route": "b"}).with_token(token).with_headers({"x-trace": "8"})

    def sent_by(client):
        if kind is AsyncKeyward:
            # Each call has an event loop of its own, so no connection may outlive it.
            asyncio.run(client.with_headers({"Connection": "close"}).get_own_application())
        else:
            client.get_own_application()
        headers = [relay.last_headers[name] for name in ("X-Trace", "Cookie", "Authorization")]
        return [*headers, client.get_httpx_client().timeout.read]

    assert sent_by(copy) == ["8", "route=b", f"Bearer {token}", 25]
    assert sent_by(original) == [None, None, None, 30]


def test_asynchronous_copies_do_so_too(app, relay):
    user = app.register()

    async def use():
        async with AsyncKeyward(relay.url, app.key, app.secret) as keyward:
            async with keyward.with_token(user["access_token"]) as own:
                assert (await own.get_me()).user.email == user["email"]
            connection = set(relay.ports)
            assert len(await keyward.list_users()) == 1
            assert (len(connection), relay.ports) == (1, connection)
            assert (await keyward.verify_token(user["access_token"]))["sub"] == user["id"]
        wait_for(lambda: not relay.ports, "the connections to close")

    asyncio.run(use())


def test_each_copy_of_a_blocking_client_can_serve_another_event_loop(app, keyward):
    user = app.register()
    for copy in [keyward.with_token(user["access_token"]) for _ in range(2)]:
        assert unwrap(asyncio.run(get_me.asyncio(client=copy))).data.user.email == user["email"]


def test_a_forked_worker_makes_its_own_connection(app, relay, run):
    program = """
import os, sys, keyward
client = keyward.Keyward(*sys.argv[1:])
client.list_users()
if os.fork():
    os.wait()
client.with_timeout(20).list_users()
"""
    env = {"PYTHONPATH": str(ROOT / "openapi/sdk/python/src")}
    run(sys.executable, "-c", program, relay.url, app.key, app.secret, env=env)
    assert (len(relay.seen), len(relay.accepted)) == (3, 2)


def test_the_proxy_of_the_environment_is_used(server, app, relay, monkeypatch):
    monkeypatch.setenv("http_proxy", relay.url)
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    assert Keyward(server.url, app.key, app.secret).list_users() == []
    assert relay.seen == [f"GET {server.url}/v1/users"]

"""What the Python SDK sends again. Waits are noted in place of being slept, but for one."""

import asyncio
import inspect
import io
import time
from contextlib import ExitStack
from email.utils import formatdate
from types import SimpleNamespace

import httpx
import pytest
from harness import PASSWORD, Server, free_port
from keyward import AsyncKeyward, Keyward, KeywardError, sessions
from python_sdk import CUT_SHORT, LOST, relay_to


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server"))
    yield running
    running.stop()


@pytest.fixture(scope="module")
def app(server):
    return server.app()


@pytest.fixture
def relay(server):
    with relay_to(server) as running:
        yield running


def sleep_by(monkeypatch, sleep):
    async def sleep_async(seconds):
        sleep(seconds)

    monkeypatch.setattr(sessions, "time", SimpleNamespace(sleep=sleep))
    monkeypatch.setattr(sessions, "asyncio", SimpleNamespace(sleep=sleep_async))


@pytest.fixture
def waits(monkeypatch):
    noted = []
    sleep_by(monkeypatch, noted.append)
    return noted


@pytest.fixture(params=[Keyward, AsyncKeyward])
def connect(request):
    """Gives a function that calls a method, of a copy of either client."""
    with asyncio.Runner() as runner:

        def to(url, app, **options):
            client = request.param(url, app.key, app.secret, **options).with_headers({})

            def call(method, **arguments):
                result = getattr(client, method)(**arguments)
                return runner.run(result) if inspect.isawaitable(result) else result

            return call

        yield to


def test_nothing_is_repeated_by_default(connect, relay, app):
    relay.faults.append((503, {"Retry-After": "1"}))
    with pytest.raises(KeywardError) as refused:
        connect(relay.url, app)("list_users")
    assert (refused.value.retry_after, len(relay.seen)) == (1, 1)


def test_a_read_is_repeated_after_waits_that_grow(connect, relay, app, waits):
    relay.faults += [LOST, CUT_SHORT, (429, {}), (502, {}), (503, {}), (504, {"Retry-After": "x"})]
    assert str(connect(relay.url, app, retries=6)("get_own_application").id) == app.id
    for wait, longest in zip(waits, [0.5, 1, 2, 4, 8, 8], strict=True):
        assert longest / 2 <= wait <= longest


@pytest.mark.parametrize(("status", "requests"), [(503, 3), (500, 1), (404, 1)])
def test_a_read_gives_up(connect, relay, app, waits, status, requests):
    relay.faults += [(status, {})] * 4
    with pytest.raises(KeywardError) as refused:
        connect(relay.url, app, retries=2)("list_users")
    assert (refused.value.status, len(relay.seen), len(waits)) == (status, requests, requests - 1)


def test_retry_after_is_heeded_unless_it_is_too_long(connect, relay, app, waits):
    soon, past = formatdate(time.time() + 3000, usegmt=True), "Sun Nov  6 08:49:37 1994"
    relay.faults += [(503, {"Retry-After": value}) for value in ("7", soon, past, "3601")]
    with pytest.raises(KeywardError) as refused:
        connect(relay.url, app, retries=9, max_retry_wait=3600)("list_users")
    assert waits == [7, pytest.approx(3000, abs=100), 0]
    assert (refused.value.retry_after, len(relay.seen)) == (3601, 4)


def test_the_wait_is_really_waited(connect, relay, app):
    relay.faults.append((503, {"Retry-After": "1"}))
    began = time.monotonic()
    connect(relay.url, app, retries=1)("check_live")
    assert time.monotonic() - began > 0.99


def test_a_write_that_may_have_been_done_is_not_repeated(connect, server, relay, waits):
    call = connect(relay.url, server.app(), retries=2)
    faults = [LOST, CUT_SHORT, (429, {"Retry-After": "0"}), (502, {}), (503, {}), (504, {})]
    for number, fault in enumerate(faults):
        relay.faults.append(fault)
        with pytest.raises(KeywardError if isinstance(fault, tuple) else httpx.TransportError):
            call("create_user", username=f"user{number}")
    assert (len(relay.seen), waits) == (len(faults), [])
    assert sorted(user.username for user in call("list_users")) == ["user0", "user1"]


def test_a_write_is_repeated_when_no_connection_was_made(connect, server, monkeypatch):
    port, app = free_port(), server.app()
    with ExitStack() as later:
        sleep_by(monkeypatch, lambda _: later.enter_context(relay_to(server, port)))
        call = connect(f"http://127.0.0.1:{port}", app, retries=1)
        assert call("create_user", username="ada").user.username == "ada"


def test_an_upload_is_never_repeated(connect, app, waits):
    call = connect(f"http://127.0.0.1:{free_port()}", app, retries=2)
    with pytest.raises(httpx.ConnectError):
        call("import_users", id=app.id, file=io.BytesIO(b"email\n"))
    assert waits == []


def test_a_write_is_repeated_after_keywards_own_429(connect, server, monkeypatch):
    app = server.app(rate_limit_per_minute=1)
    app.register()
    body = {"email": "ada@example.com", "password": PASSWORD}
    with pytest.raises(KeywardError, match="rate_limit_exceeded") as refused:
        connect(server.url, app, retries=2, max_retry_wait=0)("register", **body)
    assert 0 < refused.value.retry_after <= 60

    waits = []

    def open_a_new_window(seconds):
        """Each node counts for itself, in memory."""
        waits.append(seconds)
        server.stop()
        server.start()

    sleep_by(monkeypatch, open_a_new_window)
    signed_in = connect(server.url, app, retries=2, max_retry_wait=60)("register", **body)
    assert signed_in.user.email == "ada@example.com"
    assert 0 < waits[0] <= refused.value.retry_after

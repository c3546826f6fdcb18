"""Floods, slow clients and oversized requests against a process with capped memory."""

import http.client
import json
import os
import re
import resource
import socket
import sqlite3
import statistics
import threading
import time
import uuid
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
import requests
from harness import PASSWORD, wait_for
from ledger import UNLIMITED, try_login

MEMORY_CAP = 256 * 1024 * 1024


@pytest.fixture
def node(start):
    # Two workers, so that threads' stacks, which count too, are the same on every machine.
    settings = {"KEYWARD_BCRYPT_COST": "10", "TOKIO_WORKER_THREADS": "2"}
    running = start("--metrics-listen", "127.0.0.1:0", "--idle-timeout", "30", **settings)
    resource.prlimit(running.process.pid, resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    yield running
    assert requests.get(f"{running.url}/health/ready").ok


def peak_memory(node):
    status = Path(f"/proc/{node.process.pid}/status").read_text()
    return f"peak memory {int(re.search(r'VmHWM:.*?([0-9]+)', status)[1]) * 1024 / 1e6:.0f} MB"


def metrics(node):
    lines = requests.get(node.printed(r"Metrics are at (\S+)")).text.splitlines()
    return dict(line.rsplit(" ", 1) for line in lines if not line.startswith("#"))


def connect(node, first_bytes=b""):
    connection = socket.create_connection(("127.0.0.1", node.port), timeout=90)
    connection.sendall(first_bytes)
    return connection


def test_a_login_flood_is_turned_away_and_another_application_signs_in(node, long, note):
    flooded, neighbour = node.app("Flooded", **UNLIMITED), node.app("Neighbour")
    user, answers, done = neighbour.register(), Counter(), threading.Event()
    # Hashes give way to other work, and in a debug build quick refusals would leave them no core.
    after_refusal = 0.2 if long else 3

    def flood():
        while not done.is_set():
            reply = try_login(flooded, {"email": f"{uuid.uuid4().hex}@example.com"})
            answers[reply.status_code, "Retry-After" in reply.headers] += 1
            done.wait(after_refusal if reply.status_code == 503 else 0.2)

    # More than one application's share of the queue, which grows with the cores.
    threads = [threading.Thread(target=flood) for _ in range(64 * os.cpu_count() + 100)]
    for thread in threads:
        thread.start()
    try:
        wait_for(lambda: answers[503, True], "a full queue")
        assert int(metrics(node)["keyward_hash_queue"]) > 0
        waits = []
        for _ in range(100 if long else 5):
            reply = try_login(neighbour, user)
            assert reply.status_code == 200
            waits.append(reply.elapsed.total_seconds())
    finally:
        done.set()
        for thread in threads:
            thread.join()
    assert set(answers) == {(401, False), (503, True)}
    waited = f"median {statistics.median(waits):.2f} s, slowest {max(waits):.2f} s"
    note(f"{len(threads)} clients, {answers.total()} logins; others: {waited}; {peak_memory(node)}")


def sockets(node):
    open_files = Path(f"/proc/{node.process.pid}/fd").iterdir()
    return sum("socket" in str(file.resolve()) for file in open_files)


def test_a_client_that_hangs_up_does_not_stop_its_request(node):
    app = node.app()
    body = json.dumps({"email": "nobody@example.com", "password": PASSWORD})
    head = f"X-Application-Key: {app.key}\r\nX-Application-Secret: {app.secret}\r\n"
    head += f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n"
    with closing(sqlite3.connect(node.folder / "data/keyward.db")) as other_writer:
        other_writer.execute("BEGIN IMMEDIATE")
        with connect(
            node, f"POST /v1/auth/users/login HTTP/1.1\r\n{head}\r\n{body}".encode()
        ) as client:
            wait_for(lambda: metrics(node)["keyward_hash_queue"] == "1", "the login to start")
            client.shutdown(socket.SHUT_WR)
            assert client.recv(100) == b""
    wait_for(lambda: 'keyward_events_total{type="user.login_failed"}' in metrics(node), "its end")


def test_slow_and_idle_connections_are_dropped_and_hold_nobody_up(node, start, note):
    # With the default, a proxy's resting connection outlasts all that are dropped here.
    resting = http.client.HTTPConnection("127.0.0.1", start().port)
    resting.request("GET", "/health/live")
    resting.getresponse().read()
    time.sleep(2)
    post = b"POST /v1/auth/refresh HTTP/1.1\r\nHost: x\r\nContent-Length: 900\r\n\r\n{"
    kinds = [b"", b"GET /health/live HTTP/1.1\r\nHo", post, b"GET /health/live HTTP/1.1\r\n\r\n"]
    before, started = sockets(node), time.monotonic()
    slow = [connect(node, first_bytes) for first_bytes in kinds * 100]
    never_reads = connect(node, b"GET /docs HTTP/1.1\r\nHost: x\r\n\r\n" * 50)
    assert node.app().register()["access_token"]
    for connection in slow:
        with connection:
            while connection.recv(65536):
                pass
    with never_reads:
        wait_for(lambda: sockets(node) <= before, "the client that never reads to be dropped")
    with closing(resting):
        resting.request("GET", "/health/live")
        assert resting.getresponse().status == 200
    note(f"{len(slow) + 1} dropped within {time.monotonic() - started:.0f} s; {peak_memory(node)}")


def test_oversized_requests_are_refused_however_many_come_at_once(node, note):
    app, url = node.app(**UNLIMITED), f"{node.url}/v1/auth/users/register"
    keys = {"X-Application-Key": app.key, "X-Application-Secret": app.secret}
    user = {"email": "user@example.com", "password": PASSWORD}
    cases = [
        (413, "x" * 2_000_000),
        (400, "[" * 1_000_000),
        (400, json.dumps(user | {"metadata": {"text": "x" * 17_000}})),
        (400, json.dumps(user | {"metadata": {"list": [0] * 300_000}})),
        (400, json.dumps(user | {"metadata": {"deep": json.loads("[" * 20 + "]" * 20)}})),
    ]
    wrong = []

    def send(status, body):
        reply = requests.post(url, body, headers=keys | {"Content-Type": "application/json"})
        if reply.status_code not in (status, 503):
            wrong.append(reply.text)

    threads = [threading.Thread(target=send, args=case) for case in cases * 40]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert wrong == []
    for status, body in cases:
        reply = requests.post(url, body, headers=keys | {"Content-Type": "application/json"})
        assert reply.status_code == status
    with connect(node, b"GET / HTTP/1.1\r\nX: " + b"x" * 32_750) as connection:
        assert b" 431 " in connection.recv(100)
    note(f"{len(threads)} at once; {peak_memory(node)}")


def test_metrics_count_outcomes_and_gain_no_series_from_users_or_applications(node):
    def visit(name):
        app = node.app(name, compatibility="zou")
        user = app.register()
        try_login(app, user, "wrong")
        app.request("GET", f"/v1/users/{user['id']}")
        for method, path in [("GET", name), (name.upper(), "docs"), ("GET", f"apps/{name}/api/")]:
            requests.request(method, f"{node.url}/{path}")
        requests.get(f"{app.url}/api/{name}")
        return metrics(node)

    first, second = visit("first"), visit("second")
    assert first.keys() == second.keys()
    login = 'method="POST",route="/v1/auth/users/login",status="401"'
    expected = {
        f"keyward_requests_total{{{login}}}": "2",
        'keyward_request_duration_seconds_count{route="/v1/auth/users/login"}': "2",
        'keyward_events_total{type="user.login"}': "2",
        'keyward_events_total{type="user.login_failed"}': "2",
        "keyward_hash_queue": "0",
        "keyward_outbox_mail": "0",
        "keyward_outbox_webhooks": "0",
        "keyward_database_up": "1",
    }
    assert {name: second.get(name) for name in expected} == expected
    assert requests.get(f"{node.url}/metrics").status_code == 404

"""The Python SDK verifies real deliveries."""

import json
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace

import pytest
from harness import PASSWORD, Server, loopback_site, wait_for
from keyward import Keyward, KeywardError, verify_webhook
from standardwebhooks import Webhook

STRANGER = "whsec_" + "A" * 43 + "="


@pytest.fixture(scope="module")
def sent(tmp_path_factory):
    """An event from before a rotation, and a test from after it."""
    received = []

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            received.append((self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(204)
            self.end_headers()

    server = Server(tmp_path_factory.mktemp("server"), "--allow-private-targets")
    try:
        with loopback_site(Receiver) as origin:
            app = server.app()
            keyward = Keyward(server.url, app.key, app.secret)
            webhook = keyward.create_webhook(url=origin, events=["user.created"])
            user = keyward.register(username="zoë", password=PASSWORD).user
            wait_for(lambda: received, "the event")
            secrets = webhook.secret, keyward.rotate_webhook_secret(id=webhook.id).secret
            keyward.test_webhook(id=webhook.id)
            wait_for(lambda: received[1:], "the test")
    finally:
        server.stop()
    return SimpleNamespace(user=user, secrets=secrets, event=received[0], test=received[1])


def assert_refused(secret, headers, body):
    with pytest.raises(KeywardError) as refused:
        verify_webhook(secret, headers, body)
    assert (refused.value.status, refused.value.code) == (400, "invalid_signature")


def test_a_delivery_gives_its_event_whatever_the_case_of_its_headers(sent):
    headers, body = sent.event
    event = verify_webhook(sent.secrets[0], headers, body)
    assert (event.type, event.user_id) == ("user.created", sent.user.id)
    assert (event.id, event.data) == (headers["webhook-id"], json.loads(body)["data"])
    assert abs(event.timestamp - sent.user.created_at) < timedelta(minutes=1)
    shouted = {name.upper(): value for name, value in headers.items()}
    assert verify_webhook(sent.secrets[0], shouted, body) == event


def test_after_a_rotation_either_secret_verifies(sent):
    for secret in sent.secrets:
        event = verify_webhook(secret, *sent.test)
        assert (event.type, event.user_id) == ("webhook.test", None)
    assert_refused(STRANGER, *sent.test)
    assert_refused(sent.secrets[1], *sent.event)


def test_any_change_is_refused(sent):
    secret, (headers, body) = sent.secrets[0], sent.event
    for changed in (body + b" ", b"", b"\xff"):
        assert_refused(secret, headers, changed)
    for name in ("webhook-id", "webhook-timestamp", "webhook-signature"):
        for value in ("", "v1,", "é\udcff", "nan", "9" * 400, headers[name][:-1] + "x"):
            assert_refused(secret, dict(headers) | {name: value}, body)
    assert_refused(secret, {}, body)


@pytest.mark.parametrize("direction", [-1, 1])
def test_a_timestamp_may_be_five_minutes_off(sent, direction):
    secret, body = sent.secrets[0], sent.event[1]

    def signed(minutes):
        moment = datetime.now(UTC) + timedelta(minutes=minutes * direction)
        headers = {"webhook-id": "1", "webhook-timestamp": str(int(moment.timestamp()))}
        return headers | {"webhook-signature": Webhook(secret).sign("1", moment, body)}

    assert verify_webhook(secret, signed(4.5), body).type == "user.created"
    assert_refused(secret, signed(5.5), body)


@pytest.mark.parametrize("secret", ["", "whsec_", "whsec_!!", None])
def test_an_empty_secret_is_the_programs_mistake(sent, secret):
    with pytest.raises(ValueError, match="whsec_"):
        verify_webhook(secret, *sent.event)

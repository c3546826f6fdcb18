"""Deliveries against the Standard Webhooks reference library."""

from http.server import BaseHTTPRequestHandler

import pytest
from harness import Server, loopback_site, wait_for
from standardwebhooks import Webhook, WebhookVerificationError


def test_a_delivery_verifies_and_survives_a_restart_while_the_receiver_is_down(tmp_path):
    received, is_up = [], []

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            if is_up:
                received.append((body, dict(self.headers)))
                self.send_response(204)
                self.end_headers()

    server = Server(tmp_path, "--webhooks-allow-private")
    try:
        with loopback_site(Receiver) as origin:
            app = server.app()
            created = app.request("POST", "/v1/webhooks", url=origin, events=["user.created"])
            webhook = created.json()["data"]
            user = app.register(username="zoë")
            log = f"/v1/webhooks/{webhook['id']}/deliveries"
            wait_for(lambda: app.request("GET", log).json()["data"][0]["error"], "a failure")

            server.kill()
            is_up.append(True)
            server.start()
            body, headers = wait_for(lambda: received, "the retry")[0]
    finally:
        server.stop()

    event = Webhook(webhook["secret"]).verify(body, headers)
    assert (event["type"], event["data"]["user_id"]) == ("user.created", user["id"])
    with pytest.raises(WebhookVerificationError):
        Webhook(webhook["secret"]).verify(body + b" ", headers)

"""aiosmtpd, slow or with a home-made certificate, against a worker that runs by itself."""

import asyncio
import ssl
import time
from collections import Counter
from contextlib import contextmanager

from aiosmtpd.controller import Controller
from harness import doctor, free_port, self_signed, wait_for

# Longer than a claim in the outbox lasts unless it is renewed.
SLOW_SECONDS = 35


class Mailbox:
    def __init__(self):
        self.received = Counter()

    async def handle_DATA(self, server, session, envelope):
        self.received.update(envelope.rcpt_tos)
        if envelope.rcpt_tos == ["slow@example.com"]:
            await asyncio.sleep(SLOW_SECONDS)
        return "250 taken"

    async def handle_QUIT(self, server, session, envelope):
        await asyncio.sleep(SLOW_SECONDS)
        return "221 bye"


@contextmanager
def mail_server(**options):
    controller = Controller(Mailbox(), hostname="127.0.0.1", port=free_port(), **options)
    controller.start()
    try:
        yield controller.handler.received, f"localhost:{controller.port}"
    finally:
        controller.stop()


def send_link(app, address):
    """Returns what tells the mail's state."""
    app.post("magic-link/send", email=address)
    return lambda: app.request("GET", f"/v1/mail?recipient={address}").json()["data"][0]["state"]


def test_a_slow_mail_holds_up_no_other_and_arrives_once(start, on_postgres, note):
    with mail_server() as (received, address):
        node, _ = (start("--smtp-url", f"smtp://{address}", **on_postgres) for _ in range(2))
        first, second = (node.app(name, magic_link_enabled=True) for name in ("First", "Second"))
        slow = send_link(first, "slow@example.com")
        wait_for(lambda: received["slow@example.com"], "the slow mail")
        started = time.monotonic()
        for number, app in enumerate([first, second] * 5):
            state = send_link(app, f"{number}@example.com")
            wait_for(lambda state=state: state() == "sent", "another mail")
        note(f"10 other mails, one after the other, took {time.monotonic() - started:.1f} s")
        assert slow() == "pending"
        time.sleep(SLOW_SECONDS / 2)
        wait_for(lambda: slow() == "sent", "the slow mail's answer")
        assert list(received.values()) == [1] * 11


def test_a_certificate_from_openssl_req_is_trusted_only_when_it_is_named(start, tmp_path):
    (own, key), (other, _) = self_signed(tmp_path, "own"), self_signed(tmp_path, "other")
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(own, key)
    with mail_server(tls_context=context, require_starttls=True) as (received, address):
        url = f"smtp://{address}?tls=required"
        node = start(KEYWARD_SMTP_URL=url, SSL_CERT_FILE=str(own))
        send_link(node.app(magic_link_enabled=True), "user@example.com")
        wait_for(lambda: received, "the mail")
        assert "in SSL_CERT_FILE" in doctor(node.env | {"SSL_CERT_FILE": str(other)})
        by_address = url.replace("localhost", "127.0.0.1")
        assert "FAIL  Mail" in doctor(node.env | {"KEYWARD_SMTP_URL": by_address})

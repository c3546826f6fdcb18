"""Three processes on one PostgreSQL, with no sticky sessions."""

import itertools
import re
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller
from harness import PASSWORD, ROOT, App, free_port, loopback_site, wait_for
from ledger import UNLIMITED, Ledger, try_login


class RoundRobin:
    """Stands in for a server: each request goes to the next node."""

    def __init__(self, nodes):
        self.nodes = itertools.cycle(nodes)

    @property
    def url(self):
        return next(self.nodes).url


def in_parallel(count, work):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(lambda _: work(), range(count)))


@pytest.fixture
def mailbox():
    async def receive(server, session, envelope):
        mails.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    mails, handler = [], SimpleNamespace(handle_DATA=receive)
    smtp = Controller(handler, hostname="127.0.0.1", port=free_port(), server_hostname="localhost")
    smtp.start()
    yield SimpleNamespace(url=f"smtp://127.0.0.1:{smtp.port}", mails=mails)
    smtp.stop()


@pytest.fixture
def nodes(start, on_postgres, mailbox):
    """They start together on an empty database."""
    flags = ["--webhooks-allow-private", "--smtp-url", mailbox.url]
    return in_parallel(3, lambda: start(*flags, **on_postgres))


@pytest.fixture
def app(nodes):
    own = nodes[0].app(**UNLIMITED, magic_link_enabled=True)
    keys = {"id": own.id, "slug": own.slug, "public_key": own.key, "secret_key": own.secret}
    return App(RoundRobin(nodes), keys)


def test_nodes_that_start_together_migrate_once(nodes, postgres, on_postgres):
    database, migrations = on_postgres["KEYWARD_DATABASE_URL"], ROOT.glob("migration/src/m0*.rs")
    assert postgres.sql("select count(*) from seaql_migrations", database) == str(
        len([*migrations])
    )
    assert postgres.sql("select slug from applications", database) == "_operators"


def test_every_step_can_be_on_another_node(app, mailbox):
    def mailed(subject, pattern):
        def find():
            return [mail for mail in mailbox.mails if subject in mail["Subject"]]

        mailbox.mails.remove(mail := wait_for(find, subject)[0])
        return re.search(pattern, mail.get_body(("plain",)).get_content())[1]

    ledger, code, token = Ledger(app), r"(?m)^(\d{6})", r"token=([\w-]+)"
    ledger.live_a_life()
    ledger.facts *= 5
    ledger.check()

    user = app.register()
    app.post("magic-link/send", email=user["email"])
    assert "tokens" in app.post("magic-link/verify", body={"token": mailed("Sign in", token)})
    app.post("forgot-password", email=user["email"])
    app.post("reset-password", body={"token": mailed("Reset", token)}, new_password=PASSWORD)
    assert try_login(app, user).ok
    app.post("mfa/email/enroll", user_id=user["id"])
    app.post(
        "mfa/email/verify-enrollment", user_id=user["id"], code=mailed("verification code", code)
    )
    phone, _ = app.add_totp(user)
    remember = {"totp_code": phone.code(), "remember_device": True}
    device = app.post("mfa/verify", challenge_token=app.challenge(user), **remember)["device_token"]
    login = {"email": user["email"], "password": PASSWORD, "device_token": device}
    assert "tokens" in app.post("users/login", **login)
    app.post("mfa/email/send", challenge_token=(challenge := app.challenge(user)))
    assert app.post(
        "mfa/email/verify", challenge_token=challenge, code=mailed("verification code", code)
    )


def test_a_code_raced_on_three_nodes_wins_once(app, long):
    def race(route, **proof):
        challenges = [app.challenge(user) for _ in range(9)]

        def answer():
            body = {"challenge_token": challenges.pop(), **proof}
            return app.request("POST", f"/v1/auth/mfa/{route}", **body).status_code

        return Counter(in_parallel(9, answer))

    for _ in range(30 if long else 2):
        phone, backup_codes = app.add_totp(user := app.register())
        assert race("verify", totp_code=phone.code()) == {200: 1, 401: 8}
        assert race("verify-backup", backup_code=backup_codes[0]) == {200: 1, 401: 8}


def test_a_logout_is_seen_by_the_next_request_on_every_node(app):
    user = app.register()

    def on_every_node():
        me = ("GET", "/v1/auth/users/me", user["access_token"])
        return [app.request(*me).status_code for _ in range(3)]

    assert on_every_node() == [200] * 3
    app.post("sessions/revoke", refresh_token=user["refresh_token"])
    assert on_every_node() == [401] * 3


def test_failures_are_counted_together(app):
    user = app.register()
    statuses = in_parallel(30, lambda: try_login(app, user, "wrong").status_code)
    assert Counter(statuses) == {401: 5, 429: 25}


def test_each_mail_and_webhook_is_claimed_by_one_node(app, mailbox, postgres, on_postgres):
    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            deliveries.append(self.headers["webhook-id"])
            self.send_response(204)
            self.end_headers()

    deliveries, database = [], on_postgres["KEYWARD_DATABASE_URL"]
    waiting = (
        "select id from mail_outbox union select id from webhook_deliveries where not delivered"
    )
    with loopback_site(Receiver) as origin:
        webhook = app.request("POST", "/v1/webhooks", url=origin, events=["user.deleted"]).json()

        def cause_both():
            app.post("forgot-password", email=app.register()["email"])
            assert app.request("POST", f"/v1/webhooks/{webhook['data']['id']}/test").ok

        in_parallel(40, cause_both)
        wait_for(lambda: not postgres.sql(waiting, database), "empty outboxes")
    for sent in (deliveries, [mail["To"] for mail in mailbox.mails]):
        assert (len(sent), len(set(sent))) == (40, 40)

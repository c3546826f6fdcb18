"""Text messages against Twilio's emulator, a webhook and the demo; and phones in Chromium."""

import re
from http.server import BaseHTTPRequestHandler

import pytest
import requests
from browser import follow, inspect, press
from harness import PASSWORD, Server, free_port, loopback_site, wait_for
from playwright.sync_api import expect
from provider import party
from standardwebhooks import Webhook, WebhookVerificationError
from test_dashboard import confirm, set_up
from test_hosted import arrive, hosted, in_row, send, sign_in

NUMBER = "+4915112345678"
PHONES = {"phone_login_enabled": True, "sms_countries": ["DE"]}
# The account that the emulator starts with.
SID, TOKEN, SENDER = "AC" + "0" * 32, "twilio_test_auth_token", "+15551234567"


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path, "--demo", "--allow-private-targets")
    yield running
    running.stop()


@pytest.fixture
def twilio():
    port = free_port()
    with party("emulators", twilio={"port": port, "seed": {}}) as step:
        assert step() == "listening"
        yield f"http://127.0.0.1:{port}"


def messages_at(twilio):
    url = f"{twilio}/2010-04-01/Accounts/{SID}/Messages.json"
    return requests.get(url, auth=(SID, TOKEN)).json()["messages"]


def settled(app):
    def newest():
        entry = app.request("GET", "/v1/sms").json()["data"][0]
        return entry["state"] != "pending" and entry

    return wait_for(newest, "the gateway's answer")


def test_twilio_takes_a_code_that_signs_up_and_its_refusal_is_logged(server, twilio):
    app = server.app("Café & Co", **PHONES)
    sender = {"provider": "twilio", "url": twilio, "account_sid": SID, "sender": SENDER}
    assert app.request("PUT", "/v1/sms-sender", **sender, auth_token="mistyped").ok
    app.post("phone/register/send", phone_number=NUMBER)
    refused = settled(app)
    assert (refused["state"], refused["attempts"]) == ("failed", 1)
    assert refused["answer"].startswith("Twilio error 20003") and messages_at(twilio) == []

    assert app.request("PUT", "/v1/sms-sender", **sender, auth_token=TOKEN).ok
    app.post("phone/register/send", phone_number="0151 1234 5678")
    taken = settled(app)
    [message] = messages_at(twilio)
    assert (message["to"], message["from"]) == (NUMBER, SENDER)
    assert taken["state"] == "sent" and message["sid"] in taken["answer"]
    code = re.fullmatch(r"(\d{6}) is your Café & Co code. Never share it.", message["body"])[1]
    user = app.post("phone/register/verify", phone_number=NUMBER, code=code)["user"]
    assert (user["phone_number"], user["phone_verified"]) == (NUMBER, True)


def test_a_webhook_sender_is_verified_by_the_reference_library(server):
    received = []

    class Gateway(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            received.append((body, dict(self.headers)))
            self.send_response(204)
            self.end_headers()

    app = server.app(**PHONES)
    with loopback_site(Gateway) as origin:
        sender = app.request("PUT", "/v1/sms-sender", provider="webhook", url=origin).json()["data"]
        app.post("phone/register/send", phone_number=NUMBER)
        body, headers = wait_for(lambda: received, "the message")[0]
    message = Webhook(sender["secret"]).verify(body, headers)
    assert app.post("phone/register/verify", phone_number=message["to"], code=message["text"][:6])
    with pytest.raises(WebhookVerificationError):
        Webhook(sender["secret"]).verify(body.replace(b"4915", b"4916"), headers)


def test_an_admin_sets_up_and_tests_twilio(server, page, twilio):
    server.app(**PHONES)
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/sms")
    page.locator("summary", has_text="Twilio").click()
    fields = {"Account SID": SID, "Auth token": TOKEN, "From": SENDER, "API host": twilio}
    for label, value in fields.items():
        page.get_by_label(label, exact=True).fill(value)
    press(page, "Use Twilio")
    assert TOKEN not in page.content()
    page.get_by_label("Recipient").fill("+33 6 12 34 56 78")
    press(page, "Send test message")
    expect(page.get_by_role("alert")).to_contain_text("sms_countries")
    page.get_by_label("Recipient").fill(NUMBER)
    press(page, "Send test message")
    expect(page.locator("tbody tr")).to_contain_text("Twilio took it")
    inspect(page, "sms-tested")
    assert [message["to"] for message in messages_at(twilio)] == [NUMBER]
    confirm(page, "Remove")
    expect(page.get_by_label("Account SID")).to_have_value("")


def test_signing_up_by_phone_and_changing_the_number(server, page):
    app = hosted(server, email_otp_enabled=True, magic_link_enabled=True, **PHONES)
    page.goto(f"{app.url}/sign-in")
    arrive(page, "Sign in to Acme", "sign-in-every-way")
    follow(page, "Continue with a phone number")
    send(page, phone_number="0900 1234567")
    expect(page.get_by_role("alert")).to_contain_text("cannot send text messages to this number")
    arrive(page, "Sign in to Acme", "phone")
    send(page, phone_number="0151 / 1234 5678")
    arrive(page, "Check your phone", "phone-code")
    code = server.texted_code(NUMBER)
    assert server.printed(rf"SMS to \{NUMBER}: (\d{{6}})") == code
    send(page, code=code)
    arrive(page, "Profile", "profile-of-a-phone")

    follow(page, "Change number")
    press(page, "Remove my number")
    expect(page.get_by_role("alert")).to_contain_text("First add another way")
    arrive(page, "Phone number", "phone-change")
    send(page, phone_number="+49 171 2345678")
    send(page, code=server.texted_code("+491712345678"))
    expect(page.get_by_role("main")).to_contain_text("+491712345678")


@pytest.mark.parametrize(
    "context_options", [{}, {"java_script_enabled": False}], ids=["js", "none"]
)
def test_codes_by_sms_are_enrolled_and_finish_a_sign_in(server, page, context_options):
    def reach(heading, picture):
        arrive(page, heading, None if context_options else picture)

    app = hosted(server, mfa_methods=["totp", "sms"], sms_countries=["DE"])
    user = app.register()
    sign_in(page, app, user)
    follow(page, "Security")
    in_row(page, "Codes by text message", "Add")
    reach("Codes by text message", "sms-codes")
    send(page, phone_number=NUMBER)
    send(page, code=server.texted_code(NUMBER))
    follow(page, "I have saved them")
    reach("Security", "security-with-sms")

    press(page, "Sign out")
    send(page, email=user["email"], password=PASSWORD)
    reach("One more step", "second-factor-sms")
    server.texted_code(NUMBER)
    press(page, "Send the code again")
    send(page, code=server.texted_code(NUMBER))
    arrive(page, "Profile")

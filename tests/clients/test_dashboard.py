"""The dashboard in Chromium."""

import re
import subprocess
import sys

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink
from browser import PASSWORD_MANAGER, add_authenticator, count_overflowing, follow, inspect, press
from harness import PASSWORD, App, Phone, Server, free_port
from playwright.sync_api import expect

OWNER = "owner@example.com"
HOSTILE = """<script>window.ran = 1</script><img src=x onerror="window.ran = 1">'"&"""


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path, "--webhooks-allow-private")
    yield running
    running.stop()


def confirm(page, name):
    press(page, name)
    page.get_by_role("dialog").get_by_role("button", name=name).click()


def set_up(server, page):
    page.goto(server.printed(r"(http\S+/dashboard/setup\S+)"))
    inspect(page, "setup")
    page.get_by_label("Email").fill(OWNER)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")


def sign_in(page):
    page.get_by_label("Email").fill(OWNER)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")


def test_from_a_fresh_start_to_helping_a_locked_out_user(server, page):
    set_up(server, page)
    inspect(page, "security")
    press(page, "Add")
    phone = Phone(page.locator("code").text_content())
    page.get_by_label("Code", exact=True).fill(phone.code())
    press(page, "Turn on")
    expect(page.locator("li")).to_have_count(8)
    follow(page, "I have saved them")
    follow(page, "Dashboard")

    press(page, "Sign out")
    inspect(page, "login")
    sign_in(page)
    inspect(page, "login-code")
    page.get_by_label("Code").fill(phone.code())
    press(page, "Continue")

    inspect(page, "applications-empty")
    follow(page, "New application")
    page.get_by_label("Name").fill("Acme")
    press(page, "Create application")
    inspect(page, "quick-start-secret")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy the secret key")
    secret = page.evaluate("navigator.clipboard.readText()")
    curl, typescript, python = page.locator("pre").all_text_contents()
    runners = [["sh"], ["node", "--input-type=module"], [sys.executable]]
    for runner, sample in zip(runners, (curl, typescript, python), strict=True):
        assert "access_token" in subprocess.check_output(runner, input=sample, text=True)

    key = re.search(r"za_pub_\w+", curl)[0]
    app = App(server, {"id": None, "slug": "acme", "public_key": key, "secret_key": secret})
    user = app.register()
    app.add_totp(user)
    follow(page, "Quick start")
    assert secret not in page.content()
    follow(page, "Users")
    page.get_by_role("searchbox").fill(user["email"][:8])
    page.keyboard.press("Enter")
    expect(page.locator("tbody tr")).to_have_count(1)
    follow(page, user["email"])
    press(page, "Reset MFA")
    inspect(page, "user-confirm")
    page.keyboard.press("Escape")
    app.challenge(user)
    confirm(page, "Reset MFA")
    expect(page.get_by_role("status")).to_contain_text("second factors were removed")
    assert "tokens" in app.post("users/login", email=user["email"], password=PASSWORD)

    follow(page, "Audit log")
    page.get_by_label("Type").select_option("user.mfa_disabled")
    press(page, "Filter")
    for words in (user["email"], OWNER, "reset: an authenticator app"):
        expect(page.locator("tbody tr")).to_contain_text(words)


@pytest.mark.parametrize("script", ["", PASSWORD_MANAGER], ids=["browser", "extension"])
def test_an_operator_signs_in_with_a_passkey(server, page, script):
    page.add_init_script(script)
    add_authenticator(page, autofill=False)
    set_up(server, page)
    follow(page, "Add a passkey")
    press(page, "Add a passkey")
    follow(page, "I have saved them")
    for with_password in (False, True):
        press(page, "Sign out")
        if with_password:
            sign_in(page)
            expect(page.get_by_role("heading")).to_have_text("One more step")
        press(page, "Use a passkey")
        expect(page.get_by_role("heading", level=1)).to_have_text("Applications")


def test_a_mistake_is_shown_beside_its_field_and_the_input_is_kept(server, page):
    app = server.app()
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/settings")
    page.get_by_label("Allowed origins").fill("https://app.example.com\nnonsense")
    page.get_by_label("Require a digit").check()
    press(page, "Save settings")
    field = page.get_by_label("Allowed origins")
    expect(field).to_be_focused()
    expect(field).to_have_value("https://app.example.com\nnonsense")
    expect(field).to_have_accessible_description(re.compile("entry 2"))
    inspect(page, "settings-error")

    field.fill("https://app.example.com")
    press(page, "Save settings")
    expect(page.get_by_role("status")).to_have_text("Changes saved.")
    settings = app.request("GET", "/v1/auth/application").json()["data"]["settings"]
    assert settings["allowed_origins"] == ["https://app.example.com"]
    assert settings["password_require_numbers"] and settings["registration_enabled"]


def test_the_preview_shows_a_colour_and_a_logo_before_they_are_saved(server, page, tmp_path):
    app = server.app()
    set_up(server, page)
    artist = page.context.new_page()
    artist.set_content('<b style="font: 800 90px sans-serif; color: #0a7d55">◆ Acme</b>')
    artist.locator("b").screenshot(path=tmp_path / "logo.png")
    artist.close()

    page.goto(f"{server.url}/dashboard/apps/acme/branding")
    page.get_by_label("Logo").set_input_files(tmp_path / "logo.png")
    page.get_by_label("Colour").fill("#0a7d55")
    for number in range(2):
        preview = page.locator("iframe").nth(number).content_frame
        expect(preview.locator(".primary")).to_have_css("background-color", "rgb(10, 125, 85)")
        expect(preview.locator("img")).to_be_visible()
    assert app.request("GET", "/v1/auth/application").json()["data"]["logo_url"] is None

    press(page, "Turn on")
    inspect(page, "branding")
    follow(page, f"{app.url}/sign-in")
    expect(page.locator(".primary")).to_have_css("background-color", "rgb(10, 125, 85)")
    assert page.locator("img").evaluate("logo => logo.naturalWidth") > 100
    inspect(page, "branded-sign-in")

    page.go_back()
    page.get_by_label("Colour").fill("#aa0000")
    press(page, "Save")
    expect(page.get_by_label("Colour")).to_have_value("#aa0000")
    press(page, "Turn off")
    assert page.goto(f"{app.url}/sign-in").status == 404


def test_an_admin_sets_up_and_tests_an_smtp_server(server, page):
    server.app()
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/mail")
    relay = Controller(Sink(), hostname="127.0.0.1", port=free_port())
    page.get_by_label("Host").fill("127.0.0.1")
    page.get_by_label("Encryption").select_option("none")
    page.get_by_label("Port").fill(str(relay.port))
    page.get_by_label("Sender address").fill("hello@example.com")
    press(page, "Save server")
    page.get_by_label("Recipient").fill(OWNER)
    press(page, "Send test mail")
    expect(page.get_by_role("alert")).to_contain_text("Connection refused")
    inspect(page, "mail-test-failed")

    relay.start()
    try:
        press(page, "Send test mail")
        expect(page.get_by_role("status")).to_contain_text("was taken")
    finally:
        relay.stop()
    expect(page.locator("tbody tr")).to_contain_text(["250 OK", "Failed"])
    inspect(page, "mail-tested")
    confirm(page, "Remove")
    expect(page.get_by_label("Host")).to_have_value("")


def test_every_page_is_accessible_fits_a_phone_and_keeps_hostile_names_as_text(server, page, site):
    app = server.app(HOSTILE)
    url = f"{site}/{HOSTILE}"
    webhook = app.request("POST", "/v1/webhooks", url=url).json()["data"]
    user = app.register(name=HOSTILE, username=HOSTILE, metadata={HOSTILE: HOSTILE})
    nameless = app.post("users/register", username=f"2{HOSTILE}", password=PASSWORD)["user"]
    phone, _ = app.add_totp(user)
    remember = {"totp_code": phone.code(), "remember_device": True}
    app.post("mfa/verify", challenge_token=app.challenge(user), **remember)
    app.request("POST", "/v1/auth/users/login", email=user["email"], password="wrong")

    set_up(server, page)
    page.goto(f"{server.url}/dashboard/tokens")
    page.get_by_label("Name of a new token").fill(HOSTILE)
    press(page, "Create token")
    inside = f"apps/{app.slug}"
    page.goto(f"{server.url}/dashboard/{inside}/members")
    page.get_by_label("Email").fill("colleague@example.com")
    press(page, "Send invitation")
    invitation = page.locator(".once code").inner_text().partition("/dashboard/")[2]
    page.goto(f"{server.url}/dashboard/{inside}/keys")
    confirm(page, "Replace secret")
    expect(page.locator(".once code")).to_contain_text("za_sec_")

    outside = [
        "",
        "new",
        "operators",
        "events",
        "mail",
        "security",
        "tokens",
        "forgot",
        "nothing",
        invitation,
    ]
    sections = ["quick-start", "users", "new-user", "settings", "keys", "members", "events"]
    sections += [f"users/{user['id']}", f"users/{nameless['id']}", f"users?q={HOSTILE}"]
    sections += ["import", "branding", "mail", "webhooks", f"webhooks/{webhook['id']}"]
    sections += ["invite", "sms", "templates", "test-environment", "users?status=active&factor=any"]
    paths = [*outside, inside, *(f"{inside}/{section}" for section in sections)]
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    for look, width, scheme in (("wide", 1280, "light"), ("narrow", 375, "dark")):
        page.set_viewport_size({"width": width, "height": 800})
        page.emulate_media(color_scheme=scheme)
        for number, path in enumerate(paths):
            page.goto(f"{server.url}/dashboard/{path}")
            assert page.locator("body script, img[src=x]").count() == 0, path
            assert HOSTILE in page.inner_text("body") or not path.startswith(inside), path
            assert count_overflowing(page) == 0, f"{path} overflows"
            inspect(page, f"{look}-{number:02}")
    assert [url for url in fetched if not url.startswith(server.url)] == []


def test_on_a_phone_the_sections_are_behind_a_button(server, page):
    server.app()
    set_up(server, page)
    page.set_viewport_size({"width": 375, "height": 800})
    page.goto(f"{server.url}/dashboard/apps/acme")
    expect(page.get_by_role("link", name="Mail templates")).to_be_hidden()
    press(page, "Menu")
    inspect(page, "menu")
    follow(page, "Mail templates")
    expect(page.get_by_role("heading", level=1)).to_have_text("Mail templates")

"""The example app in Chromium, with its virtual authenticator for passkeys."""

import pytest
from browser import PASSWORD_MANAGER, add_authenticator, inspect, press
from harness import PASSWORD, Phone, example_app, free_port
from playwright.sync_api import expect

EMAIL = "user@example.com"


@pytest.fixture
def app(server, page):
    port = free_port()
    app = server.app(webauthn_rp_id="localhost", webauthn_origins=[f"http://localhost:{port}"])
    with example_app(app, port) as origin:
        page.goto(origin)
        yield app


def log_in(page, button="Sign in", email=EMAIL):
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, button)


def answer(page, code, button):
    page.get_by_role("textbox", name="Code").fill(code)
    press(page, button)


def see_factors_and_sign_out(page, words):
    expect(page.get_by_role("heading", level=2)).to_have_text(f"Signed in as {EMAIL}")
    expect(page.locator("#factors")).to_have_text(f"Second factors: {words}.")
    press(page, "Sign out")


def test_sign_up_enroll_both_factors_and_sign_in_with_each(app, page):
    add_authenticator(page)
    inspect(page, "example-start")
    log_in(page, "Sign up")
    press(page, "Add authenticator app")
    expect(page.get_by_alt_text("QR code")).to_be_visible()
    inspect(page, "example-enroll")
    phone = Phone(page.locator("#secret").inner_text())
    backup_code = page.locator("#backup-codes").inner_text().split()[0]
    answer(page, phone.code(), "Turn on")
    press(page, "Add passkey")
    both = "totp, passkey. Backup codes left: "
    see_factors_and_sign_out(page, f"{both}8")

    log_in(page)
    answer(page, "wrong", "Use backup code")
    expect(page.get_by_role("alert")).to_contain_text("wrong")
    answer(page, phone.code(), "Use app code")
    see_factors_and_sign_out(page, f"{both}8")
    log_in(page)
    press(page, "Use a passkey")
    see_factors_and_sign_out(page, f"{both}8")
    log_in(page)
    answer(page, backup_code, "Use backup code")
    see_factors_and_sign_out(page, f"{both}7")
    press(page, "Sign in with a passkey")
    see_factors_and_sign_out(page, f"{both}7")
    expect(page.get_by_label("Email")).to_be_visible()
    page.reload()
    expect(page.get_by_label("Email")).to_be_visible()


def test_a_security_key_without_a_pin_is_a_second_factor(app, page):
    no_pin = {"hasResidentKey": False, "hasUserVerification": False, "isUserVerified": False}
    add_authenticator(page, protocol="u2f", transport="usb", **no_pin)
    log_in(page, "Sign up")
    press(page, "Add passkey")
    see_factors_and_sign_out(page, "passkey. Backup codes left: 8")
    log_in(page)
    press(page, "Use a passkey")
    see_factors_and_sign_out(page, "passkey. Backup codes left: 8")


def test_the_sdk_takes_a_credential_from_a_password_manager(app, page):
    add_authenticator(page)
    page.add_init_script(PASSWORD_MANAGER)
    page.reload()
    log_in(page, "Sign up")
    press(page, "Add passkey")
    see_factors_and_sign_out(page, "passkey. Backup codes left: 8")
    press(page, "Sign in with a passkey")
    see_factors_and_sign_out(page, "passkey. Backup codes left: 8")


def test_a_passkey_is_refused_on_another_origin(app, page):
    add_authenticator(page)
    log_in(page, "Sign up")
    press(page, "Add passkey")
    see_factors_and_sign_out(page, "passkey. Backup codes left: 8")
    with example_app(app) as elsewhere:
        page.goto(elsewhere)
        press(page, "Sign in with a passkey")
        expect(page.get_by_role("alert")).to_contain_text("origin")
        log_in(page, "Sign up", "other@example.com")
        press(page, "Add passkey")
        expect(page.get_by_role("alert")).to_contain_text("origin")

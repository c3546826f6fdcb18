"""The hosted pages in Chromium. Each page that a test passes is checked wide and narrow."""

import re
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from browser import PASSWORD_MANAGER, add_authenticator, follow, inspect_both, press
from harness import PASSWORD, Phone, Server
from playwright.sync_api import expect

EMAIL = "ada@example.com"
NEW_PASSWORD = "violet-harbor-lantern"


def hosted(server, name="Acme", **settings):
    return server.app(name, hosted_pages_enabled=True, **settings)


def fill(page, **fields):
    for name, value in fields.items():
        page.locator(f"[name={name}]").fill(value)


def send(page, **fields):
    """By the Enter key, which presses the form's first button."""
    fill(page, **fields)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def arrive(page, heading, picture=None):
    expect(page.get_by_role("heading", level=1)).to_contain_text(heading)
    if picture:
        inspect_both(page, picture)


def sign_in(page, app, user, password=PASSWORD):
    page.goto(f"{app.url}/sign-in")
    send(page, email=user["email"], password=password)


def scan(page):
    page.locator("summary").click()
    phone = Phone(page.locator("code").text_content())
    send(page, code=phone.code())
    return phone


def in_row(page, name, action):
    page.get_by_role("group", name=name).get_by_text(action, exact=True).click()


@pytest.mark.parametrize("context_options", [{"java_script_enabled": False}])
def test_the_demos_link_leads_to_a_second_factor_without_javascript(tmp_path, page):
    demo = Server(tmp_path / "demo", "--demo")
    try:
        page.goto(demo.printed(r"(http\S+/sign-up)"))
        send(page, email=EMAIL, new_password=PASSWORD)
        send(page, code=demo.printed(r"sign-up code\n  (\d{6})"))
        follow(page, "Add a second factor")
        in_row(page, "Authenticator app", "Add")
        phone = scan(page)
        with page.expect_download() as download:
            follow(page, "Download")
        assert page.locator("li").last.inner_text() in download.value.path().read_text()
        follow(page, "I have saved them")

        press(page, "Sign out")
        expect(page.get_by_role("button", name="passkey")).to_have_count(0)
        send(page, email=EMAIL, password=PASSWORD)
        send(page, code=phone.code())
        arrive(page, "Profile")
    finally:
        demo.stop()


def test_signing_up_and_the_whole_account_page(server, page):
    links = {"terms_url": "https://example.com/terms", "privacy_url": "https://example.com/privacy"}
    app = hosted(server, magic_link_enabled=True, **links)
    page.goto(f"{app.url}/account")
    arrive(page, "Sign in to Acme", "sign-in")
    follow(page, "Sign up")
    send(page, name="Ada Lovelace", email=EMAIL, new_password="password123")
    expect(page.get_by_label("Password")).to_have_accessible_description(re.compile("common"))
    expect(page.get_by_label("Password")).to_be_focused()
    arrive(page, "Create your", "sign-up")
    send(page, new_password=PASSWORD)
    arrive(page, "Check your email", "sign-up-code")
    send(page, code=re.search(r"\d{6}", server.take_mail(EMAIL, "sign-up code"))[0])
    arrive(page, "Profile", "profile")

    follow(page, "Change")
    arrive(page, "Change your email", "address")
    send(page, email="lovelace@example.com")
    arrive(page, "Check your email", "sent")
    page.goto(server.mailed_link("lovelace@example.com", "Confirm"))
    arrive(page, "Confirm your address", "verify")
    press(page, "Confirm address")
    follow(page, "Continue")

    follow(page, "Security")
    follow(page, "Change password")
    arrive(page, "Choose a new password", "password")
    page.get_by_role("button", name="Show").first.click()
    expect(page.get_by_label("Current password")).to_have_attribute("type", "text")
    send(page, current_password=PASSWORD, new_password=NEW_PASSWORD)

    in_row(page, "Codes by email", "Add")
    arrive(page, "Codes by email", "mailed-codes")
    send(page, code=server.mailed_code("lovelace@example.com"))
    arrive(page, "Save your backup codes", "backup-codes")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    press(page, "Copy")
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.split() == page.locator("li").all_inner_texts()
    page.evaluate("addEventListener('beforeprint', () => window.printed = true)")
    press(page, "Print")
    assert page.evaluate("window.printed")
    follow(page, "I have saved them")

    in_row(page, "Authenticator app", "Add")
    arrive(page, "Set up an authenticator", "authenticator")
    scan(page)
    add_authenticator(page, autofill=False)
    follow(page, "Add a passkey")
    arrive(page, "Add a passkey", "add-passkey")
    press(page, "Add a passkey")
    in_row(page, "Chrome on Linux", "Rename")
    arrive(page, "Rename", "rename")
    send(page, name="Work laptop")
    arrive(page, "Security", "security")
    follow(page, "Add a passkey")
    press(page, "Add a passkey")
    expect(page.get_by_role("alert")).to_contain_text("already has a passkey")
    follow(page, "Cancel")

    in_row(page, "Work laptop", "Remove")
    arrive(page, "Work laptop", "remove")
    press(page, "Remove")
    follow(page, "Make new codes")
    arrive(page, "Backup codes", "replace-codes")
    follow(page, "Cancel")
    follow(page, "Devices and activity")
    arrive(page, "Devices and activity", "activity")
    follow(page, "Profile")
    with page.expect_download() as download:
        press(page, "Download my data")
    assert "Ada Lovelace" in download.value.path().read_text()
    follow(page, "Delete my account")
    arrive(page, "Delete my account", "delete")
    page.get_by_role("checkbox").check()
    press(page, "Delete my account")
    expect(page.get_by_role("status")).to_contain_text("deleted")


@pytest.fixture
def old_address(site):
    """Of an application that has moved to `site`."""

    class Moved(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(302)
            self.send_header("Location", site)
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), Moved) as moved:
        Thread(target=moved.serve_forever).start()
        yield f"http://127.0.0.1:{moved.server_port}/"
        moved.shutdown()


def test_a_forced_change_and_enrollment_end_at_the_application(server, page, site, old_address):
    app = hosted(server, mfa_policy="required", redirect_uris=[f"{site}/", old_address])
    fields = {"email": EMAIL, "password": PASSWORD, "must_change_password": True}
    app.request("POST", "/v1/users", **fields)
    page.goto(f"{app.url}/sign-in?redirect_url={site}/")
    send(page, email=EMAIL, password=PASSWORD)
    arrive(page, "Choose a new password", "forced-change")
    send(page, new_password=NEW_PASSWORD, confirmation=NEW_PASSWORD)
    arrive(page, "Protect your account", "enroll")
    page.get_by_role("button", name="Authenticator app").click()
    phone = scan(page)
    follow(page, "I have saved them")
    expect(page).to_have_url(f"{site}/")

    # Every redirect after a form must pass the content policy.
    page.goto(f"{app.url}/sign-in?again=1&redirect_url={old_address}")
    send(page, email=EMAIL, password=NEW_PASSWORD)
    send(page, code=phone.code())
    expect(page).to_have_url(f"{site}/")


@pytest.mark.parametrize("context_options", [{"java_script_enabled": False}])
def test_a_double_click_on_a_slow_network_still_shows_the_backup_codes(server, page):
    app = hosted(server, mfa_policy="required")
    app.request("POST", "/v1/users", email=EMAIL, password=PASSWORD)
    sign_in(page, app, {"email": EMAIL})
    page.get_by_role("button", name="Authenticator app").click()
    page.locator("summary").click()
    fill(page, code=Phone(page.locator("code").text_content()).code())
    page.get_by_role("button", name="Turn on").hover()

    devtools = page.context.new_cdp_session(page)
    devtools.send("Network.enable")
    slow = {"offline": False, "latency": 2000, "downloadThroughput": -1, "uploadThroughput": -1}
    devtools.send("Network.emulateNetworkConditions", slow)
    for _ in range(2):
        with page.expect_request(lambda request: request.method == "POST"):
            page.mouse.down()
            page.mouse.up()
        page.wait_for_timeout(200)
    follow(page, "I have saved them")
    page.get_by_role("heading", level=1).wait_for()
    arrive(page, "Profile")


def test_second_factors_with_back_reload_and_a_second_tab(server, page):
    app = hosted(server)
    user = app.register()
    phone, backup_codes = app.add_totp(user)
    app.post("mfa/email/enroll", user_id=user["id"])
    code = server.mailed_code(user["email"])
    app.post("mfa/email/verify-enrollment", user_id=user["id"], code=code)

    sign_in(page, app, user)
    other_tab = page.context.new_page()
    sign_in(other_tab, app, user)
    send(page, code="wrong")
    arrive(page, "One more step", "second-factor")
    follow(page, "Try another way")
    arrive(page, "One more step", "other-ways")
    page.get_by_role("button", name="Codes by email").click()
    arrive(page, "One more step", "mailed-code")
    page.go_back()
    page.reload()
    page.get_by_role("button", name="Backup codes").click()
    arrive(page, "One more step", "backup-code")
    page.get_by_role("checkbox").check()
    send(page, code=backup_codes[0])
    page.go_back()
    arrive(page, "Profile")
    send(other_tab, code=phone.code())
    arrive(other_tab, "Profile")

    page.goto(f"{app.url}/sign-out")
    arrive(page, "Sign out of Acme", "sign-out")
    press(page, "Sign out")
    send(page, email=user["email"], password=PASSWORD)
    follow(page, "Security")
    follow(page, "Make new codes")
    arrive(page, "Confirm that it is you", "step-up")
    send(page, code=backup_codes[1])
    press(page, "Make new codes")
    arrive(page, "Save your backup codes")


def test_mailed_links_end_well_in_another_browser(server, page, chromium):
    app = hosted(server, magic_link_enabled=True)
    user = app.register()
    elsewhere = chromium.new_page()
    elsewhere.goto(f"{app.url}/sign-in")
    fill(elsewhere, email=user["email"])
    press(elsewhere, "Email me a sign-in link")
    arrive(elsewhere, "Check your email")
    page.goto(server.mailed_link(user["email"], "Sign in"))
    arrive(page, "Sign in to Acme", "magic-link")
    press(page, "Continue")
    arrive(page, "Profile")

    follow(elsewhere, "Back to sign-in")
    fill(elsewhere, email=user["email"])
    follow(elsewhere, "Forgot your password?")
    arrive(elsewhere, "Forgot your password?", "forgot")
    press(elsewhere, "Send link")
    arrive(elsewhere, "Check your email")
    elsewhere.close()
    page.goto(link := server.mailed_link(user["email"], "Reset"))
    send(page, new_password=NEW_PASSWORD, confirmation=NEW_PASSWORD)
    send(page, password=NEW_PASSWORD)
    arrive(page, "Profile")
    page.goto(link)
    arrive(page, "no longer works", "dead-link")


@pytest.mark.parametrize("script", ["", PASSWORD_MANAGER], ids=["browser", "extension"])
def test_a_passkey_is_offered_and_then_signs_in_by_button_and_by_autofill(server, page, script):
    app, neighbour = hosted(server), hosted(server, "Neighbour")
    user = app.register()
    page.add_init_script(script)
    sign_in(page, app, user)
    arrive(page, "Profile")
    press(page, "Sign out")

    add_authenticator(page, autofill=False)
    page.reload()
    expect(page.locator("[name=can_make_passkey]")).to_have_value("1")
    send(page, email=user["email"], password=PASSWORD)
    arrive(page, "Sign in faster", "passkey-offer")
    press(page, "Add a passkey")
    follow(page, "I have saved them")
    for with_password in (False, True):
        press(page, "Sign out")
        if with_password:
            send(page, email=user["email"], password=PASSWORD)
            arrive(page, "One more step", "second-factor-passkey")
        press(page, "Use a passkey")
        arrive(page, "Profile")

    # The virtual authenticator picks its passkey from the field's list at once.
    page.evaluate("sessionStorage.autofill = 'on'")
    page.goto(f"{neighbour.url}/sign-in")
    expect(page.get_by_role("alert")).to_contain_text("another application")
    expect(page.locator("[name=email]")).to_have_attribute("autocomplete", "username webauthn")
    page.context.clear_cookies()
    page.goto(f"{app.url}/sign-in")
    arrive(page, "Profile")


def test_under_pressure_a_browser_does_the_work_and_one_without_scripts_is_told(
    server, page, chromium
):
    app = hosted(server, proof_of_work_threshold=1)
    plain = chromium.new_page(java_script_enabled=False)
    for _ in range(2):
        plain.goto(f"{app.url}/forgot-password")
        send(plain, email=EMAIL)
    expect(plain.get_by_role("alert")).to_contain_text("needs JavaScript")
    plain.close()

    page.goto(f"{app.url}/sign-up")
    with page.expect_request(lambda request: "nonce=" in (request.post_data or "")):
        send(page, email=EMAIL, new_password=PASSWORD)
    server.take_mail(EMAIL, "sign-up code")


@pytest.mark.parametrize(
    "context_options", [{"locale": tag} for tag in ("de-DE", "fr-FR", "ja-JP")], ids=str
)
def test_long_words_and_other_scripts_fit(server, page, context_options):
    language = context_options["locale"][:2]
    name = """<img src=x onerror="window.ran = 1"> Donaudampfschifffahrtsgesellschaft"""
    settings = {"brand_color": "#ffd500", "magic_link_enabled": True}
    app = hosted(server, name if language == "de" else "Acme", **settings)
    user = app.register()
    phone, _ = app.add_totp(user)
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))

    def look_at(path):
        if path:
            page.goto(f"{app.url}/{path}")
        expect(page.locator("html")).to_have_attribute("lang", language)
        assert page.locator("img[src=x]").count() == 0
        inspect_both(page, f"{language}-{path.replace('/', '-') or 'second-factor'}")

    for path in ("sign-up", "sign-in"):
        look_at(path)
    send(page, email=user["email"], password=PASSWORD)
    look_at("")
    send(page, code=phone.code())
    for path in ("account", "account/security", "account/activity", "account/password"):
        look_at(path)
    assert [url for url in fetched if not url.startswith((server.url, "data:"))] == []


def test_a_mailed_code_signs_up_where_there_are_no_passwords(server, page):
    app = hosted(server, email_otp_enabled=True, password_login_enabled=False)
    page.goto(f"{app.url}/sign-in")
    arrive(page, "Sign in to Acme", "sign-in-by-code")
    send(page, email=EMAIL)
    send(page, code="wrong")
    expect(page.get_by_label("Code")).to_have_accessible_description(re.compile("code"))
    arrive(page, "Check your email", "sign-in-code")
    send(page, code=re.search(r"\d{6}", server.take_mail(EMAIL, "sign-in code"))[0])
    arrive(page, "Profile")


def test_the_strength_of_a_password_shows_while_it_is_typed(server, page):
    page.goto(f"{hosted(server).url}/sign-up")
    meter = page.locator("[data-strength]")
    expect(meter).to_be_hidden()
    fill(page, name="Wilhelmina Featherstonehaugh", email=EMAIL)
    verdicts = {"password123": "common", "Featherstonehaugh": "Weak", PASSWORD: "Very strong"}
    for number, (password, verdict) in enumerate(verdicts.items()):
        fill(page, new_password=password)
        expect(meter).to_contain_text(verdict)
        arrive(page, "Create your", f"strength-{number}")
    fill(page, new_password="")
    expect(meter).to_be_hidden()

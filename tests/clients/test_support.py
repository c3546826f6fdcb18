"""The dashboard's pages for helping users, wording mail and testing, in Chromium."""

import csv
import re

import jwt
from browser import follow, inspect, press
from harness import PASSWORD, App
from playwright.sync_api import expect
from test_dashboard import OWNER, confirm, set_up
from test_hosted import EMAIL, NEW_PASSWORD, arrive, hosted, send

FORMULA = '=HYPERLINK("https://example.com")'


def test_a_support_request_is_settled_on_the_users_page(server, page):
    app = server.app(impersonation_enabled=True)
    user = app.register(name="Ada")
    app.add_totp(user)
    app.post("mfa/email/enroll", user_id=user["id"])
    code = server.mailed_code(user["email"])
    app.post("mfa/email/verify-enrollment", user_id=user["id"], code=code)
    app.register()
    set_up(server, page)

    page.goto(f"{server.url}/dashboard/apps/acme/users")
    page.get_by_label("Second factor").select_option("totp")
    press(page, "Search")
    expect(page.locator("tbody tr")).to_have_count(1)
    inspect(page, "users-filtered")
    follow(page, user["email"])
    expect(page.get_by_role("button", name="Unlock")).to_have_count(0)
    expect(page.get_by_role("main")).to_contain_text("Signed in with a password")
    inspect(page, "user")

    page.get_by_role("group", name="Mailed codes").get_by_role("button", name="Remove").click()
    page.get_by_role("dialog").get_by_role("button", name="Remove").click()
    expect(page.get_by_role("group", name="Mailed codes")).to_have_count(0)
    expect(page.get_by_role("group", name="Authenticator app")).to_have_count(1)

    page.get_by_label("Email", exact=True).fill(EMAIL)
    page.get_by_label("Full name").fill("Ada Lovelace")
    page.get_by_label("Metadata", exact=True).fill("{plan: 1}")
    press(page, "Save details")
    expect(page.get_by_label("Metadata", exact=True)).to_be_focused()
    expect(page.get_by_label("Full name")).to_have_value("Ada Lovelace")
    page.get_by_label("Metadata", exact=True).fill('{"plan": 1}')
    press(page, "Save details")
    stored = app.request("GET", f"/v1/users/{user['id']}").json()["data"]["user"]
    assert [stored[name] for name in ("email", "name")] == [EMAIL, "Ada Lovelace"]
    assert stored["metadata"] == {"plan": 1}
    press(page, "Send verification link")
    assert "verify" in server.mailed_link(EMAIL, "Verify")
    press(page, "Send reset link")
    assert "reset" in server.mailed_link(EMAIL, "Reset")

    press(page, "Impersonate")
    page.get_by_label("Reason").fill(FORMULA)
    inspect(page, "user-impersonate")
    page.get_by_role("dialog").get_by_role("button", name="Impersonate").click()
    token = page.locator(".once code").inner_text()
    inspect(page, "user-impersonated")
    key = jwt.PyJWKClient(f"{app.url}/.well-known/jwks.json").get_signing_key_from_jwt(token)
    claims = jwt.decode(token, key, algorithms=["ES256"], audience=app.id)
    assert (claims["sub"], claims["act"]) == (user["id"], {"sub": f"operator:{OWNER}"})

    app.register(username=FORMULA)
    follow(page, "Audit log")
    inspect(page, "events")
    with page.expect_download() as download:
        press(page, "Export CSV")
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert any(row["event"] == "Impersonated" and FORMULA in row["details"] for row in rows)
    assert [cell for row in rows for cell in row.values() if re.match(r"\s*[=+@-]", cell)] == []


def test_an_invited_user_chooses_a_password_while_registration_is_closed(server, page):
    app = hosted(server, registration_enabled=False)
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/users")
    follow(page, "Invite")
    page.get_by_label("Email").fill(EMAIL)
    inspect(page, "invite")
    press(page, "Send invitation")
    page.goto(server.mailed_link(EMAIL, "invited"))
    arrive(page, "password", "invited")
    send(page, new_password=NEW_PASSWORD, confirmation=NEW_PASSWORD)
    assert app.post("users/login", email=EMAIL, password=NEW_PASSWORD)["user"]["email_verified"]


def test_a_template_is_previewed_refused_tested_saved_and_restored(server, page):
    app = server.app()
    user = app.register()
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/templates")
    preview = page.locator("iframe").content_frame
    expect(preview.locator("body")).to_contain_text("Hello Example User")
    inspect(page, "templates")

    page.get_by_label("Subject").fill("A key for {{ user.email }}")
    page.get_by_label("HTML").fill("<p>No link</p>")
    press(page, "Save for every language")
    expect(page.get_by_label("HTML")).to_have_accessible_description(re.compile("must show"))
    inspect(page, "templates-error")
    page.get_by_label("HTML").fill('<a href="{{ link }}">Our own words</a>')
    press(page, "Preview")
    expect(preview.get_by_role("link")).to_have_text("Our own words")
    press(page, "Send test mail")
    server.take_mail(OWNER, "A key for")
    press(page, "Save for every language")
    expect(page.get_by_role("status")).to_have_text("Changes saved.")
    app.post("forgot-password", email=user["email"])
    server.take_mail(user["email"], f"A key for {user['email']}")

    confirm(page, "Restore default")
    expect(page.get_by_label("Subject")).to_have_value(re.compile("^Reset"))


def test_a_templates_markup_can_do_nothing_in_the_dashboard(server, chromium):
    app = server.app()
    html = """<a href="{{ link }}">Open</a><script>document.body.append("It ran")</script>
        <img src="data:," onerror="document.body.append('It ran')">"""
    source = {"subject": "Reset", "html": html, "text": "{{ link }}"}
    assert app.request("PUT", "/v1/mail-templates/password_reset", **source).ok
    with chromium.new_context() as context:
        page = context.new_page()
        set_up(server, page)
        page.goto(f"{server.url}/dashboard/apps/acme/templates/preview?type=password_reset")
        expect(page.get_by_role("link")).to_have_text("Open")
        assert "It ran" not in page.inner_text("body")
        assert page.evaluate("window.origin") == "null"


def test_a_test_environment_captures_its_mail_and_says_what_it_is(server, page):
    live = hosted(server)
    set_up(server, page)
    page.goto(f"{server.url}/dashboard/apps/acme/test-environment")
    press(page, "Create test environment")
    secret = page.locator(".once code").inner_text()
    inspect(page, "test-environment")
    key = re.search(r"za_test_pub_\w+", page.content())[0]
    test = App(server, {"id": None, "slug": "acme-test", "public_key": key, "secret_key": secret})

    visitor = page.context.new_page()
    visitor.goto(f"{test.url}/sign-up")
    expect(visitor.get_by_role("complementary")).to_contain_text("Test environment")
    send(visitor, email=EMAIL, new_password=PASSWORD)
    arrive(visitor, "Check your email", "test-environment")
    follow(page, "Open it")
    inspect(page, "captured")
    send(visitor, code=page.get_by_role("main").locator("code").inner_text())
    arrive(visitor, "Profile")
    assert list(server.folder.glob("data/mail/*")) == []
    assert [len(app.request("GET", "/v1/users").json()["data"]) for app in (live, test)] == [0, 1]

"""The pages of mailed links where the hosted pages are off, and CORS, in Chromium."""

from browser import inspect, press
from playwright.sync_api import expect


def test_a_reset_link_opens_a_page_that_finishes_the_job(server, page):
    app = server.app()
    user = app.register()
    app.post("forgot-password", email=user["email"])
    link = server.mailed_link(user["email"], "Reset")
    page.goto(link)
    for password, outcome in (("password123", "too common"), ("new & better one", "changed")):
        page.get_by_label("New password", exact=True).fill(password)
        page.get_by_label("New password again").fill(password)
        press(page, "Change password")
        expect(page.locator("main")).to_contain_text(outcome)
        inspect(page, f"reset-{outcome}")
    assert "tokens" in app.post("users/login", email=user["email"], password="new & better one")
    page.goto(link)
    expect(page.get_by_role("heading")).to_have_text("This link no longer works")


def test_a_verification_link_opens_a_page_that_finishes_the_job(server, page):
    app = server.app()
    user = app.register()
    app.request("POST", "/v1/auth/verify-email/send", token=user["access_token"])
    page.goto(server.mailed_link(user["email"], "Verify"))
    expect(page.locator("main")).to_contain_text(user["email"])
    inspect(page, "verify")
    page.get_by_role("button").click()
    expect(page.get_by_role("heading")).to_have_text("Address confirmed")
    assert app.request("GET", f"/v1/users/{user['id']}").json()["data"]["user"]["email_verified"]


def test_the_api_reference_renders_without_outside_assets(server, page):
    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    page.goto(f"{server.url}/docs")
    page.get_by_text("Start to enroll an authenticator app").click()
    expect(page.get_by_text("mfa_already_enabled").first).to_be_visible()
    assert [url for url in fetched if not url.startswith((server.url, "data:"))] == []


def test_a_page_calls_the_api_only_from_an_allowed_origin(server, page, site, other_site):
    app = server.app(allowed_origins=[site])
    user = app.register()
    call = """([url, headers]) => fetch(url, { headers }).then(r => r.status, () => "blocked")"""
    as_user = {"X-Application-Key": app.key, "Authorization": f"Bearer {user['access_token']}"}
    as_backend = {"X-Application-Key": app.key, "X-Application-Secret": app.secret}
    page.goto(site)
    assert page.evaluate(call, [f"{server.url}/v1/auth/users/me", as_user]) == 200
    assert page.evaluate(call, [f"{server.url}/v1/auth/application", as_backend]) == "blocked"
    page.goto(other_site)
    assert page.evaluate(call, [f"{server.url}/v1/auth/users/me", as_user]) == "blocked"

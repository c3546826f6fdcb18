"""`keyward/session` in Chromium, on the page of the example that uses the hosted pages."""

import re
import shutil
from types import SimpleNamespace
from urllib.parse import urlencode

import jwt
import pytest
from browser import follow, inspect, press
from harness import PASSWORD, ROOT, Server, free_port, serving
from playwright.sync_api import expect
from provider import create, query_of, sign_in

TOKEN_ENDPOINT = "**/oauth/token"
ANY_PAGE = {"Access-Control-Allow-Origin": "*"}
OPEN = """async more => {
    const { openSession } = await import("keyward/session");
    const settings = await (await fetch("/settings.json")).json();
    window.session = await openSession({ ...settings, ...more });
    window.heard = [];
    session.onChange(user => heard.push(user?.email ?? null));
}"""
TOKEN = "session.getAccessToken().catch(error => error.code)"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("server"))
    port = free_port()
    # Keyward is at localhost, so to a browser this is another site.
    home = f"http://127.0.0.1:{port}/"
    app = server.app(hosted_pages_enabled=True, redirect_uris=[home])
    api = create(app, "resources", uri="https://api.example.com")["uri"]
    uris = {"redirect_uris": [home], "post_logout_redirect_uris": [home], "resources": [api]}
    client_id = create(app, "clients", name="Example", type="public", **uris)["client_id"]
    env = {"KEYWARD_URL": server.url, "KEYWARD_KEY": app.key, "KEYWARD_SECRET": app.secret}
    env |= {"KEYWARD_CLIENT_ID": client_id, "PORT": str(port)}
    with serving([shutil.which("node"), ROOT / "target/example-hosted/server.js"], port, env=env):
        yield SimpleNamespace(app=app, home=home, api=api)
    server.stop()


@pytest.fixture
def user(site, page):
    user = sign_in_at_keyward(site, page)
    page.goto(site.home)
    press(page, "Sign in")
    see_signed_in(page, user)
    page.evaluate(OPEN)
    return user


def sign_in_at_keyward(site, page):
    """Gives the browser the cookie of a new user, without loading a page."""
    user = site.app.register()
    form = {"email": user["email"], "password": PASSWORD}
    page.request.post(f"{site.app.url}/sign-in", form=form, max_redirects=0)
    return user


def see_signed_in(page, user):
    expect(page.locator("#who")).to_have_text(user["email"])


def see_signed_out(page):
    expect(page.get_by_text("Keyward draws the screens")).to_be_visible()


def another_tab(page, site):
    tab = page.context.new_page()
    tab.goto(site.home)
    tab.evaluate(OPEN)
    return tab


def let_pass(seconds, *tabs):
    for tab in tabs:
        tab.evaluate("ms => { const { now } = Date; Date.now = () => now() + ms }", seconds * 1000)


def hold_refreshes(page):
    held = []
    page.context.route(TOKEN_ENDPOINT, lambda route: held.append(route))
    return held


def until(page, is_so):
    for _ in range(1500):
        if is_so():
            return
        page.wait_for_timeout(20)
    pytest.fail("still waiting")


def test_the_example_from_sign_up_to_sign_out_in_two_tabs(site, page):
    user = {"email": "ada@example.com"}
    start = f"{site.home}?report=7#totals"
    page.goto(start)
    see_signed_out(page)
    other = another_tab(page, site)
    press(page, "Sign in")
    follow(page, "Sign up")
    page.get_by_label("Email").fill(user["email"])
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    code = re.search(r"\d{6}", site.app.server.take_mail(user["email"], "sign-up code"))[0]
    page.get_by_label("Code").fill(code)
    page.keyboard.press("Enter")
    see_signed_in(page, user)
    assert page.url == start
    see_signed_in(other, user)

    page.reload()
    press(page, "Call the API")
    expect(page.get_by_role("status")).to_have_text(
        f"Hello, user {other.evaluate('session.user.sub')}"
    )
    inspect(page, "example-hosted", tolerated=())
    follow(page, "Your account")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Profile")
    page.goto(other.evaluate("session.accountUrl('/')"))
    page.locator(f"a[href='{site.home}']").first.click()

    press(page, "Sign out")
    see_signed_out(other)
    # The page's own session may hear of it before the test's does.
    until(other, lambda: len(other.evaluate("heard")) > 1)
    assert other.evaluate("heard") == [user["email"], None]
    assert other.evaluate(TOKEN) is None
    assert other.evaluate("session.fetch('/api/hello').then(reply => reply.status)") == 401
    press(other, "Sign in")
    expect(other.get_by_label("Password")).to_be_visible()
    see_signed_out(page)


def test_tabs_that_sign_in_whenever_nobody_is_do_not_undo_a_sign_out(site, page, user):
    other = another_tab(page, site)
    for tab in (page, other):
        tab.evaluate("void session.onChange(user => user || session.signIn())")
    with page.expect_navigation(url=site.home):
        page.evaluate("void session.signOut()")
    see_signed_out(page)
    expect(other.get_by_label("Password")).to_be_visible()


def test_two_tabs_make_one_refresh(site, page, user):
    other = another_tab(page, site)
    old = page.evaluate(TOKEN)
    let_pass(3600, page, other)
    held = hold_refreshes(page)
    for tab in (page, other):
        tab.evaluate(f"void (window.asked = Promise.all([{TOKEN}, {TOKEN}]))")
    until(page, lambda: held and page.evaluate("navigator.locks.query()")["pending"])
    held[0].continue_()
    (new,) = {*page.evaluate("asked"), *other.evaluate("asked")}
    assert (len(held), new.count("."), new != old) == (1, 2, True)
    assert page.evaluate("heard") == other.evaluate("heard") == []


def test_an_outage_signs_nobody_out_but_an_ended_session_does(site, page, user):
    def lose_the_reply(route):
        route.fetch()
        route.abort()

    def unavailable(route):
        route.fulfill(status=503, headers=ANY_PAGE, json={"error": "temporarily_unavailable"})

    def not_keywards(route):
        route.fulfill(status=400, headers=ANY_PAGE, body="A proxy's page")

    faults = [unavailable, not_keywards, lambda route: route.abort()] * 2 + [lose_the_reply]
    page.route(TOKEN_ENDPOINT, lambda route: faults.pop(0)(route) if faults else route.continue_())
    old = page.evaluate(TOKEN)
    let_pass(3571, page)
    assert page.evaluate(TOKEN) == old
    let_pass(60, page)
    assert page.evaluate(TOKEN) == "unavailable"
    see_signed_in(page, user)
    new = page.evaluate(TOKEN)
    assert (faults, new.count("."), new != old) == ([], 2, True)

    site.app.request("DELETE", f"/v1/users/{user['id']}/sessions")
    let_pass(3600, page)
    assert page.evaluate(TOKEN) is None
    see_signed_out(page)


def test_a_refresh_under_way_does_not_undo_a_sign_out(site, page, user):
    other = another_tab(page, site)
    let_pass(3600, other)
    held = hold_refreshes(page)
    other.evaluate(f"void (window.asked = {TOKEN})")
    until(page, lambda: held)
    reply = held[0].fetch()
    with page.expect_navigation(url=site.home):
        press(page, "Sign out")
    see_signed_out(other)
    held[0].fulfill(response=reply)
    assert other.evaluate("asked") is None


def test_fetch_refreshes_once_after_a_401_and_keeps_the_token_at_home(site, page, user):
    sent = []

    def refuse(route):
        sent.append((route.request.headers["authorization"], route.request.post_data))
        route.fulfill(status=401)

    page.route("**/api/pages", refuse)
    post = "url => session.fetch(url, { method: 'POST', body: 'Hi' }).then(r => r.status, String)"
    assert page.evaluate(post, "/api/pages") == 401
    assert [body for _, body in sent] == ["Hi", "Hi"]
    assert sent[0][0] != sent[1][0] == f"Bearer {page.evaluate(TOKEN)}"

    userinfo = f"{site.app.url}/oauth/userinfo"
    assert "not among apiOrigins" in page.evaluate(post, userinfo)
    page.evaluate(OPEN, {"apiOrigins": [site.app.server.url]})
    assert page.evaluate("url => session.fetch(url).then(r => r.status)", userinfo) == 200
    for elsewhere in (site.app.url, site.app.url.removeprefix("http:"), "javascript:void 0"):
        leave = "returnTo => session.signIn({ returnTo }).catch(String)"
        assert "returnTo must be on" in page.evaluate(leave, elsewhere)


def test_a_step_up_is_a_new_sign_in_with_two_factors(site, page, user):
    before = page.evaluate("session.user")
    phone, _ = site.app.add_totp(user)
    page.evaluate("void session.stepUp({ returnTo: '/#payout' })")
    expect(page.get_by_label("Email")).to_have_value(user["email"])
    sign_in(page, user, phone)
    see_signed_in(page, user)
    assert page.url == f"{site.home}#payout"
    page.evaluate(OPEN)
    after = page.evaluate("session.user")
    assert (before["amr"], after["amr"]) == (["pwd"], ["pwd", "otp", "mfa"])
    assert after["sid"] != before["sid"]
    assert jwt.decode(page.evaluate(TOKEN), options={"verify_signature": False})["mfa_time"]

    other, stranger = another_tab(page, site), site.app.register()
    page.evaluate("void session.stepUp()")
    expect(page.get_by_label("Email")).to_have_value(user["email"])
    sign_in(page, stranger)
    expect(page.get_by_role("alert")).to_contain_text("id_token_hint")
    see_signed_out(page)
    see_signed_out(other)
    assert other.evaluate(TOKEN) is None


def test_a_token_can_be_for_a_resource(site, page, user):
    page.route("**/page.js", lambda route: route.fulfill(content_type="text/javascript"))
    page.evaluate(OPEN, {"resource": site.api})
    with page.expect_navigation():
        page.evaluate("void session.signIn()")
    page.evaluate(OPEN, {"resource": site.api})
    let_pass(3600, page)
    token = jwt.decode(page.evaluate(TOKEN), options={"verify_signature": False})
    assert (token["aud"], token["sub"]) == (site.api, user["id"])


def test_an_answer_counts_only_with_its_state_issuer_and_nonce(site, page):
    def answer_to(**changes):
        """Keyward's answer to the page's request, with `changes` made on the way."""
        with page.expect_navigation():
            press(page, "Sign in")
        request = urlencode(query_of(page.url) | changes)
        reply = page.request.get(f"{site.app.url}/oauth/authorize?{request}", max_redirects=0)
        return query_of(reply.headers["location"])

    def see_refused(answer, words):
        page.goto(f"{site.home}?{urlencode(answer)}")
        expect(page.get_by_role("alert")).to_contain_text(words)
        see_signed_out(page)
        assert page.url == site.home

    user = sign_in_at_keyward(site, page)
    page.route("**/oauth/authorize?*", lambda route: route.fulfill(body="Held back"))
    page.goto(site.home)
    see_refused(answer_to(state="another"), "another browser")
    see_refused(answer_to(nonce="another"), "nonce")
    see_refused(answer_to() | {"iss": site.app.server.url}, "iss")
    see_refused({name: value for name, value in answer_to().items() if name != "iss"}, "iss")
    see_refused(answer_to(resource="urn:example:unknown"), "no resource")

    # A mailed link ends in a new tab.
    tab = page.context.new_page()
    tab.goto(f"{site.home}?{urlencode(answer_to())}")
    see_signed_in(tab, user)

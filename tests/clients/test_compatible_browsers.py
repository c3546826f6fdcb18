"""Zou's and Zipline's cookie flows and passkeys, in Chromium."""

import pytest
from browser import add_authenticator, create_credential, get_credential
from harness import PASSWORD

FETCH = """async ([url, method, body]) => {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(url, { method, headers, body: body && JSON.stringify(body) });
    return [response.status, await response.json()];
}"""


@pytest.fixture
def open_app(server, page):
    """Creates an application and leaves the browser on a page of the same origin."""

    def open_app(api):
        passkeys = {"webauthn_rp_id": "localhost", "webauthn_origins": [server.url]}
        app = server.app(compatibility=api, **passkeys)
        page.goto(f"{server.url}/health/live")

        def call(method, route, expected=200, **body):
            status, answer = page.evaluate(FETCH, [f"{app.url}/api/{route}", method, body or None])
            assert status == expected, answer
            return answer

        return app, call

    return open_app


def test_zou_cookies_work_here_and_not_from_another_site(open_app, page, site):
    _, call_neighbour = open_app("zou")
    app, call = open_app("zou")
    user = app.register()
    call("POST", "auth/login", email=user["email"], password=PASSWORD)
    assert call("GET", "auth/authenticated")["user"]["id"] == user["id"]
    assert call("GET", "auth/refresh-token") == {"refresh": True}
    assert "Missing JWT" in call_neighbour("GET", "auth/authenticated", expected=401)["msg"]
    assert {cookie["httpOnly"] for cookie in page.context.cookies()} == {True}

    # A link is the hard case: SameSite=Lax sends the cookie, and Zou's logout is a GET.
    logout = f"{app.url}/api/auth/logout"
    for origin in (site, site.replace("localhost", "127.0.0.1")):
        other_tab = page.context.new_page()
        other_tab.goto(origin)
        with other_tab.expect_response(logout) as answer:
            other_tab.evaluate("url => { location.href = url }", logout)
        assert "access_token_cookie" in answer.value.request.all_headers()["cookie"]
        assert answer.value.status == 403

    call("GET", "auth/logout")
    assert page.context.cookies() == []
    call("GET", "auth/authenticated", expected=401)


def test_a_passkey_through_zou(open_app, page):
    app, call = open_app("zou")
    add_authenticator(page)
    login = {"email": app.register(username="desk")["email"], "password": PASSWORD}
    call("POST", "auth/login", **login)
    credential = create_credential(page, call("PUT", "auth/fido"))
    call("POST", "auth/fido", registration_response=credential, device_name="Laptop")
    call("GET", "auth/logout")

    assert call("POST", "auth/login", expected=400, **login)["missing_OTP"]
    assertion = get_credential(page, call("GET", "auth/fido?email=desk"))
    call("POST", "auth/login", fido_authentication_response=assertion, **login)
    assert call("GET", "auth/authenticated")["user"]["fido_devices"] == ["Laptop"]


def test_a_passkey_through_zipline(open_app, page):
    _, call = open_app("zipline")
    add_authenticator(page)
    call("POST", "auth/register", username="sam", password=PASSWORD)
    credential = create_credential(page, call("GET", "user/mfa/passkey/options"))
    call("POST", "user/mfa/passkey", response=credential, name="Laptop")
    call("GET", "auth/logout")

    call("GET", "user", expected=401)
    assertion = get_credential(page, call("GET", "auth/webauthn/options")["options"])
    call("POST", "auth/webauthn", response=assertion)
    assert call("GET", "user")["user"]["username"] == "sam"

"""openid-client and Chromium as the client of an application."""

import json
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlencode

import jwt
import pytest
import requests
from browser import follow, inspect, inspect_both, press
from cryptography.hazmat.primitives.asymmetric import rsa
from harness import PASSWORD, Server, wait_for
from jwt.algorithms import RSAAlgorithm
from playwright.sync_api import expect
from provider import (
    DEVICE_GRANT,
    create,
    party,
    query_of,
    recording_site,
    sign_in,
    user_with_totp,
)

EVERY_GRANT = ["authorization_code", "refresh_token", "client_credentials", DEVICE_GRANT]


@pytest.fixture
def server(tmp_path):
    running = Server(tmp_path, "--allow-private-targets")
    yield running
    running.stop()


@pytest.fixture
def app(server):
    return server.app(hosted_pages_enabled=True)


@pytest.fixture
def site():
    with recording_site() as running:
        yield running


def request_url(app, client, **more):
    request = {"response_type": "code", "scope": "openid", "client_id": client["client_id"]}
    request["redirect_uri"] = client["redirect_uris"][0]
    return f"{app.url}/oauth/authorize?{urlencode(request | more)}"


def redeem(app, client, code):
    form = {"grant_type": "authorization_code", "code": code}
    form["redirect_uri"] = client["redirect_uris"][0]
    credentials = (client["client_id"], client["client_secret"])
    return requests.post(f"{app.url}/oauth/token", form, auth=credentials)


@pytest.mark.parametrize("method", ["client_secret_basic", "private_key_jwt"])
def test_openid_client_does_all_that_it_can(app, site, page, method):
    user, phone = user_with_totp(app)
    callback, key, keys = f"{site.url}/callback", None, None
    if method == "private_key_jwt":
        private = rsa.generate_private_key(65537, 2048)
        key = RSAAlgorithm.to_jwk(private, as_dict=True)
        keys = {"keys": [RSAAlgorithm.to_jwk(private.public_key(), as_dict=True)]}
    uris = {"redirect_uris": [callback], "post_logout_redirect_uris": [callback]}
    uris["backchannel_logout_uri"] = f"{site.url}/backchannel"
    client = create(app, "clients", name="Wiki", grant_types=EVERY_GRANT, jwks=keys, **uris)
    known = {"id": client["client_id"], "secret": client["client_secret"], "key": key}

    with party("openid-client", issuer=app.url, callback=callback, **known) as step:
        page.goto(step())
        sign_in(page, user, phone)
        got = step(page.url)
        assert (got["claims"]["sub"], got["claims"]["amr"]) == (user["id"], ["pwd", "otp", "mfa"])
        assert (got["userinfo"]["email_verified"], got["userinfo"]["given_name"]) == (True, "Ada")
        assert got["introspection"]["scope"] == "openid profile email groups"
        assert got["own"]["expires_in"] == 3600

        page.goto(step(None)["verification_uri_complete"])
        inspect_both(page, "device-code")
        press(page, "Continue")
        inspect_both(page, "device-consent")
        press(page, "Allow")
        expect(page.get_by_role("heading")).to_have_text("Your device is connected")
        on_device = step(None)
        assert (on_device["claims"]["sub"], on_device["revoked"]) == (user["id"], {"active": False})

        page.goto(f"{app.url}/account/activity")
        inspect_both(page, "connected-apps")
        page.goto(step(None))
        expect(page).to_have_url(callback)
        assert step(None) == "invalid_grant"

    def signed_out():
        tokens = [dict(parse_qsl(sent.body)).get("logout_token") for sent in site.requests]
        published = jwt.PyJWKClient(f"{app.url}/oauth/jwks")
        checks = {"audience": client["client_id"], "issuer": app.url}
        return {
            jwt.decode(token, published.get_signing_key_from_jwt(token), **checks)["sid"]
            for token in filter(None, tokens)
        }

    both = {got["claims"]["sid"], on_device["claims"]["sid"]}
    wait_for(lambda: signed_out() == both, "logout tokens")


def test_a_sign_out_that_is_asked_about_returns_to_the_client(app, site, page):
    user, phone = user_with_totp(app)
    uris = {"redirect_uris": [f"{site.url}/in"], "post_logout_redirect_uris": [f"{site.url}/out"]}
    client = create(app, "clients", name="Wiki", **uris)
    page.goto(request_url(app, client))
    sign_in(page, user, phone)
    leaving = {"client_id": client["client_id"], "post_logout_redirect_uri": f"{site.url}/out"}
    page.goto(f"{app.url}/oauth/logout?{urlencode(leaving)}&state=s")
    press(page, "Sign out")
    expect(page).to_have_url(f"{site.url}/out?state=s")


def test_two_tabs_back_and_a_client_that_redirects_on(app, site, page):
    user = app.register()
    phone, backup_codes = app.add_totp(user)
    wiki = create(app, "clients", name="Wiki", redirect_uris=[f"{site.url}/wiki"])
    forum = create(app, "clients", name="Forum", redirect_uris=[f"{site.url}/forum"])
    # A browser holds each redirect after a form to that page's `form-action`.
    site.pages["/forum"] = (302, {"Location": f"http://localhost:{site.port}/home"}, "")
    other = page.context.new_page()
    page.goto(request_url(app, wiki, state="first tab"))
    inspect_both(page, "sign-in-to-client")
    other.goto(request_url(app, forum))

    sign_in(other, user, phone)
    expect(other).to_have_url(f"http://localhost:{site.port}/home")
    at_forum = redeem(app, forum, query_of(site.requests[0].path)["code"]).json()
    sign_in(page, user, SimpleNamespace(code=backup_codes.pop))
    assert query_of(page.url)["state"] == "first tab"
    assert redeem(app, wiki, query_of(page.url)["code"]).ok
    bearer = {"Authorization": f"Bearer {at_forum['access_token']}"}
    assert requests.get(f"{app.url}/oauth/userinfo", headers=bearer).ok

    for _ in range(2):
        page.go_back()
        expect(page.get_by_role("heading")).to_have_text("Continue to Wiki")
    inspect_both(page, "continue-to-client")
    press(page, "Continue")
    page.wait_for_url(f"{site.url}/wiki?*")
    assert redeem(app, wiki, query_of(page.url)["code"]).ok

    page.goto(request_url(app, wiki, redirect_uri=f"{site.url}/other"))
    inspect_both(page, "bad-request")


def test_another_sites_form_finds_the_session_and_gets_a_form_back(app, site, page):
    user = app.register()
    client = create(app, "clients", name="Wiki", redirect_uris=[f"{site.url}/callback"])
    page.goto(f"{app.url}/sign-in")
    sign_in(page, user)
    fields = query_of(request_url(app, client, response_mode="form_post", prompt="none"))
    inputs = "".join(f'<input name="{name}" value="{value}">' for name, value in fields.items())
    form = f'<form method="post" action="{app.url}/oauth/authorize">{inputs}<button>Go</button>'
    site.pages["/"] = (200, {"Content-Type": "text/html"}, form)
    page.goto(site.url)
    press(page, "Go")
    expect(page).to_have_url(f"{site.url}/callback")
    posted = site.requests[-1]
    assert posted.headers["Origin"] == app.server.url
    assert redeem(app, client, dict(parse_qsl(posted.body))["code"]).ok


SINGLE_PAGE_APP = """async ({ issuer, form }) => {
    const provider = await (await fetch(`${issuer}/.well-known/openid-configuration`)).json();
    const body = new URLSearchParams(form);
    const tokens = await (await fetch(provider.token_endpoint, { method: "POST", body })).json();
    const headers = { Authorization: `Bearer ${tokens.access_token}` };
    return (await fetch(provider.userinfo_endpoint, { headers })).json();
}"""


def test_a_page_on_another_origin_gets_its_tokens(app, site, page):
    user = app.register()
    client = create(app, "clients", name="App", type="public", redirect_uris=[site.url])
    # The example of RFC 7636.
    challenge = {"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM"}
    form = {"code_verifier": "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"}
    page.goto(request_url(app, client, code_challenge_method="S256", **challenge))
    sign_in(page, user)
    form |= {"grant_type": "authorization_code", "client_id": client["client_id"]}
    form["code"] = query_of(page.url)["code"]
    assert page.evaluate(SINGLE_PAGE_APP, {"issuer": app.url, "form": form})["sub"] == user["id"]


def test_an_operator_adds_a_resource_and_a_client_and_tries_it(server, page):
    app = server.app()
    user, phone = user_with_totp(app)
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    page.goto(f"{server.url}/dashboard/apps/{app.slug}/resources")
    sign_in(page, {"email": "owner@example.com"})
    page.get_by_label("URI").fill("https://api.example.com")
    page.get_by_label("Scopes").fill("files:read\nfiles:write")
    inspect(page, "resources")
    press(page, "Add resource")
    inspect(page, "resource")

    follow(page, "Clients")
    page.get_by_label("Name").fill("Wiki")
    page.get_by_label("Redirect URIs", exact=True).fill("https://wiki.example.com/callback")
    page.get_by_text("More settings").click()
    page.get_by_label("https://api.example.com").check()
    inspect(page, "clients")
    press(page, "Add client")
    expect(page.get_by_text("Copy the client secret now")).to_be_visible()
    inspect(page, "client")
    press(page, "Turn them on")
    with page.expect_popup() as opened:
        follow(page, "Try it")
    sign_in(opened.value, user, phone)
    inspect_both(opened.value, "trial")
    id_token, access_token = map(json.loads, opened.value.locator("pre").all_text_contents())
    assert (id_token["email"], id_token["acr"]) == (user["email"], "urn:keyward:acr:mfa")
    assert access_token["scope"].endswith("files:read files:write")

"""Signing in through providers that others wrote: oidc-provider, and four emulators."""

import html
import re
from urllib.parse import urljoin

import pytest
import requests
from browser import follow, inspect, inspect_both, press
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from harness import PASSWORD, Server, free_port
from playwright.sync_api import expect
from provider import create, party, query_of, sign_in, user_with_totp

EMAIL = "ada@example.com"
CREDENTIALS = {"client_id": "keyward", "client_secret": "a-secret_with.signs~+/="}
TENANT = "72f988bf-0000-4000-8000-2d7cd011db47"
EMULATED = ["google", "github", "apple", "microsoft"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("connections"), "--allow-private-targets")
    yield running
    running.stop()


@pytest.fixture(scope="module")
def back(server):
    """An application's own callback, which no test opens."""
    return f"{server.url}/application/callback"


@pytest.fixture
def app(server, back):
    return server.app(hosted_pages_enabled=True, redirect_uris=[back])


@pytest.fixture(scope="module")
def emulators(back):
    """Each one's URL. All but Apple's take only Keyward's client, with its secret."""
    user = {"email": EMAIL, "name": "Ada Lovelace", "login": "ada", "tenant_id": TENANT}
    client = CREDENTIALS | {"name": "Acme", "redirect_uris": [back]}
    clients = {"oauth_clients": [client], "oauth_apps": [client]}
    services = {
        name: {
            "port": free_port(),
            "seed": {"users": [user]} | ({} if name == "apple" else clients),
        }
        for name in EMULATED
    }
    with party("emulators", **services) as step:
        assert step() == "listening"
        yield {name: f"http://127.0.0.1:{own['port']}" for name, own in services.items()}


def connect(app, emulators, provider, **more):
    url = emulators[provider]
    key = ec.generate_private_key(ec.SECP256R1()).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    apples = {"client_secret": None, "team_id": "T", "key_id": "K", "private_key": key.decode()}
    own = {
        "google": {"issuer": url},
        "github": {"issuer": f"{url}/login/oauth", "userinfo_url": f"{url}/user"},
        "apple": {"issuer": url} | apples,
        "microsoft": {"issuer": f"{url}/{{tenantid}}/v2.0"},
    }
    return create(app, "connections", provider=provider, **CREDENTIALS | own[provider] | more)


def forms_in(page):
    for action, content in re.findall(r'(?s)<form[^>]* action="(.*?)".*?>(.*?)</form>', page):
        fields = re.findall(r'name="(.*?)" value="(.*?)"', content)
        yield html.unescape(action), {name: html.unescape(value) for name, value in fields}


def approve(authorization_url):
    """Picks the user at an emulator, and returns what it sends to the application."""
    forms = forms_in(requests.get(authorization_url).text)
    action, fields = next(form for form in forms if {EMAIL, "ada"} & set(form[1].values()))
    sent = requests.post(urljoin(authorization_url, action), fields, allow_redirects=False)
    return query_of(sent.headers["Location"]) if sent.is_redirect else next(forms_in(sent.text))[1]


def arrive(app, provider, back):
    started = app.request("GET", f"/v1/auth/oauth/{provider}/authorize?redirect_uri={back}").json()
    answer = approve(started["data"]["authorization_url"])
    assert answer["state"] == started["data"]["state"]
    return app.request("POST", "/v1/auth/oauth/callback", body=answer)


@pytest.mark.parametrize("provider", EMULATED)
def test_an_application_signs_a_user_up_and_in_again(app, emulators, back, provider):
    connect(app, emulators, provider, trust_email=True)
    first, second = (arrive(app, provider, back).json()["data"] for _ in range(2))
    assert (first["is_new_user"], second["is_new_user"]) == (True, False)
    user = second["user"]
    assert (user["id"], user["email"], user["name"]) == (first["user"]["id"], EMAIL, "Ada Lovelace")
    assert user["email_verified"] == (provider != "microsoft")
    own = app.request("GET", "/v1/auth/users/me/identities", second["tokens"]["access_token"])
    assert [identity["provider"] for identity in own.json()["data"]] == [provider]


@pytest.mark.parametrize("provider", ["google", "github", "microsoft"])
def test_a_wrong_secret_is_named(app, emulators, back, provider):
    connect(app, emulators, provider, client_secret="wrong")
    refused = arrive(app, provider, back)
    assert refused.status_code == 502
    assert re.search("invalid_client|incorrect_client_credentials", refused.text)


def test_a_native_apps_token_from_google(app, emulators, back):
    connect(app, emulators, "google", client_id="of-the-web", audiences=["keyward"])
    request = f"client_id=keyward&redirect_uri={back}&scope=openid&nonce=of-the-app"
    code = approve(f"{emulators['google']}/o/oauth2/v2/auth?{request}")["code"]
    form = CREDENTIALS | {"grant_type": "authorization_code", "code": code}
    token = requests.post(f"{emulators['google']}/oauth2/token", form).json()["id_token"]
    signed_in = app.post("oauth/google/id-token", id_token=token, nonce="of-the-app")
    assert signed_in["user"]["email"] == EMAIL


def test_apples_cross_site_post_in_chromium_with_totp_after_it(app, emulators, page):
    _, phone = user_with_totp(app)
    for provider in ["google", "github", "apple"]:
        connect(app, emulators, provider, trust_email=True)
    page.goto(f"{app.url}/sign-up")
    inspect_both(page, "sign-up-with-providers")
    page.goto(f"{app.url}/sign-in")
    inspect_both(page, "sign-in-with-providers")
    press(page, "Continue with Apple")
    with page.expect_request(f"{app.url}/callback/apple") as returning:
        page.get_by_role("button", name=EMAIL).click()
    assert (returning.value.method, returning.value.header_value("cookie")) == ("POST", None)
    page.get_by_label("Code").fill(phone.code())
    press(page, "Continue")
    follow(page, "Security")
    expect(page.get_by_role("group", name="Apple")).to_contain_text("Linked")
    inspect_both(page, "security-with-providers")
    follow(page, "Remove")
    inspect_both(page, "unlink")


@pytest.fixture
def corp(app, server):
    port = free_port()
    callbacks = [f"{app.url}/callback/corp", f"{server.url}/dashboard/callback/corp"]
    with party(
        "oidc-provider", port=port, client=CREDENTIALS | {"redirect_uris": callbacks}
    ) as step:
        assert step() == "listening"
        yield f"http://127.0.0.1:{port}"


def sign_in_at_corp(page):
    page.locator("[name=login]").fill("ada")
    page.locator("[name=password]").fill("anything")
    press(page, "Sign-in")


def test_oidc_provider_from_the_dashboard_to_a_linked_account(server, app, corp, page):
    create(app, "users", email=EMAIL, password=PASSWORD)
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    page.goto(f"{server.url}/dashboard/apps/{app.slug}/connections")
    sign_in(page, {"email": "owner@example.com"})
    follow(page, "OpenID Connect")
    typed = {"Short name": "Corp", "Name that users see": "Corp", "Issuer": corp}
    typed |= {"Client ID": CREDENTIALS["client_id"], "Client secret": CREDENTIALS["client_secret"]}
    for label, value in typed.items():
        page.get_by_label(label, exact=True).fill(value)
    expect(page.locator(".copyable code")).to_have_text(f"{app.url}/callback/corp")
    inspect(page, "dashboard-new-connection")
    press(page, "Add connection")
    press(page, "Test")
    inspect(page, "dashboard-connection")
    with page.expect_popup() as opened:
        follow(page, "Sign in there to see what comes back")
    sign_in_at_corp(opened.value)
    press(opened.value, "Continue")
    expect(opened.value.locator("pre").last).to_contain_text(EMAIL)
    inspect_both(opened.value, "connection-tested")
    follow(page, "Connections")
    inspect(page, "dashboard-connections")

    page.goto(f"{app.url}/sign-in")
    press(page, "Continue with Corp")
    expect(page.get_by_role("status")).to_contain_text("has that address already")
    inspect_both(page, "account-exists")
    sign_in(page, {"email": EMAIL})
    inspect_both(page, "link")
    press(page, "Continue with Corp")
    follow(page, "[ Cancel ]")
    expect(page.get_by_text("Corp did not let you in")).to_be_visible()
    inspect_both(page, "connection-declined")
    follow(page, "Continue")
    follow(page, "Link")
    press(page, "Continue with Corp")
    sign_in_at_corp(page)
    expect(page.get_by_role("status")).to_contain_text("It is linked")
    press(page, "Sign out")
    press(page, "Continue with Corp")
    expect(page.get_by_text(EMAIL)).to_be_visible()
    assert len(app.request("GET", "/v1/users").json()["data"]) == 1

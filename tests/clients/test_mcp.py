"""The MCP SDK's client against the guide's server, and clients that are known by a document."""

import json
import os
import time
import uuid

import jwt
import pytest
import requests
from browser import inspect_both, press
from cryptography.hazmat.primitives.asymmetric import rsa
from harness import ROOT, Server, free_port, self_signed, serving
from jwt.algorithms import RSAAlgorithm
from playwright.sync_api import expect
from provider import (
    DEVICE_GRANT,
    code_in_the_guide,
    create,
    node_command,
    party,
    recording_site,
    sign_in,
    user_with_totp,
)

OPEN = {"hosted_pages_enabled": True, "dynamic_registration_enabled": True}


@pytest.fixture
def tls(tmp_path):
    return self_signed(tmp_path, "publisher", "-addext", "subjectAltName=DNS:localhost")


@pytest.fixture
def server(tmp_path, tls):
    running = Server(tmp_path, "--allow-private-targets", env={"SSL_CERT_FILE": str(tls[0])})
    yield running
    running.stop()


@pytest.fixture
def publisher(tls):
    with recording_site(tls) as running:
        yield running


def publish(publisher, headers=None, status=200, **changes):
    path = f"/{uuid.uuid4().hex}.json"
    document = {"client_id": publisher.url + path, "client_name": "Agent"}
    document["redirect_uris"] = ["http://127.0.0.1/callback"]
    publisher.pages[path] = (status, headers or {}, json.dumps(document | changes))
    return publisher.url + path


def authorize(app, client_id):
    request = {"client_id": client_id, "response_type": "code", "code_challenge": "x" * 43}
    request |= {"code_challenge_method": "S256", "redirect_uri": "http://127.0.0.1:9/callback"}
    return requests.get(f"{app.url}/oauth/authorize", request, allow_redirects=False)


@pytest.mark.parametrize("way", ["registration", "document"])
def test_the_sdk_goes_from_the_servers_url_to_a_tool(server, publisher, page, way):
    app, port = server.app(**OPEN), free_port()
    user, phone = user_with_totp(app)
    url = f"http://127.0.0.1:{port}/mcp"
    create(app, "resources", uri=url, scopes=["tools:run"])
    env = os.environ | {"ISSUER": app.url, "RESOURCE": url, "PORT": str(port)}
    command = node_command(code_in_the_guide("oauth-apis.md"))
    known = {"document": publish(publisher)} if way == "document" else {}
    with (
        serving(command, port, env=env, cwd=ROOT / "openapi"),
        recording_site() as agent,
        party("mcp-client", url=url, callback=f"{agent.url}/callback", **known) as step,
    ):
        page.goto(step())
        sign_in(page, user, phone)
        expect(page.get_by_role("main")).to_contain_text(f"Use {url} in your name")
        inspect_both(page, f"consent-{way}")
        press(page, "Allow")
        page.wait_for_url(f"{agent.url}/callback?*")
        got = step(page.url)
    (client,) = app.request("GET", "/v1/clients").json()["data"]
    assert got == {"user": user["id"], "id": client["client_id"], "has_rotated": True}
    assert client["source"] == way


def test_a_document_is_kept_as_it_asks_and_a_failure_is_not(server, publisher):
    app = server.app(**OPEN)
    cases = [({}, 1), ({"Cache-Control": "no-store"}, 3), ({"Cache-Control": "max-age=600"}, 1)]
    for headers, fetches in [*cases, ({"Cache-Control": "max-age=600", "Age": "600"}, 3)]:
        publisher.requests.clear()
        client_id = publish(publisher, headers)
        assert [authorize(app, client_id).status_code for _ in range(3)] == [303] * 3
        assert len(publisher.requests) == fetches, headers

    path = client_id.removeprefix(publisher.url)
    _, headers, document = good = publisher.pages[path]
    moved = document.replace("/callback", "/other")
    for page, status in [((502, {}, ""), 503), ((404, {}, ""), 400), ((200, headers, moved), 400)]:
        publisher.pages[path] = page
        assert authorize(app, client_id).status_code == status
    publisher.pages[path] = (502, {}, "")
    assert requests.post(f"{app.url}/oauth/revoke", {"client_id": client_id, "token": "x"}).ok
    publisher.pages[path] = good
    assert authorize(app, client_id).status_code == 303


def test_a_bad_document_gets_a_page_that_names_the_cause(server, publisher):
    app, good = server.app(**OPEN), publish(publisher)
    cases = {
        "own URL": publish(publisher, client_id=good),
        "client_name": publish(publisher, client_name=""),
        "client_secret must not": publish(publisher, client_secret="x"),
        "none or private": publish(publisher, token_endpoint_auth_method="client_secret_post"),
        "larger than": publish(publisher, logo_uri="x" * 6000),
        "HTTP 302": publish(publisher, {"Location": good}, 302),
        "no JSON": f"{publisher.url}/page",
        "have a path": f"{publisher.url}/",
        "plain spelling": good.replace(publisher.url, f"{publisher.url}/a/.."),
        "must use https": good.replace("https", "http"),
    }
    for cause, client_id in cases.items():
        reply = authorize(app, client_id)
        assert (reply.status_code, cause in reply.text) == (400, True), cause
    assert app.request("GET", "/v1/clients").json()["data"] == []
    assert good.removeprefix(publisher.url) not in [sent.path for sent in publisher.requests]


def test_nothing_is_fetched_while_it_is_off_nor_from_a_private_address(tmp_path, tls, publisher):
    server = Server(tmp_path, env={"SSL_CERT_FILE": str(tls[0])})
    try:
        closed = authorize(server.app(hosted_pages_enabled=True), publish(publisher))
        guarded = authorize(server.app(**OPEN), publish(publisher))
    finally:
        server.stop()
    assert "dynamic_registration_enabled" in closed.text and "private address" in guarded.text
    assert publisher.requests == []


def test_a_document_can_name_keys_and_may_also_allow_none(server, publisher, page):
    app, key = server.app(**OPEN), rsa.generate_private_key(65537, 2048)
    public = RSAAlgorithm.to_jwk(key.public_key(), as_dict=True) | {"kid": "one"}
    publisher.pages["/keys"] = (200, {}, json.dumps({"keys": [public]}))
    signs = {"token_endpoint_auth_method": "private_key_jwt", "jwks_uri": f"{publisher.url}/keys"}
    either = {"token_endpoint_auth_methods_supported": ["none", "private_key_jwt"]}

    def call(endpoint, client_id, signer, **form):
        form["client_id"] = client_id
        if signer:
            claims = {"iss": client_id, "sub": client_id, "aud": app.url, "jti": uuid.uuid4().hex}
            claims["exp"] = int(time.time()) + 60
            form["client_assertion"] = jwt.encode(claims, signer, "RS256", {"kid": "one"})
            form["client_assertion_type"] = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
        return requests.post(f"{app.url}/oauth/{endpoint}", form)

    signers = [key, None, rsa.generate_private_key(65537, 2048)]
    strict = publish(publisher, **signs)
    lenient = publish(publisher, **signs, **either, grant_types=[DEVICE_GRANT, "refresh_token"])
    for client_id, statuses in [(strict, [200, 401, 401]), (lenient, [200, 200, 401])]:
        assert [
            call("revoke", client_id, one, token="x").status_code for one in signers
        ] == statuses

    # What was got with the key needs it from then on.
    started = call("device-authorization", lenient, None).json()
    page.goto(started["verification_uri_complete"])
    press(page, "Continue")
    sign_in(page, app.register())
    press(page, "Allow")
    expect(page.get_by_role("heading")).to_have_text("Your device is connected")
    tokens = call("token", lenient, key, grant_type=DEVICE_GRANT, **started).json()
    again = {"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]}
    assert [call("token", lenient, one, **again).status_code for one in (None, key)] == [401, 200]

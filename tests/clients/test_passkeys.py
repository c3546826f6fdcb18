"""Passkeys in Chromium, with its virtual authenticator."""

import pytest
from browser import add_authenticator, create_credential, get_credential


@pytest.fixture
def app(server, site):
    return server.app(webauthn_rp_id="localhost", webauthn_origins=[site])


def register(app, page, user):
    ceremony = app.post("mfa/passkeys/registration-options", user_id=user["id"])
    body = {
        "challenge_id": ceremony["challenge_id"],
        "response": create_credential(page, ceremony["options"]),
    }
    return app.request("POST", "/v1/auth/mfa/passkeys/register", **body)


def sign_in(app, page, **purpose):
    ceremony = app.post("mfa/passkeys/authentication-options", **purpose)
    body = {
        "challenge_id": ceremony["challenge_id"],
        "response": get_credential(page, ceremony["options"]),
    }
    return app.request("POST", "/v1/auth/mfa/passkeys/verify", **body)


def test_register_then_second_factor_then_passwordless(app, page, site):
    user = app.register()
    page.goto(site)
    add_authenticator(page)
    assert register(app, page, user).json()["data"]["passkey"]["user_verified"] is True
    for purpose in ({"challenge_token": app.challenge(user)}, {}):
        signed_in = sign_in(app, page, **purpose).json()["data"]
        me = app.request("GET", "/v1/auth/users/me", token=signed_in["tokens"]["access_token"])
        assert me.json()["data"]["user"]["id"] == user["id"]


def test_a_security_key_without_a_pin_is_a_second_factor(app, page, site):
    user = app.register()
    page.goto(site)
    no_pin = {"hasResidentKey": False, "hasUserVerification": False, "isUserVerified": False}
    add_authenticator(page, protocol="u2f", transport="usb", **no_pin)
    assert register(app, page, user).json()["data"]["passkey"]["user_verified"] is False
    assert sign_in(app, page, challenge_token=app.challenge(user)).status_code == 200


def test_another_origin_is_refused(app, page, site, other_site):
    page.goto(site)
    add_authenticator(page)
    assert register(app, page, app.register()).status_code == 200
    page.goto(other_site)
    for refused in (sign_in(app, page), register(app, page, app.register())):
        assert refused.status_code == 401
        assert "origin" in refused.json()["error"]["message"]

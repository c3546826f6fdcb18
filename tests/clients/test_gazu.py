"""The real gazu client, unmodified, against Zou's API."""

import glob

import gazu
import pytest
from gazu.exception import AuthFailedException, NotAuthenticatedException
from harness import PASSWORD, Server


@pytest.fixture
def app(server):
    return server.app(compatibility="zou")


def client_for(app, **options):
    return gazu.client.KitsuClient(f"{app.url}/api", **options)


def test_host_checks(app):
    client = client_for(app)
    assert gazu.client.host_is_up(client)
    assert gazu.client.host_is_valid(client)
    assert gazu.client.get_api_version(client) == "1.0.67"


def test_login_current_user_refresh_and_logout(app):
    user, client = app.register(name="Ada Example"), client_for(app)
    tokens = gazu.log_in(user["email"], PASSWORD, client=client)
    me = gazu.client.get_current_user(client)
    assert (me["id"], me["first_name"], me["last_name"]) == (user["id"], "Ada", "Example")
    assert gazu.person.get_organisation(client)["name"] == "Acme"

    first, refresh_token = tokens["access_token"], tokens["refresh_token"]
    assert gazu.refresh_access_token(client)["access_token"] != first
    assert gazu.user.is_authenticated(client)

    gazu.log_out(client)
    client.tokens = {"access_token": first, "refresh_token": refresh_token}
    assert not gazu.user.is_authenticated(client)
    with pytest.raises(NotAuthenticatedException):
        gazu.refresh_access_token(client)


def test_login_with_totp_a_mailed_code_and_a_recovery_code(app, server):
    user = app.register()
    phone, recovery_codes = app.add_totp(user)
    app.post("mfa/email/enroll", user_id=user["id"])
    app.post(
        "mfa/email/verify-enrollment", user_id=user["id"], code=server.mailed_code(user["email"])
    )
    for wrong in ({}, {"totp": "1"}):
        with pytest.raises(AuthFailedException):
            gazu.log_in(user["email"], PASSWORD, client=client_for(app), **wrong)

    gazu.send_email_otp(user["email"], client_for(app))
    proofs = {
        "totp": phone.code(),
        "email_otp": server.mailed_code(user["email"]),
        "recovery_code": recovery_codes[0],
    }
    for name, proof in proofs.items():
        client = client_for(app)
        gazu.log_in(user["email"], PASSWORD, client=client, **{name: proof})
        assert gazu.client.get_current_user(client)["id"] == user["id"]


def test_a_locked_account_raises(app):
    user = app.register()
    for password in ["wrong"] * 5 + [PASSWORD]:
        with pytest.raises(AuthFailedException) as raised:
            gazu.log_in(user["email"], password, client=client_for(app))
    assert "Too many failed" in str(raised.value)


def test_an_expired_token_is_refreshed_automatically(tmp_path):
    server = Server(tmp_path)
    try:
        app = server.app(compatibility="zou")
        user, client = app.register(), client_for(app, use_refresh_token=True)
        first = gazu.log_in(user["email"], PASSWORD, client=client)["access_token"]

        # The same server, two hours later.
        server.stop()
        library = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0]
        later = {"LD_PRELOAD": library, "FAKETIME": "+2h", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}
        server.env.update(later)
        server.start()

        assert gazu.client.get_current_user(client)["id"] == user["id"]
        assert client.access_token != first
    finally:
        server.stop()

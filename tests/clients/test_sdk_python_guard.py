"""The Python SDK's guard, in FastAPI and Uvicorn, with tokens that the server issued."""

import glob
import re
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Annotated

import pytest
import requests
from fastapi import Depends, FastAPI
from harness import PASSWORD, PATIENCE, Server, wait_for
from keyward import AsyncKeyward, Claims, Keyward, issuer
from keyward.fastapi import Guard, handle_refusals
from provider import Grants, create
from python_sdk import LOST, relay_to, serving_asgi

API = "https://api.example.com/"
# More than a token has room for.
MANY = [f"permission:{number:03}" for number in range(100)]
INVALID, FORBIDDEN = (401, "invalid_token"), (403, "forbidden")
STEP_UP, UNAVAILABLE, ADMITTED = (403, "step_up_required"), (503, "unavailable"), (200, None)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server"))
    yield running
    running.stop()


@pytest.fixture(scope="module")
def app(server):
    app = server.app(hosted_pages_enabled=True)
    create(app, "roles", name="editor", permissions=["pages:write"])
    create(app, "roles", name="everything", permissions=MANY)
    create(app, "resources", uri=API, scopes=["read"], signing_algorithm="RS256")
    return app


@pytest.fixture(scope="module")
def keyward(app):
    return client_of(app)


@pytest.fixture(scope="module")
def guarded():
    """Adds a route with a guard, and gives a function that calls it."""
    api = FastAPI()
    handle_refusals(api)

    def add(keyward, **options):
        path = f"/{len(api.routes)}"

        @api.get(path)
        async def route(claims: Annotated[Claims, Depends(Guard(keyward, **options))]):
            return dict(claims)

        def get(token, scheme="Bearer"):
            headers = {"Authorization": f"{scheme} {token}"} if token else {}
            return requests.get(origin + path, headers=headers, timeout=PATIENCE)

        return get

    with serving_asgi(api) as origin:
        yield add


def client_of(app, url=None, kind=Keyward):
    return kind(url or app.server.url, app.key, app.secret)


def verdict(reply):
    assert ("WWW-Authenticate" in reply.headers) == (reply.status_code == 401)
    if not reply.ok:
        assert reply.json()["meta"]["request_id"] and reply.json()["error"]["message"]
    return reply.status_code, reply.json().get("error", {}).get("code")


def user_with(keyward, app, role):
    user = app.register()
    keyward.update_user(id=user["id"], roles=[role])
    return user, keyward.refresh_tokens(refresh_token=user["refresh_token"]).tokens.access_token


def oauth_tokens(client, user, scope="openid", **more):
    request = {"client_id": client.id, "redirect_uri": client.CALLBACK, "response_type": "code"}
    request |= {"scope": scope} | more
    cookies = client.sign_in(user).cookies
    authorized = client.send("GET", "oauth/authorize", params=request, cookies=cookies)
    return client.redeem(authorized).json()


@pytest.mark.parametrize("kind", [Keyward, AsyncKeyward])
def test_only_a_full_token_of_the_application_passes(guarded, server, app, kind):
    get, user = guarded(client_of(app, kind=kind)), app.register()
    token = user["access_token"]
    assert get(token, "bearer").json()["sub"] == user["id"]
    foreign = server.app().register()["access_token"]
    unsigned = f"eyJhbGciOiJub25lIn0.{token.split('.')[1]}."
    forged = f"{token[:-8]}AAAAAAAA"
    for bad in (None, "nonsense", "é.é.é", user["refresh_token"], foreign, unsigned, forged):
        assert verdict(get(bad)) == INVALID
    assert verdict(get(token, "Basic")) == INVALID


def test_a_setup_only_token_is_refused(guarded, server):
    strict = server.app(mfa_policy="required")
    assert verdict(guarded(client_of(strict))(strict.register()["access_token"])) == INVALID


def test_an_old_token_has_expired(guarded, tmp_path):
    library = glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0]
    earlier = {"LD_PRELOAD": library, "FAKETIME": "-2d", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}
    server = Server(tmp_path, env=earlier)
    try:
        app = server.app()
        reply = guarded(client_of(app))(app.register()["access_token"])
    finally:
        server.stop()
    assert verdict(reply) == (401, "token_expired")


def test_a_permission_is_demanded(guarded, keyward, app):
    _, token = user_with(keyward, app, "editor")
    get = guarded(keyward, permission="pages:write")
    assert get(token).json()["roles"] == ["editor"]
    assert verdict(get(app.register()["access_token"])) == FORBIDDEN
    assert verdict(guarded(keyward, permission="pages")(token)) == FORBIDDEN


def test_omitted_permissions_are_asked_for(guarded, keyward, app):
    user, token = user_with(keyward, app, "everything")
    assert keyward.verify_token(token)["permissions_omitted"]
    get = guarded(keyward, permission=MANY[-1])
    assert get(token).json()["permissions"] == MANY
    assert verdict(guarded(keyward, permission="pages:write")(token)) == FORBIDDEN
    keyward.revoke_user_sessions(id=user["id"])
    assert verdict(get(token)) == INVALID


def test_recent_mfa_takes_a_factor_and_no_remembered_device(
    guarded, keyward, app, run, monkeypatch
):
    get, user = guarded(keyward, mfa_within=600), app.register()
    assert verdict(get(user["access_token"])) == STEP_UP
    phone, backup_codes = app.add_totp(user)
    answer = {"challenge_token": app.challenge(user), "totp_code": phone.code()}
    passed = keyward.verify_totp(**answer, remember_device=True)
    assert verdict(get(passed.tokens.access_token)) == ADMITTED
    assert verdict(guarded(keyward, mfa_within=1e-6)(passed.tokens.access_token)) == STEP_UP

    again = keyward.login(email=user["email"], password=PASSWORD, device_token=passed.device_token)
    remembered = again.tokens.access_token
    assert keyward.verify_token(remembered)["amr"] == ["pwd", "device", "mfa"]
    assert verdict(get(remembered)) == STEP_UP
    stepped_up = keyward.with_token(remembered).step_up(backup_code=backup_codes[0])
    reply = get(stepped_up.tokens.access_token)
    assert reply.json()["amr"] == ["pwd", "device", "backup_code", "mfa"]

    own = keyward.with_token(stepped_up.tokens.access_token)
    own.disable_totp(user_id=user["id"], backup_code=backup_codes[1])
    # Claims count whole seconds. The guard's clock is set to just after the factor grew too old.
    removed_at = int(time.time())
    wait_for(lambda: time.time() >= removed_at + 1, "the next second")
    monkeypatch.setattr("keyward.fastapi.time", SimpleNamespace(time=lambda: removed_at + 600.5))
    by_password = own.step_up(password=PASSWORD).tokens
    assert verdict(get(by_password.access_token)) == STEP_UP
    own = keyward.with_token(by_password.access_token)
    secret = own.enroll_totp(user_id=user["id"]).secret
    code = run("oathtool", "--totp", "--base32", secret).strip()
    own.confirm_totp(user_id=user["id"], totp_code=code)
    enrolled = keyward.refresh_tokens(refresh_token=by_password.refresh_token).tokens
    assert get(enrolled.access_token).json()["mfa_time"]


def test_a_first_factor_by_mail_is_no_second_one_beside_a_device(guarded, server):
    app = server.app(email_otp_enabled=True)
    keyward = client_of(app)
    user = keyward.create_user(email="ada@example.com", email_verified=True, password=PASSWORD).user
    phone, _ = app.add_totp({"id": str(user.id)})
    answer = {"challenge_token": app.challenge({"email": user.email}), "totp_code": phone.code()}
    device = keyward.verify_totp(**answer, remember_device=True).device_token
    keyward.send_email_otp(email=user.email)
    code = re.search(r"\d{6}", server.take_mail(user.email, "code"))[0]
    tokens = keyward.verify_email_otp(email=user.email, code=code, device_token=device).tokens
    assert keyward.verify_token(tokens.access_token)["amr"] == ["email", "device", "mfa"]
    assert verdict(guarded(keyward, mfa_within=600)(tokens.access_token)) == STEP_UP


def test_no_token_passes_for_another_kind_or_audience(guarded, keyward, app):
    grants = ["authorization_code", "client_credentials"]
    client = Grants(app, resources=[API], grant_types=grants, id_token_signed_response_alg="ES256")
    other, user = Grants(app), app.register()
    plain = oauth_tokens(client, user)
    tokens = {
        "own": user["access_token"],
        "client": plain["access_token"],
        "id": plain["id_token"],
        "other client": oauth_tokens(other, user)["access_token"],
        "resource": oauth_tokens(client, user, "read", resource=API)["access_token"],
        "program": client.call("token", grant_type="client_credentials").json()["access_token"],
    }
    takes = {None: "own", client.id: "client", other.id: "other client", API: "resource"}
    takes |= {app.id: None, app.url: None, f"{API}other": None}
    for audience, taken in takes.items():
        get = guarded(keyward, audience=audience)
        for kind, token in tokens.items():
            assert verdict(get(token)) == (ADMITTED if kind == taken else INVALID), (audience, kind)
    assert (
        verdict(guarded(client_of(app.server.app()), audience=API)(tokens["resource"])) == INVALID
    )
    assert verdict(guarded(keyward, audience=API, mfa_within=600)(tokens["resource"])) == STEP_UP


def test_omitted_permissions_of_an_oauth_token_come_from_userinfo(guarded, keyward, app):
    client, (user, _) = Grants(app, resources=[API]), user_with(keyward, app, "everything")
    get = guarded(keyward, audience=API, permission=MANY[0])
    token = oauth_tokens(client, user, "openid read", resource=API)["access_token"]
    assert get(token).json()["permissions"] == MANY
    without_openid = oauth_tokens(client, user, "read", resource=API)["access_token"]
    assert verdict(get(without_openid)) == FORBIDDEN
    keyward.revoke_user_sessions(id=user["id"])
    assert verdict(get(token)) == INVALID


def test_an_outage_is_never_the_tokens_fault(guarded, keyward, server, app, caplog, monkeypatch):
    _, token = user_with(keyward, app, "everything")
    with relay_to(server) as relay:
        # At the issuer, at the keys, and at introspection.
        for passed in range(3):
            for fault in (LOST, (401, {}), (503, {}), (200, {})):
                get = guarded(client_of(app, relay.url), permission=MANY[0])
                relay.faults += [None] * passed + [fault]
                assert verdict(get(token)) == UNAVAILABLE
                assert verdict(get(token)) == ADMITTED
        monkeypatch.setattr(issuer, "KEYS_KEPT_SECONDS", 0)
        relay.faults.append((503, {}))
        assert verdict(get(token)) == UNAVAILABLE
        assert relay.seen[-1].endswith("jwks.json")
    assert verdict(guarded(Keyward(server.url, app.key, "wrong"))(token)) == UNAVAILABLE
    assert "unauthorized" in caplog.text and app.secret not in caplog.text


def test_requests_share_one_fetch_that_blocks_no_other_route(guarded, keyward, server, app):
    token, foreign = app.register()["access_token"], server.app().register()["access_token"]
    with relay_to(server) as relay, ThreadPoolExecutor(5) as pool:
        get = guarded(client_of(app, relay.url))
        relay.gate.clear()
        waiting = [pool.submit(get, token) for _ in range(5)]
        wait_for(lambda: relay.seen, "the fetch")
        assert verdict(guarded(keyward)(token)) == ADMITTED
        assert not any(one.done() for one in waiting)
        relay.gate.set()
        assert [verdict(one.result()) for one in waiting] == [ADMITTED] * 5
        assert verdict(get(foreign)) == INVALID
    assert len(relay.seen) == 2


def test_a_guard_gives_up_on_a_keyward_that_hangs(guarded, keyward, server, app, monkeypatch):
    _, token = user_with(keyward, app, "everything")
    with relay_to(server) as relay:
        get = guarded(client_of(app, relay.url), permission=MANY[0])
        # First at the issuer, then at introspection. Either would succeed if it were waited for.
        for _ in range(2):
            relay.gate.clear()
            with monkeypatch.context() as patch:
                patch.setattr("keyward.fastapi.PATIENCE_SECONDS", 0.05)
                assert verdict(get(token)) == UNAVAILABLE
            relay.gate.set()
            assert verdict(get(token)) == ADMITTED


@pytest.mark.parametrize("options", [{"permission": ""}, {"audience": ""}, {"mfa_within": 0}])
def test_an_empty_option_is_refused(keyward, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        Guard(keyward, **options)

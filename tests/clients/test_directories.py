"""LDAP as a source of passwords, against OpenLDAP, on both databases."""

import base64
import json
import os
import subprocess
import uuid
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest
import requests
from browser import follow, inspect, inspect_both, press
from directory import ADMIN, BASE, Slapd, element, message, pretender, verdict
from harness import PASSWORD, Server, free_port, wait_for
from playwright.sync_api import expect
from provider import create, query_of, sign_in

OWN_PASSWORD = "violet-harbor-lantern"
ON_SQLITE = pytest.mark.parametrize("server", ["sqlite"], indirect=True)


@pytest.fixture(scope="module", params=["sqlite", "postgres"])
def server(request, tmp_path_factory):
    env = {}
    if request.param == "postgres":
        url, name = os.environ["KEYWARD_TEST_POSTGRES_URL"], f"ldap_{uuid.uuid4().hex}"
        subprocess.run(["psql", url, "-c", f"create database {name}"], check=True)
        env["KEYWARD_DATABASE_URL"] = urlsplit(url)._replace(path=name).geturl()
    running = Server(tmp_path_factory.mktemp("server"), "--allow-private-targets", env=env)
    yield running
    running.stop()


@pytest.fixture(scope="module")
def slapd(tmp_path_factory):
    with Slapd(tmp_path_factory.mktemp("slapd")).running() as running:
        yield running


@pytest.fixture
def uid(slapd):
    name = f"ada{uuid.uuid4().hex[:8]}"
    slapd.add(name)
    return name


@pytest.fixture
def app(server):
    return server.app(hosted_pages_enabled=True)


def connect(app, url, **more):
    usual = {"provider": "ldap", "name": "Staff", "url": url, "base_dn": BASE, "trust_email": True}
    return create(app, "connections", **usual | ADMIN | more)


def login(app, name, password=PASSWORD):
    return app.request("POST", "/v1/auth/users/login", username=name, password=password)


def signed_in(app, name, password=PASSWORD):
    reply = login(app, name, password)
    assert reply.status_code == 200, reply.text
    return reply.json()["data"]["user"] | reply.json()["data"]["tokens"]


def outcome(reply):
    error = reply.json().get("error", {})
    return error.get("details", {}).get("reason") or error.get("code") or "ok"


def identities(app, user):
    return app.request("GET", f"/v1/users/{user['id']}/identities").json()["data"]


def test_an_entry_is_one_user_however_it_is_named_or_renamed(server, app, slapd, uid):
    connect(app, slapd.url)
    user = signed_in(app, uid)
    assert (user["email"], user["email_verified"]) == (f"{uid}@example.com", True)
    assert (user["username"], user["name"], user["family_name"]) == (
        uid,
        "Ada Lovelace",
        "Lovelace",
    )
    assert (
        app.post("users/login", email=user["email"], password=PASSWORD)["user"]["id"] == user["id"]
    )
    rename = f"dn: uid={uid},{BASE}\nchangetype: modrdn\nnewrdn: uid=new{uid}\ndeleteoldrdn: 1"
    slapd.change(rename)
    assert signed_in(app, f" NEW{uid.upper()} ")["id"] == user["id"]

    # Whoever is given the old name and address is someone else.
    slapd.change(f"dn: uid=new{uid},{BASE}\nchangetype: delete")
    assert outcome(login(app, uid)) == "invalid_credentials"
    slapd.add(uid)
    refused = login(app, uid)
    assert outcome(refused) == "account_exists" and "unlink that first" in refused.text
    app.request("DELETE", f"/v1/users/{user['id']}/identities/{identities(app, user)[0]['id']}")
    assert signed_in(app, uid)["id"] == user["id"]
    assert "no longer works" in server.take_mail(user["email"], "was linked")


def test_no_password_is_stored_set_or_reset(server, app, slapd, uid, tmp_path):
    connection = connect(app, slapd.url)
    user = signed_in(app, uid)
    token, path = user["access_token"], f"/v1/users/{user['id']}"
    change = {"current_password": PASSWORD, "new_password": OWN_PASSWORD}
    for refused in [
        app.request("POST", "/v1/auth/users/me/password", token, change),
        app.request("PATCH", path, password=OWN_PASSWORD),
        app.request("PATCH", path, must_change_password=True),
    ]:
        assert outcome(refused) == "password_in_directory"
    own = f"/v1/auth/users/me/identities/{identities(app, user)[0]['id']}"
    assert outcome(app.request("DELETE", own, token)) == "kept_by_directory"
    app.post("forgot-password", email=user["email"])
    assert "http" not in server.take_mail(user["email"], "kept by your organization")

    password = f"dn: uid={uid},{BASE}\nchangetype: modify\nreplace: userPassword\nuserPassword:: "
    slapd.change(password + base64.b64encode(" pässwörd ".encode()).decode())
    assert outcome(login(app, uid)) == "invalid_credentials"
    assert signed_in(app, uid, " pässwörd ")["id"] == user["id"]

    server.run("export", "--app", app.slug, tmp_path / "export")
    exported = [json.loads(line) for line in (tmp_path / "export").read_text().splitlines()]
    assert exported[2]["password_hash"] is None and ADMIN["bind_password"] not in str(exported)
    target = server.app()
    server.run("import", "--app", target.slug, tmp_path / "export")
    moved = target.request("GET", "/v1/connections").json()["data"][0]
    target.request("PATCH", f"/v1/connections/{moved['id']}", enabled=True, **ADMIN)
    assert signed_in(target, uid, " pässwörd ")["id"] == user["id"]
    assert outcome(target.request("PATCH", path, password=OWN_PASSWORD)) == "password_in_directory"

    app.request("DELETE", f"/v1/connections/{connection['id']}")
    assert app.request("PATCH", path, password=OWN_PASSWORD).ok
    assert signed_in(app, uid, OWN_PASSWORD)["id"] == user["id"]


@ON_SQLITE
@pytest.mark.parametrize("is_trusted", [False, True])
def test_no_mailed_link_leads_past_the_directory(server, slapd, uid, is_trusted):
    app, email = server.app(magic_link_enabled=True), f"{uid}@example.com"
    connect(app, slapd.url, trust_email=is_trusted)
    app.post("magic-link/send", email=email)
    token = query_of(server.mailed_link(email, "Sign in"))["token"]
    user = signed_in(app, uid)
    assert (
        outcome(app.request("POST", "/v1/auth/magic-link/verify", body={"token": token}))
        == "invalid_token"
    )
    app.post("magic-link/send", email=email)
    assert "http" not in server.take_mail(email, "kept by your organization")
    assert signed_in(app, uid)["id"] == user["id"]


def test_an_empty_password_is_refused_before_any_bind(app, slapd, uid):
    anonymous = ["ldapwhoami", "-x", "-H", slapd.url, "-D", f"uid={uid},{BASE}", "-w", ""]
    subprocess.run(anonymous, check=True)
    assert slapd.binds_of(uid) == 1
    connect(app, slapd.url)
    user = signed_in(app, uid)
    form = {"email": uid, "password": "\0"}
    assert requests.post(f"{app.url}/sign-in", form).status_code == 400
    assert outcome(login(app, uid, "")) == "invalid_credentials"
    step_up = app.request("POST", "/v1/auth/mfa/step-up", user["access_token"], {"password": ""})
    assert not step_up.ok
    link = {"connection": "staff", "username": uid, "password": ""}
    linked = app.request(
        "POST", "/v1/auth/users/me/identities", app.register()["access_token"], link
    )
    assert outcome(linked) == "invalid_credentials"
    assert slapd.binds_of(uid) == 2


@ON_SQLITE
def test_a_login_is_only_a_value_and_must_name_one_entry(app, slapd, uid):
    connect(app, slapd.url, user_filter="(|(uid={login})(sn={login}))")
    slapd.add(f"{uid}-twin")
    for name in [f"{uid}*", f"{uid})(uid=x", f"{uid}\\", "*", "{login}", "Lovelace"]:
        assert outcome(login(app, name)) == "invalid_credentials", name
    assert slapd.binds_of(uid) == 0
    # Keyward knows her address, though the filter does not.
    user = signed_in(app, uid)
    again = app.post("users/login", email=user["email"], password=PASSWORD)
    assert again["user"]["id"] == user["id"]


@pytest.mark.parametrize("is_known", [False, True])
def test_guesses_are_counted_for_the_entry(app, slapd, uid, is_known):
    slapd.add(f"{uid}-2", f"uid: {uid} alias")
    connect(app, slapd.url)
    if is_known:
        signed_in(app, f"{uid}-2")
    spellings = [f"{uid}{' ' * spaces}alias" for spaces in range(1, 13)]
    with ThreadPoolExecutor(12) as pool:
        outcomes = list(pool.map(lambda name: outcome(login(app, name, "wrong")), spellings))
    assert outcomes.count("invalid_credentials") == 5, outcomes
    assert outcome(login(app, f"{uid}-2")) == "rate_limit_exceeded"
    assert slapd.binds_of(f"{uid}-2") == 5 + is_known
    with ThreadPoolExecutor(12) as pool:
        assert len(set(pool.map(lambda _: signed_in(app, uid)["id"], range(12)))) == 1


def test_our_second_factors_come_on_top_at_every_password_login(server, slapd, uid):
    logins = {
        "zou": lambda code: {"email": f"{uid}@example.com", "password": PASSWORD, "totp": code},
        "zipline": lambda code: {"username": uid, "password": PASSWORD, "code": code},
    }
    for dialect, body in logins.items():
        app = server.app(compatibility=dialect)
        connect(app, slapd.url)
        user = signed_in(app, uid)
        stepped_up = app.post("mfa/step-up", token=user["access_token"], password=PASSWORD)
        assert stepped_up["tokens"]["access_token"]
        phone, _ = app.add_totp(user)
        assert login(app, uid).json()["data"]["mfa_required"]
        url = f"{app.url}/api/auth/login"
        assert "user" not in requests.post(url, json=body(None)).json()
        assert requests.post(url, json=body(phone.code())).json()["user"]["id"] == user["id"]


def test_an_existing_account_is_linked_only_if_that_is_safe_or_its_user_asks(server, slapd, uid):
    email = f"{uid}@example.com"
    for is_trusted, is_verified in [(True, True), (True, False), (False, True)]:
        app = server.app()
        connect(app, slapd.url, trust_email=is_trusted)
        create(app, "users", email=email, email_verified=is_verified, password=OWN_PASSWORD)
        user = signed_in(app, uid) if is_trusted and is_verified else None
        if not user:
            assert outcome(login(app, uid)) == "account_exists"
            own = app.post("users/login", email=email, password=OWN_PASSWORD)
            link = {"connection": "staff", "username": uid, "password": PASSWORD}
            app.post("users/me/identities", token=own["tokens"]["access_token"], **link)
        by_address = {"email": email, "password": OWN_PASSWORD}
        assert app.request("POST", "/v1/auth/users/login", body=by_address).status_code == 401
        assert signed_in(app, uid)["email"] == email
        assert len(app.request("GET", "/v1/users").json()["data"]) == 1


def test_a_local_namesake_neither_blocks_an_entry_nor_is_guessed_at_through_it(app, slapd, uid):
    connect(app, slapd.url)
    local = create(app, "users", username=uid, password=OWN_PASSWORD)["user"]
    assert signed_in(app, uid, OWN_PASSWORD)["id"] == local["id"]
    assert slapd.binds_of(uid) == 0
    assert all(signed_in(app, uid)["id"] != local["id"] for _ in range(7))
    assert not login(app, uid, OWN_PASSWORD).ok


@ON_SQLITE
def test_a_chosen_username_hides_no_entry_of_another_directory(app, slapd, uid):
    slapd.add(f"{uid}-2")
    for name in [uid, f"{uid}-2"]:
        connect(app, slapd.url, name=name, user_filter=f"(&(uid={{login}})(uid={name}))")
    renamer = signed_in(app, f"{uid}-2")
    assert app.request("PATCH", f"/v1/users/{renamer['id']}", username=uid).ok
    assert signed_in(app, uid)["email"] == f"{uid}@example.com"


@ON_SQLITE
def test_tls_is_verified(app, slapd, uid):
    own = {"ca_certificate": slapd.certificate}
    ways = [(f"ldaps://HOST:{slapd.tls_port}", False), (f"ldap://HOST:{slapd.port}", True)]
    for url, start_tls in ways:
        cases = [
            ("localhost", {}, "UnknownIssuer; set ca_certificate"),
            ("127.0.0.1", own, "not valid for name"),
        ]
        for host, trust, cause in [*cases, ("localhost", own, "tokens")]:
            made = connect(app, url.replace("HOST", host), start_tls=start_tls, **trust)
            assert cause in login(app, uid).text
            app.request("DELETE", f"/v1/connections/{made['id']}")
    assert slapd.binds_of(uid) == 2


@ON_SQLITE
def test_active_directorys_guid_is_read_as_it_shows_it(app, slapd, uid):
    guid = uuid.uuid4()
    slapd.add(f"{uid}-ad", f"objectGUID:: {base64.b64encode(guid.bytes_le).decode()}")
    connect(app, slapd.url, subject_attribute="objectGUID")
    assert identities(app, signed_in(app, f"{uid}-ad"))[0]["subject"] == str(guid)
    assert "has no objectGUID" in login(app, uid).text


@ON_SQLITE
def test_the_test_says_which_step_fails(app, slapd, uid):
    cases = [
        ({"url": f"ldap://127.0.0.1:{free_port()}"}, uid, "connecting: Connection refused"),
        ({"bind_password": "wrong"}, uid, "binding as bind_dn: result 49"),
        ({"base_dn": "ou=nobody,dc=example,dc=com"}, None, "base_dn: result 32"),
        ({}, "nobody", "no entry matches"),
        ({"bind_dn": None, "bind_password": None}, uid, f"Address: {uid}@example.com"),
    ]
    for number, (changes, name, said) in enumerate(cases):
        made = connect(app, **{"url": slapd.url, "name": str(number)} | changes)
        tested = app.request("POST", f"/v1/connections/{made['id']}/test", username=name)
        assert said in tested.text
    assert tested.json()["data"]["success"] and slapd.binds_of(uid) == 0


def entry(dn=b"uid=ada"):
    subject = element(0x30, element(0x04, b"entryUUID"), element(0x31, element(0x04, b"1")))
    return message(1, element(0x64, element(0x04, dn), element(0x30, subject)))


def nested(depth):
    heads = (bytes([0x30, 0x84]) + (6 * inner).to_bytes(4, "big") for inner in range(depth))
    return b"".join(reversed(list(heads)))


FOUND = entry() + message(1, verdict(0x65, 0))
ANONYMOUS = {"bind_dn": None, "bind_password": None}
NONSENSE = {
    "closes": b"",
    "http": b"HTTP/1.1 400 Bad Request\r\n\r\n",
    "huge": b"\x30\x84\x7f\xff\xff\xff",
    "empty": b"\x30\x00",
    "deep": nested(40_000),
    "another id": message(9, verdict(0x65, 0)),
    "no code": message(1, element(0x65)),
    "endless": entry() * 200,
    "no name": entry(b"") + message(1, verdict(0x65, 0)),
}


@ON_SQLITE
@pytest.mark.parametrize("kind", NONSENSE)
def test_nonsense_is_a_clear_error_and_stores_nothing(app, kind):
    with pretender(lambda _: NONSENSE[kind]) as url:
        connect(app, url, **ANONYMOUS)
        assert outcome(login(app, "ada")) == "connection_failed"
    assert app.request("GET", "/v1/users").json()["data"] == []


def test_an_outage_is_no_guess_and_a_refusal_gives_no_reason(server, app):
    bound = [message(1, verdict(0x61, 52))]
    with pretender(lambda request: bound[0] if b"uid=ada" in request else FOUND) as url:
        connect(app, url, **ANONYMOUS)
        assert {outcome(login(app, "ada")) for _ in range(7)} == {"connection_failed"}
        bound[0] = message(1, verdict(0x61, 49, b"AcceptSecurityContext error, data 775, v4563\0"))
        refused = login(app, "ada")
    assert (
        outcome(refused) == "invalid_credentials"
        and "775" not in refused.json()["error"]["message"]
    )
    server.printed("(data 775)")


@ON_SQLITE
@pytest.mark.parametrize("answer", [b"", message(1, verdict(0x61, 80))], ids=["closes", "other"])
def test_a_bind_that_may_have_been_judged_is_a_guess(app, answer):
    with pretender(lambda request: answer if b"uid=ada" in request else FOUND) as url:
        connect(app, url, **ANONYMOUS)
        outcomes = [outcome(login(app, "ada")) for _ in range(6)]
    assert outcomes == ["connection_failed"] * 5 + ["rate_limit_exceeded"]


@ON_SQLITE
def test_a_directory_that_hangs_holds_up_nobody_else(server, app, slapd, uid):
    local, asked = app.register(), []
    connect(app, slapd.url, name="first")
    known = signed_in(app, uid)
    with pretender(asked.append) as url, ThreadPoolExecutor(20) as pool:
        connect(app, url)
        hanging = [pool.submit(login, app, f"nobody{number}") for number in range(20)]
        wait_for(lambda: len(asked) == 20, "every login to reach the directory")
        assert app.post("users/login", email=local["email"], password=PASSWORD)["tokens"]
        assert signed_in(app, uid)["id"] == known["id"]
        assert len(asked) == 20
        assert all("no answer in time" in waiting.result().text for waiting in hanging)


@ON_SQLITE
def test_users_and_operators_on_the_pages(server, app, slapd, uid, page):
    email = f"{uid}@example.com"
    connect(app, slapd.url, trust_email=False)
    create(app, "users", email=email, password=OWN_PASSWORD)
    page.goto(f"{app.url}/sign-in")
    sign_in(page, {"email": uid})
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password").fill(OWN_PASSWORD)
    press(page, "Sign in")
    page.get_by_label("Username").fill(uid)
    page.get_by_label("Password").fill(PASSWORD)
    inspect_both(page, "link-directory")
    press(page, "Link")
    expect(page.get_by_text("Your password is that of Staff")).to_be_visible()
    inspect_both(page, "security-in-directory")

    server.run("operator", "create", email, "--password-stdin", stdin=OWN_PASSWORD)
    page.goto(f"{server.url}/dashboard/connections")
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password").fill(OWN_PASSWORD)
    press(page, "Sign in")
    follow(page, "LDAP or Active Directory")
    page.get_by_label("URL", exact=True).fill(slapd.url)
    page.get_by_label("Base DN").fill(BASE)
    page.get_by_label("Trust its addresses").check()
    press(page, "Add connection")
    page.get_by_label("A login to search for").fill(uid)
    press(page, "Test")
    expect(page.get_by_text(f"Found uid={uid}")).to_be_visible()
    inspect(page, "dashboard-directory")
    press(page, "Sign out")
    sign_in(page, {"email": uid})
    expect(page.get_by_role("heading", name="Applications")).to_be_visible()

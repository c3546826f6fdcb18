"""A small export of each source, written from its description, ending in sign-ins."""

import csv
import hashlib
import io
import json
import os
import re
import subprocess
import uuid
from base64 import b32encode, urlsafe_b64encode

import argon2
import hashes
import pyotp
import pytest
from browser import add_authenticator, get_credential
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from harness import BINARY, ROOT
from hashes import OLD_PASSWORD, SALT, SIGNER_KEY, padded

SECRET = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
PHONE = pyotp.TOTP(SECRET)
ID = "5f0c1d52-7a3e-4c41-9d2f-8e6b7a10c001"
EMAIL = "moved@example.com"


@pytest.fixture
def app(server, site):
    return server.app(webauthn_rp_id="localhost", webauthn_origins=[site])


def as_csv(*rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in rows for name in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def as_lines(*rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def run_import(app, text, *flags):
    """The format, the counts and each problem's line and outcome."""
    file = app.server.folder / "users"
    file.write_text(text)
    command = [BINARY, "import", "--app", app.slug, "--json", *flags, file]
    done = subprocess.run(command, env=app.server.env, capture_output=True, text=True)
    assert done.stdout, done.stderr
    report = json.loads(done.stdout)
    assert done.returncode == (report["failed"] > 0)
    problems = [(problem["line"], problem["outcome"]) for problem in report["problems"]]
    return report["format"], report["imported"], problems


def log_in(app, password=OLD_PASSWORD, **name):
    name = name or {"email": EMAIL}
    wrong = app.request("POST", "/v1/auth/users/login", password=f"x{password}", **name)
    assert wrong.status_code == 401, name
    return app.post("users/login", password=password, **name)


def log_in_with_totp(app, phone=PHONE, **name):
    challenge = log_in(app, **name)["mfa_challenge"]["token"]
    return app.post("mfa/verify", challenge_token=challenge, totp_code=phone.now())["user"]


def export_as_documented(source, tables, rows):
    """Runs the manual's query against a real PostgreSQL."""
    server, name = os.environ["KEYWARD_TEST_POSTGRES_URL"], f"source_{uuid.uuid4().hex}"
    url = f"{server.rpartition('/')[0]}/{name}"
    psql = ["psql", "-qAt", "-v", "ON_ERROR_STOP=1"]
    subprocess.run([*psql, server, "-c", f"create database {name}"], check=True)
    subprocess.run([*psql, url], input=tables + rows, text=True, check=True)
    page = (ROOT / "docs/reference/import-sources.md").read_text()
    query = re.search(rf"```sql\n-- {source}\n(.*?)```", page, re.DOTALL)[1]
    return subprocess.check_output([*psql, url], input=query, text=True)


class OldPasskey:
    """A credential that Chromium's authenticator held before the move."""

    def __init__(self, page, site, user_handle):
        key, self.page, self.id = ec.generate_private_key(ec.SECP256R1()), page, b"\x81" * 48
        point = key.public_key().public_numbers()
        self.x, self.y = point.x, point.y
        self.cose = b"\xa5\x01\x02\x03\x26\x20\x01\x21\x58\x20%b\x22\x58\x20%b" % (
            self.x.to_bytes(32),
            self.y.to_bytes(32),
        )
        form = serialization.Encoding.DER, serialization.PrivateFormat.PKCS8
        credential = {
            "credentialId": padded(self.id),
            "isResidentCredential": True,
            "rpId": "localhost",
            "privateKey": padded(key.private_bytes(*form, serialization.NoEncryption())),
            "userHandle": padded(user_handle.encode()),
            "signCount": 7,
        }
        page.goto(site)
        add_authenticator(page, credentials=[credential])

    def sign_in(self, app, **purpose):
        ceremony = app.post("mfa/passkeys/authentication-options", **purpose)
        response = get_credential(self.page, ceremony["options"])
        answer = {"challenge_id": ceremony["challenge_id"], "response": response}
        return app.post("mfa/passkeys/verify", **answer)["user"]


def test_every_kind_of_hash_signs_in_and_is_then_replaced(app):
    kinds = hashes.every_spelling()
    rows = [{"username": f"user{n}", "password_hash": kind} for n, kind in enumerate(kinds)]
    assert run_import(app, as_csv(*rows)) == ("plain", len(kinds), [])
    for row in rows * 2:
        assert "tokens" in log_in(app, username=row["username"])

    app.server.run("export", "--app", app.slug, app.server.folder / "export")
    users = (app.server.folder / "export").read_text().splitlines()[1:-1]
    assert [json.loads(user)["password_hash"][:7] for user in users] == ["$2b$04$"] * len(kinds)


def test_each_of_auth0s_custom_hashes_signs_in(app):
    kinds = hashes.of_auth0()
    rows = [{"username": f"user{n}", "custom_password_hash": one} for n, one in enumerate(kinds)]
    assert run_import(app, as_lines(*rows)) == ("auth0", len(kinds), [])
    for row in rows:
        assert "tokens" in log_in(app, username=row["username"])


def test_a_quote_in_a_password_is_hashed_as_wordpress_did(app):
    run_import(app, as_csv({"user_email": EMAIL, "user_pass": hashes.wordpress(rb"it\'s mine")}))
    assert "tokens" in log_in(app, "it's mine")


def test_bcrypt_reads_72_bytes_as_its_source_did(app):
    run_import(app, as_csv({"email": EMAIL, "password_hash": hashes.bcrypt(b"a" * 72)}))
    assert "tokens" in log_in(app, "a" * 80)


@pytest.mark.parametrize("write", [as_csv, as_lines, lambda row: json.dumps([row], indent=2)])
def test_plain(app, write):
    row = {"email": EMAIL, "username": "moved", "name": "Zoë", "email_verified": True}
    factor = {"totp_secret": SECRET, "totp_digits": 8, "totp_period": 60}
    more = {"totp_algorithm": "SHA512", "password_hash": hashes.bcrypt(), "external_id": "007"}
    assert run_import(app, write(row | factor | more)) == ("plain", 1, [])
    user = log_in_with_totp(app, pyotp.TOTP(SECRET, digits=8, digest=hashlib.sha512, interval=60))
    assert user == user | row | {"external_id": "007"}


def test_auth0_hash_export(app):
    user = {
        "_id": {"$oid": "60425da93519d90068f82966"},
        "passwordHash": hashes.bcrypt(),
        "password_set_date": {"$date": "2021-03-05T16:34:49.502Z"},
        "tenant": "acme",
        "connection": "Username-Password-Authentication",
        "identifiers": [{"type": "email", "value": EMAIL, "verified": True}],
    }
    other = user | {"alt_id": "legacy", "email": "other@example.com", "email_verified": False}
    assert run_import(app, as_lines(user, other)) == ("auth0", 2, [])
    users = [log_in(app, email=email)["user"] for email in (EMAIL, other["email"])]
    assert [(user["external_id"], user["email_verified"]) for user in users] == [
        ("auth0|60425da93519d90068f82966", True),
        ("auth0|legacy", False),
    ]


def test_auth0_bulk_format(app):
    user = {
        "user_id": "auth0|1",
        "email": EMAIL,
        "given_name": "Moved",
        "family_name": "User",
        "custom_password_hash": {"algorithm": "argon2", "hash": {"value": hashes.argon()}},
        "mfa_factors": [{"totp": {"secret": SECRET}}],
    }
    by_phone = {"email": "sms@example.com", "mfa_factors": [{"phone": {"value": "+15550100"}}]}
    text = f"[\n{json.dumps(user)},\n{json.dumps(by_phone)}\n]"
    assert run_import(app, text) == ("auth0", 1, [(3, "failed")])
    assert log_in_with_totp(app)["name"] == "Moved User"
    again = run_import(app, text, "--allow-lost-factors")
    assert again == ("auth0", 1, [(2, "skipped"), (3, "warning")])


def test_clerk(app):
    derived, salt = padded(hashes.pbkdf2("sha256")), padded(SALT)
    digests = {
        "bcrypt": hashes.bcrypt(),
        "pbkdf2_sha256": f"pbkdf2_sha256$1000${salt}${derived}",
        "pbkdf2_sha256_django": f"pbkdf2_sha256$1000${SALT.decode()}${derived}",
        "scrypt_firebase": f"{padded(hashes.firebase())}${salt}${padded(SIGNER_KEY)}$Bw==$8$10",
        "md5": hashlib.md5(hashes.SECRET).hexdigest(),
        "awscognito": "awscognito$pool$user",
    }
    rows = [
        {
            "id": f"user_{hasher}",
            "first_name": "Moved",
            "primary_email_address": f"{hasher}@example.com",
            "verified_email_addresses": f"old@example.com|{hasher}@example.com",
            "totp_secret": SECRET,
            "password_digest": digest,
            "password_hasher": hasher,
        }
        for hasher, digest in digests.items()
    ]
    assert run_import(app, "# Exported users\n" + as_csv(*rows)) == ("clerk", 5, [(8, "failed")])
    for row in rows[:5]:
        user = log_in_with_totp(app, email=row["primary_email_address"])
        assert (user["external_id"], user["email_verified"]) == (row["id"], True)


def test_supabase(app):
    tables = """
        create schema auth;
        create table auth.users (id uuid default gen_random_uuid(), email text,
          encrypted_password text, email_confirmed_at timestamptz default now(),
          raw_user_meta_data jsonb, created_at timestamptz default now(),
          last_sign_in_at timestamptz, banned_until timestamptz, deleted_at timestamptz,
          is_anonymous bool default false);
        create table auth.mfa_factors (user_id uuid, factor_type text, status text, secret text);
        create table auth.identities (user_id uuid, provider text, provider_id text);
    """
    sealed, other = '{"key_id":"k","alg":"aes-gcm-hkdf","nonce":"AA==","data":"AA=="}', uuid.uuid4()
    rows = f"""
        insert into auth.users (id, email, encrypted_password, raw_user_meta_data) values
          ('{ID}', '{EMAIL}', '{hashes.bcrypt(tag="2a")}', '{{"full_name": "A \\"B\\""}}'),
          ('{other}', 'sealed@example.com', '', null);
        insert into auth.mfa_factors values ('{ID}', 'totp', 'unverified', '{"A" * 32}'),
          ('{ID}', 'totp', 'verified', '{SECRET}'), ('{other}', 'totp', 'verified', '{sealed}');
        insert into auth.identities values ('{ID}', 'email', '{ID}'), ('{ID}', 'github', '42');
    """
    exported = export_as_documented("Supabase", tables, rows)
    app.request("POST", "/v1/connections", provider="github", client_id="id", client_secret="x")
    assert run_import(app, exported) == ("supabase", 1, [(2, "failed")])
    user = log_in_with_totp(app)
    assert (user["external_id"], user["name"], user["email_verified"]) == (ID, 'A "B"', True)
    linked = app.request("GET", f"/v1/users/{user['id']}/identities").json()["data"]
    assert [identity["subject"] for identity in linked] == ["42"]


@pytest.mark.parametrize("as_json", [True, False])
def test_firebase(app, as_json):
    digest, salt = padded(hashes.firebase()), padded(SALT)
    user = {"localId": "Xy1", "email": EMAIL, "passwordHash": digest, "salt": salt}
    cells = ["Xy1", EMAIL, "true", digest, salt, *[""] * 18, "1769882400000", "", "", "false", ""]
    document = {"users": [user | {"emailVerified": True, "createdAt": "1769882400000"}]}
    config = app.server.folder / "hash-config"
    config.write_text(
        f"hash_config {{\n  algorithm: SCRYPT,\n  base64_signer_key: {padded(SIGNER_KEY)},\n"
        "  base64_salt_separator: Bw==,\n  rounds: 8,\n  mem_cost: 10,\n}"
    )
    text = json.dumps(document) if as_json else ",".join(cells) + ",\n"
    with pytest.raises(AssertionError, match="--firebase-hash-config"):
        run_import(app, text)
    assert run_import(app, text, "--firebase-hash-config", config) == ("firebase", 1, [])
    user = log_in(app)["user"]
    assert (user["external_id"], user["created_at"]) == ("Xy1", "2026-01-31T18:00:00.000Z")


def test_the_example_that_firebase_publishes(app):
    signer_key = (
        "jxspr8Ki0RYycVU8zykbdLGjFQ3McFUH0uiiTvC8pVMXAn210wjLNmdZJzxUECKbm0QsEmYUSDzZvpjeJ9WmXA=="
    )
    digest = (
        "lSrfV15cpx95/sZS2W9c9Kp6i/LVgQNDNC/qzrCnh1SAyZvqmZqAjTdn3aoItz+VHjoZilo78198JAdRuid5lQ=="
    )
    whole = f"$fbscrypt$v=1,n=14,r=8,p=1,ss=Bw==,sk={signer_key}$42xEC+ixf3L2lw==${digest}"
    run_import(app, as_csv({"email": EMAIL, "password_hash": whole}))
    assert "tokens" in log_in(app, "user1password")


def test_keycloak(app):
    def credential(kind, secret, **settings):
        texts = {"secretData": json.dumps(secret), "credentialData": json.dumps(settings)}
        return {"type": kind, **texts}

    def password(derived, **settings):
        return credential("password", {"value": padded(derived), "salt": padded(SALT)}, **settings)

    def user(name, *credentials):
        return {"id": name, "username": name, "enabled": True, "credentials": credentials}

    argon = argon2.low_level.hash_secret_raw(hashes.SECRET, SALT, 5, 7168, 1, 32, argon2.Type.ID)
    extras = {"type": ["id"], "version": ["1.3"], "memory": ["7168"], "parallelism": ["1"]}
    otp = {"subType": "totp", "digits": 8, "period": 30, "algorithm": "HmacSHA256"}
    users = [
        user(
            "old",
            password(hashes.pbkdf2("sha256", 64), algorithm="pbkdf2-sha256", hashIterations=1000),
            credential("otp", {"value": SECRET}, **otp),
        ),
        user(
            "new",
            password(argon, algorithm="argon2", hashIterations=5, additionalParameters=extras),
            credential("otp", {"value": SECRET}, **otp, secretEncoding="BASE32"),
        ),
        user("keyholder", credential("webauthn", {})),
        user("service-account-api") | {"serviceAccountClientId": "api"},
    ]
    report = run_import(app, json.dumps({"realm": "acme", "users": users}))
    assert report == ("keycloak", 2, [(1, "failed"), (1, "skipped")])
    for name, secret in (("old", b32encode(SECRET.encode()).decode()), ("new", SECRET)):
        phone = pyotp.TOTP(secret, digits=8, digest=hashlib.sha256)
        assert log_in_with_totp(app, phone, username=name)["external_id"] == name


def test_a_passkey_from_keycloak(app, page, site):
    key = OldPasskey(page, site, ID)
    public_key = urlsafe_b64encode(key.cose).decode().rstrip("=")
    data = {"credentialId": padded(key.id), "credentialPublicKey": public_key, "counter": 7}
    credential = {"type": "webauthn-passwordless", "credentialData": json.dumps(data)}
    user = {"id": ID, "username": "moved", "credentials": [credential]}
    assert run_import(app, json.dumps({"realm": "acme", "users": [user]})) == ("keycloak", 1, [])
    assert key.sign_in(app)["external_id"] == ID


def test_zou(app, page, site):
    key, code = OldPasskey(page, site, ID), "AB12-CD34-EF56-GH78"
    device = {
        "device_name": "Key",
        "aaguid": 0,
        "credential_id": int.from_bytes(key.id),
        "public_key": {"1": 2, "3": -7, "-1": 1, "-2": key.x, "-3": key.y},
    }
    tables = """
        create table person (id uuid default gen_random_uuid(), email text, desktop_login text,
          first_name text, last_name text, role text, active bool default true, is_bot bool,
          password bytea, totp_enabled bool, totp_secret text, email_otp_enabled bool,
          otp_recovery_codes bytea[], fido_enabled bool, fido_credentials jsonb[],
          preferred_two_factor_authentication text, created_at timestamp default now());
    """
    rows = f"""
        insert into person values ('{ID}', '{EMAIL}', '', 'Moved', 'User', 'user', true, false,
          '{hashes.bcrypt()}', true, '{SECRET}', false,
          array['{hashes.bcrypt(b"A1B2C3D4E5")}', '{hashes.bcrypt(code.encode())}']::bytea[],
          true, array['{json.dumps(device)}']::jsonb[], 'fido');
        insert into person (email, password, totp_enabled, totp_secret, is_bot) values
          ('abandoned@example.com', '{hashes.bcrypt()}', false, '{SECRET}', false),
          ('ldap@example.com', 'default', false, null, false),
          ('bot@example.com', null, false, null, true);
    """
    exported = export_as_documented("Zou", tables, rows)
    assert run_import(app, exported) == ("zou", 3, [(4, "skipped")])

    def challenge():
        return {"challenge_token": log_in(app)["mfa_challenge"]["token"]}

    assert log_in_with_totp(app)["id"] == key.sign_in(app, **challenge())["id"] == ID
    recover = ("POST", "/v1/auth/mfa/verify-backup")
    typed = [code.lower(), code, "A1B2C3D4E5"]
    tries = [app.request(*recover, **challenge(), backup_code=each) for each in typed]
    assert [reply.status_code for reply in tries] == [200, 401, 200]
    assert "tokens" in log_in(app, email="abandoned@example.com")
    ldap = app.request("POST", "/v1/auth/users/login", email="ldap@example.com", password="default")
    assert ldap.status_code == 401


@pytest.mark.parametrize("by_sql", [True, False])
def test_zipline(app, page, site, by_sql):
    user = {"id": "cm1abc", "username": "Moved", "password": hashes.argon(), "role": "USER"}
    user["totpSecret"] = SECRET[:26]
    key = OldPasskey(page, site, user["id"])
    webauthn = {
        "id": urlsafe_b64encode(key.id).decode(),
        "publicKey": padded(key.cose),
        "counter": 7,
        "webAuthnUserID": urlsafe_b64encode(user["id"].encode()).decode(),
        "transports": ["internal"],
        "backedUp": False,
    }
    regs = [{"webauthn": webauthn}, {"id": "from before verification"}]
    if by_sql:
        tables = """
            create table "User" (id text, username text, password text, role text,
              "totpSecret" text, "createdAt" timestamp default now());
            create table "UserPasskey" ("userId" text, name text, reg jsonb);
        """
        rows = f'insert into "User" values {tuple(user.values())};' + "".join(
            f"""insert into "UserPasskey" values ('cm1abc', 'Key', '{json.dumps(reg)}');"""
            for reg in regs
        )
        text = export_as_documented("Zipline", tables, rows)
    else:
        passkeys = [{"userId": user["id"], "name": "Key", "reg": reg} for reg in regs]
        data = {"users": [user], "userPasskeys": passkeys}
        text = json.dumps({"versions": {"export": "4"}, "data": data})
    assert run_import(app, text) == ("zipline", 1, [(1, "warning")])
    by_code = log_in_with_totp(app, pyotp.TOTP(SECRET[:26]), username="moved")
    assert by_code["external_id"] == key.sign_in(app)["external_id"] == user["id"]

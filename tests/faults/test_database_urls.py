"""A URL means to Keyward what it means to psql, or is refused by name."""

import shutil
import subprocess
from urllib.parse import quote

import pytest
from harness import BINARY, free_port, refusal_to_start, self_signed, wait_for
from postgres import BIN, OWNER

PASSWORD = "p@ss/w:rd #?&%ü"
RULES = """
local all all trust
host all keyward 127.0.0.1/32 trust
host all app all scram-sha-256
hostssl all tls_only all trust
hostnossl all plain_only all trust
hostssl all localhost all cert
"""


@pytest.fixture
def strict(postgres):
    """With TLS, passwords, client certificates and IPv6."""
    for name in ("server", "other"):
        for file in self_signed(postgres.folder, name):
            shutil.chown(file, OWNER or file.owner())
    postgres.sql(f"create role app superuser login password '{PASSWORD}'")
    for role in ("tls_only", "plain_only", "localhost"):
        postgres.sql(f"create role {role} superuser login")
    postgres.sql("create database app")
    settings = {"ssl": "on", "ssl_cert_file": "../server.pem", "ssl_key_file": "../server.key"}
    for name, value in (settings | {"ssl_ca_file": "../other.pem"}).items():
        postgres.sql(f"alter system set {name} = '{value}'")
    (postgres.data / "pg_hba.conf").write_text(RULES)
    postgres.control("stop")
    postgres.start(addresses="127.0.0.1,::1")
    return postgres


def both_try(url, home, **variables):
    env = {"HOME": str(home), **variables}
    options = {"capture_output": True, "text": True, "timeout": 60}
    psql = subprocess.run([BIN / "psql", "-w", "-c", "select", url], env=env, **options)
    env |= {"KEYWARD_DATABASE_URL": url, "KEYWARD_MASTER_KEY": "k" * 32}
    keyward = subprocess.run([BINARY, "app", "list"], env=env, cwd=home, **options)
    assert "w:rd" not in keyward.stderr and quote(PASSWORD, "") not in keyward.stderr
    return psql, keyward


def test_keyward_connects_exactly_when_psql_does(strict, tmp_path):
    port, folder, login = strict.port, strict.folder, f"postgres://app:{quote(PASSWORD, '')}"
    url, right, wrong = f"{login}@localhost:{port}/app", folder / "server.pem", folder / "other.pem"
    by_address = url.replace("localhost", "127.0.0.1")
    client_key = shutil.copy(folder / "other.key", tmp_path)
    (passwords := tmp_path / "passwords").write_text("*:*:app:app:" + PASSWORD.replace(":", r"\:"))
    passwords.chmod(0o600)
    accepted = [
        url,
        url.replace("postgres:", "postgresql:").removesuffix("/app"),
        f"{login}@[::1]:{port}/app",
        f"{login}@127.0.0.1:{free_port()},localhost:{port}/app?target_session_attrs=read-write",
        f"postgres://app@/app?host={folder}&port={port}",
        f"postgres://app@{quote(str(folder), '')}:{port}/app",
        f"postgres://localhost:{port}?user=app&password={quote(PASSWORD, '')}",
        f"postgres://app@localhost:{port}/app?passfile={passwords}",
        f"host=localhost port={port} user=app password='{PASSWORD}'",
        f"{url}?application_name=a%20b&connect_timeout=10&keepalives_idle=30&gssencmode=disable",
        f"{url}?options=-c%20statement_timeout%3D9000&client_encoding=UTF8",
        f"{url}?sslmode=require&ssl_min_protocol_version=TLSv1.3&replication=false",
        f"{url}?sslmode=require&ssl_max_protocol_version=TLSv1.2",
        f"{url}?sslmode=require&channel_binding=require",
        f"{url}?sslmode=verify-full&sslrootcert={right}",
        f"{by_address}?sslmode=verify-ca&sslrootcert={right}",
        f"{url}?sslmode=verify-full&sslrootcert={right}&hostaddr=::1",
        f"{url}?sslmode=prefer&sslrootcert={wrong}",
        f"postgres://tls_only@localhost:{port}/app?sslmode=allow",
        f"postgres://plain_only@localhost:{port}/app",
        f"postgres://localhost@localhost:{port}/app?sslcert={wrong}&sslkey={client_key}",
    ]
    refused = [
        url.replace("%3A", "x"),
        f"{url}?sslmode=require&sslrootcert={wrong}",
        f"{url}?sslmode=verify-ca&sslrootcert={wrong}",
        f"{url}?sslmode=verify-ca",
        f"{url}?sslmode=verify-full",
        f"{url}?sslmode=verify-full&sslrootcert={tmp_path}/missing",
        f"{by_address}?sslmode=verify-full&sslrootcert={right}",
        f"{url}?sslmode=disable&channel_binding=require",
        f"postgres://tls_only@localhost:{port}/app?channel_binding=require",
        f"postgres://tls_only@localhost:{port}/app?sslmode=disable",
        f"postgres://plain_only@localhost:{port}/app?sslmode=require",
        f"postgres://localhost@localhost:{port}/app",
        f"{url}?sslmode=sometimes",
        f"{url}?gssencmode=require",
        f"{url}?target_session_attrs=standby",
        f"{url}?pgbouncer=true",
    ]
    differing = []
    for case in accepted + refused:
        psql, keyward = both_try(case, tmp_path)
        assert (psql.returncode == 0) == (case in accepted), (case, psql.stderr)
        if keyward.returncode != min(psql.returncode, 1) or keyward.stderr.count("\n") > 1:
            differing.append((case, keyward.stderr))
    assert differing == []

    variables = {"PGHOST": "localhost", "PGPORT": str(port), "PGUSER": "app"}
    for more, status in (({}, 0), ({"PGSSLMODE": "require", "PGSSLROOTCERT": str(wrong)}, 1)):
        tried = both_try("postgres://", tmp_path, PGPASSWORD=PASSWORD, **variables, **more)
        assert [min(one.returncode, 1) for one in tried] == [status, status]


@pytest.mark.parametrize("extension", [None, "basicConstraints=CA:FALSE"], ids=["v1", "v3"])
def test_a_root_of_ones_own_vouches_for_a_common_name_within_its_limits(
    strict, tmp_path, extension
):
    def openssl(*arguments):
        subprocess.run(["openssl", *arguments], cwd=tmp_path, check=True, capture_output=True)

    def root(name, *more):
        new_key = ["-newkey", "rsa:2048", "-nodes", "-keyout", f"{name}.key"]
        openssl("req", "-x509", *new_key, "-subj", "/CN=Root", "-out", f"{name}.pem", *more)

    root("own")
    root("namesake")
    root("limited", "-addext", "nameConstraints=permitted;DNS:.example")
    key = strict.folder / "server.key"
    openssl("req", "-new", "-key", key, "-subj", "/CN=localhost", "-out", "request")
    (tmp_path / "extensions").write_text(extension or "")
    more = ["-extfile", "extensions"] if extension else []
    for signer, trusted, host, status in [
        ("own", "own", "localhost", 0),
        ("own", "own", "127.0.0.1", 1),
        ("own", "namesake", "localhost", 1),
        ("limited", "limited", "localhost", 1),
    ]:
        signing = ["-CA", f"{signer}.pem", "-CAkey", f"{signer}.key", *more]
        openssl("x509", "-req", "-in", "request", *signing, "-out", strict.folder / "server.pem")
        strict.control("stop")
        strict.start()
        query = f"sslmode=verify-full&sslrootcert={tmp_path}/{trusted}.pem"
        _, keyward = both_try(f"postgres://tls_only@{host}:{strict.port}/app?{query}", tmp_path)
        assert keyward.returncode == status, (signer, trusted, host, keyward.stderr)


def test_what_keyward_cannot_do_is_refused_by_name(postgres, tmp_path):
    for parameter in ("sslcrl=list", "krbsrvname=other", "client_encoding=LATIN1", "sslpassword=x"):
        psql, keyward = both_try(f"{postgres.url()}?{parameter}", tmp_path)
        assert (psql.returncode, keyward.returncode) == (0, 1)
        assert f"the parameter {parameter.partition('=')[0]}" in keyward.stderr


def test_options_reach_the_server(start, postgres, on_postgres):
    url = on_postgres["KEYWARD_DATABASE_URL"]
    own = f"{url}?options=-csearch_path%3Dauth&application_name=node%201"
    assert "create the schema" in refusal_to_start(on_postgres | {"KEYWARD_DATABASE_URL": own})
    postgres.sql("create schema auth; create table public.users (id text)", url)
    start(**on_postgres | {"KEYWARD_DATABASE_URL": own}).app().register()
    assert postgres.sql("select count(*) from auth.users", url) == "1"
    names = "select application_name from pg_stat_activity"
    wait_for(lambda: "node 1" in postgres.sql(names), "the name")


def test_a_schema_of_the_roles_name_shares_a_database(start, postgres, on_postgres):
    url = on_postgres["KEYWARD_DATABASE_URL"]
    postgres.sql("create table users (id text); create table seaql_migrations (id text)", url)
    postgres.sql("CREATE SCHEMA AUTHORIZATION keyward", url)
    start(**on_postgres).app().register()
    assert postgres.sql("select count(*) from public.users", url) == "0"


def test_a_latin1_database_is_refused_at_the_start(postgres, tmp_path):
    postgres.sql("create database old encoding 'LATIN1' locale 'C' template template0")
    env = {"KEYWARD_DATABASE_URL": postgres.url("old"), "KEYWARD_DATA_DIR": str(tmp_path)}
    assert "its encoding is LATIN1" in refusal_to_start(env)

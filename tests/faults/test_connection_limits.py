"""PgBouncer, set up as the deployment guide has it, and a role with few connections."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest
from harness import doctor, free_port, from_the_guide, refusal_to_start, serving, wait_for
from ledger import UNLIMITED, Ledger
from postgres import BIN, OWNER

PGBOUNCER = shutil.which("pgbouncer") or "/usr/sbin/pgbouncer"
KEY = {"KEYWARD_MASTER_KEY": "k" * 32}


@pytest.fixture
def behind_pgbouncer(postgres, mode):
    postgres.sql("create database keyward")
    port, users, file = free_port(), postgres.folder / "users", postgres.folder / "pgbouncer.ini"
    users.write_text('"keyward" "secret"\n')
    changes = {
        "port=5432": f"port={postgres.port}",
        "listen_port = 6432": f"listen_port = {port}\nunix_socket_dir =",
        "/etc/pgbouncer/userlist.txt": str(users),
        "pool_mode = transaction": f"pool_mode = {mode}",
    }
    file.write_text(from_the_guide("pgbouncer.ini", changes))
    with serving([PGBOUNCER, file], port, user=OWNER, stderr=subprocess.DEVNULL):
        yield KEY | {"KEYWARD_DATABASE_URL": f"postgres://keyward:secret@127.0.0.1:{port}/keyward"}


@pytest.mark.parametrize("mode", ["session", "transaction"])
def test_everything_works_behind_pgbouncer(start, behind_pgbouncer, tmp_path):
    node = start(**behind_pgbouncer)
    ledger = Ledger(node.app(**UNLIMITED))
    with ledger.writing(clients=20):
        for _ in range(30):
            ledger.wait_for_progress()
    ledger.check()
    assert ledger.refusals == []
    node.run("export", "--app", "acme", export := tmp_path / "export")
    node.run("import", "--app", node.app("Copy").slug, export)
    assert "ok    Database connections: they lead to a pooler" in doctor(node.env)


@pytest.mark.parametrize("mode", ["transaction"])
def test_a_read_that_was_given_up_keeps_no_connection(start, postgres, behind_pgbouncer):
    url = postgres.url("keyward")
    nodes = [start(**behind_pgbouncer), start(**KEY, KEYWARD_DATABASE_URL=url)]
    apps = [node.app() for node in nodes]
    waiting = "select count(*) from pg_stat_activity where wait_event_type = 'Lock'"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([BIN / "psql", "-qAt", url], **pipes) as locker:
        print("begin; lock table users; select 'locked';", file=locker.stdin, flush=True)
        assert locker.stdout.readline() == "locked\n"
        with ThreadPoolExecutor(8) as clients:
            replies = clients.map(lambda app: app.request("GET", "/v1/users"), apps * 4)
            assert {reply.status_code for reply in replies} == {503}
        wait_for(lambda: postgres.sql(waiting) == "0", "the reads to end")


@pytest.mark.parametrize("mode", ["statement"])
def test_statement_mode_stops_start_up_with_what_to_change(behind_pgbouncer, tmp_path):
    said = refusal_to_start(behind_pgbouncer | {"KEYWARD_DATA_DIR": str(tmp_path)})
    assert "pool_mode" in said


def test_a_role_with_ten_connections_serves_twenty_requests_at_once(start, postgres):
    postgres.sql("create role few login connection limit 10")
    postgres.sql("create database few owner few")
    env = KEY | {"KEYWARD_DATABASE_URL": postgres.url("few").replace("keyward@", "few@")}
    app = (node := start(**env)).app(**UNLIMITED)
    assert re.search("FAIL.*allows only 10.*--database-connections", doctor(node.env))
    fitting = node.env | {"KEYWARD_DATABASE_CONNECTIONS": "8"}
    assert "ok    Database connections" in doctor(fitting)
    with ThreadPoolExecutor(20) as clients:
        assert len(list(clients.map(lambda _: app.register(), range(200)))) == 200
    node.stop()

    node.env = fitting
    node.start()
    with ThreadPoolExecutor(20) as clients:
        list(clients.map(lambda _: app.register(), range(100)))
    assert int(postgres.sql("select count(*) from pg_stat_activity where usename = 'few'")) <= 8

"""SIGKILL, SIGTERM and a full disk, under write load."""

import random
import resource
import signal
import sqlite3
import subprocess
import time

import requests
from harness import BINARY, PASSWORD
from ledger import UNLIMITED, Ledger, try_login


def test_sigkill_loses_nothing_that_was_acknowledged(start, on_each_database, long, note):
    node, rounds, dice = start(**on_each_database), 100 if long else 5, random.Random(1)
    ledger = Ledger(node.app(**UNLIMITED))
    for _ in range(rounds):
        with ledger.writing():
            time.sleep(dice.uniform(0, 0.1))
            node.kill()
        node.start()
        ledger.check()
    ledger.facts, ledger.checked = ledger.checked, []
    ledger.check()
    assert ledger.refusals == []
    note(f"{rounds} kills, {len(ledger.checked)} acknowledged facts, all kept")


def test_sigterm_under_load_fails_no_request_that_it_took(start, on_each_database):
    node = start(**on_each_database)
    ledger = Ledger(node.app(**UNLIMITED))
    with ledger.writing():
        node.stop()
    assert '"stopped"' in (node.folder / "output").read_text()
    node.start()
    ledger.check()
    assert ledger.refusals == []


def test_a_full_disk_is_a_503_and_does_no_damage(start):
    """A limit on the size of files stands in for the disk, since it needs no privileges."""
    node = start()
    node.stop()
    # Python ignores the signal for a file that is too large, and so then does the child.
    assert signal.getsignal(signal.SIGXFSZ) == signal.SIG_IGN
    node.start(restore_signals=False)
    ledger, unlimited = Ledger(node.app(compatibility="zou", **UNLIMITED)), resource.RLIM_INFINITY
    user = ledger.app.register()
    with ledger.writing():
        resource.prlimit(node.process.pid, resource.RLIMIT_FSIZE, (100_000, unlimited))
        ledger.wait_for_refusal()
        assert try_login(ledger.app, user).status_code == 503
        zou = requests.post(f"{ledger.app.url}/api/auth/login", json=user | {"password": PASSWORD})
        assert (zou.status_code, zou.json()["login"]) == (500, False)
        assert ledger.app.request("GET", "/v1/auth/users/me", token=user["access_token"]).ok
        resource.prlimit(node.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
        ledger.wait_for_progress()
    node.stop()
    with sqlite3.connect(node.folder / "data/keyward.db") as database:
        assert database.execute("pragma integrity_check").fetchall() == [("ok",)]
    node.start()
    ledger.check()


def test_a_rotation_of_the_master_key_can_be_killed_at_any_moment(start, long, note):
    node, rounds = start(), 100 if long else 12
    ledger, keys = Ledger(node.app(**UNLIMITED)), set()
    ledger.live_a_life()
    node.stop()
    started = time.monotonic()
    node.run("rotate-master-key")
    duration = time.monotonic() - started
    for number in range(rounds):
        with subprocess.Popen([BINARY, "rotate-master-key"], env=node.env) as rotation:
            time.sleep(1.5 * duration * number / rounds)
            rotation.kill()
        node.run("export", "--app", ledger.app.slug, node.folder / "export")
        keys.add((node.folder / "data/master.key").read_text())
    node.start()
    ledger.check()
    note(f"{rounds} kills, {len(keys) - 1} of them after the commit")

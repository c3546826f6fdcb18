"""PostgreSQL goes away under write load, and Keyward is never restarted."""

import pytest
import requests
from harness import wait_for
from ledger import UNLIMITED, Ledger, try_login
from postgres import Postgres


@pytest.fixture
def standby(postgres, on_postgres):
    running = Postgres(standby_of=postgres)
    postgres.sql("alter system set synchronous_standby_names = '*'")
    postgres.sql("select pg_reload_conf()")
    state = "select sync_state from pg_stat_replication"
    wait_for(lambda: postgres.sql(state) == "sync", "the standby")
    yield running
    running.remove()


@pytest.fixture
def survive(start, on_postgres, note):
    def through(fault):
        """`fault` takes the database away, and returns what brings one back."""
        node = start(**on_postgres)
        ledger = Ledger(app := node.app(**UNLIMITED))
        user = app.register()
        with ledger.writing():
            mend = fault()
            try:
                noticed = ledger.wait_for_refusal()
                assert try_login(app, user).status_code == 503
                assert requests.get(f"{node.url}/health/live").ok
            finally:
                mend()
            recovered = ledger.wait_for_progress()
        ledger.check()
        note(f"first 503 after {noticed:.1f} s, writing again {recovered:.1f} s after its return")

    return through


def test_a_crash_and_a_restart(postgres, survive):
    survive(lambda: postgres.crash() or postgres.start)


def test_a_database_that_hangs(postgres, survive):
    survive(postgres.freeze)


def test_a_synchronous_standby_is_promoted_and_takes_over_the_address(postgres, standby, survive):
    def promote():
        standby.control("promote")
        standby.control("stop")
        standby.port = postgres.port
        standby.start()

    survive(lambda: postgres.crash() or promote)

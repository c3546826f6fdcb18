"""Keyward on PostgreSQL, with one node and with two."""

import os
import subprocess
from collections.abc import Callable
from pathlib import Path

import comparison
from comparison import CHECK, ENROL, LOGIN, REFRESH, VERIFY
from driver import TARGET, Outcome
from figures import Figures, Sizes, print_table
from keyward import Keyward

HAS_POSTGRES = "KEYWARD_BENCHMARK_HAS_POSTGRES"
SETUPS = {"One node": 1, "Two nodes": 2}


def beside_postgres(command: list[str]) -> None:
    """Runs `command` with a throw-away server, whose files are on a disk."""
    script = TARGET.parent / "scripts/postgres"
    options = "-c shared_preload_libraries=pg_stat_statements"
    env = {**os.environ, "POSTGRES_OPTIONS": options, "POSTGRES_FOLDER": "/var/tmp"}
    subprocess.check_call([script, "install"])
    subprocess.check_call([script, "run", *command], env={**env, HAS_POSTGRES: "1"})


def sql(url: str, statement: str) -> str:
    return subprocess.check_output(["psql", "-qAt", "--command", statement, url], text=True)


def run(folder: Path, sizes: Sizes) -> None:
    url = os.environ["KEYWARD_TEST_POSTGRES_URL"]
    sql(url, "CREATE EXTENSION pg_stat_statements")
    keyward, figures = Keyward(folder, url), Figures()
    application, with_totp = comparison.prepare(keyward, sizes)
    works: dict[str, Callable[[], Outcome]] = {
        CHECK: lambda: keyward.checks().send(sizes.seconds),
        REFRESH: lambda: keyward.refresh(sizes.seconds),
        VERIFY: keyward.verify_totp,
        ENROL: lambda: keyward.enrolments().send(sizes.seconds),
        LOGIN: lambda: keyward.logins().send(sizes.seconds),
    }
    for setup in [*SETUPS] * sizes.rounds:
        with keyward.preparing():
            keyward.open_challenges(application, with_totp[: sizes.challenges // 4])
        with keyward.serving(nodes=SETUPS[setup]):
            keyward.checks().send()
            for what, work in works.items():
                sql(url, "SELECT pg_stat_statements_reset()")
                outcome = work()
                statements = int(sql(url, "SELECT sum(calls) FROM pg_stat_statements"))
                figures.add_run(setup, what, outcome)
                figures.add("Statements", what, statements / outcome.count)
    print_table(
        ["Work", *SETUPS, "Statements per request"],
        [
            [
                what,
                *(figures.cell(setup, what) for setup in SETUPS),
                f"{figures.median('Statements', what):.1f}",
            ]
            for what in works
        ],
    )

"""Keyward and PocketBase, side by side on SQLite."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import people
from driver import PROGRAMS, cores_by_hash_time
from figures import Figures, Sizes, print_table, times
from keyward import Application, Keyward
from pocketbase import PROGRAM as POCKETBASE
from pocketbase import PocketBase
from process import drop_from_file_cache, in_random_order, rest

OURS, THEIRS = "Keyward", "PocketBase"
CHECK, REFRESH, LOGIN = "Session check", "Refresh", "Password login"
VERIFY, ENROL = "TOTP verify", "Enrol with QR code"
FIRST_CHECK, CEILING = "Session check, token not seen before", "Cores ÷ time of one hash"
BUSY_P99, BUSY_LOGIN = "Session check p99 during logins", "Logins during those checks"
IDLE, AFTER = "Memory, idle", "Memory after the run"


def prepare(keyward: Keyward, sizes: Sizes) -> tuple[Application, range]:
    """One application with signed-in users, and others who have TOTP. Returns the latter."""
    application = keyward.create_application()
    with_totp = range(sizes.sessions, sizes.sessions + sizes.challenges)
    keyward.add_users(application, range(sizes.sessions))
    keyward.add_users(application, with_totp, with_totp=True)
    with keyward.preparing():
        keyward.sign_in([(application, number) for number in range(sizes.sessions)])
    keyward.give_signed_in_users_the_usual_hash()
    return application, with_totp


def run(folder: Path, sizes: Sizes) -> None:
    for program in (PROGRAMS / "keyward", POCKETBASE):
        drop_from_file_cache(program)
    keyward, pocketbase = Keyward(folder), PocketBase(folder, range(sizes.sessions))
    application, with_totp = prepare(keyward, sizes)
    pocketbase.prepare()
    figures = Figures()
    for _ in range(sizes.rounds):
        with keyward.preparing():
            keyward.open_challenges(application, with_totp)
        with keyward.serving(), pocketbase.serving():
            one_round(keyward, pocketbase, sizes.seconds, figures)

    both = [(CHECK, "/s"), (REFRESH, "/s"), (LOGIN, "/s"), (BUSY_P99, " ms"), (BUSY_LOGIN, "/s")]
    both += [(IDLE, " MB"), (AFTER, " MB")]
    print_table(
        ["Work", OURS, THEIRS, "Ratio"],
        [figures.compared(what, OURS, THEIRS, unit) for what, unit in both],
    )
    own = [(VERIFY, OURS, REFRESH), (ENROL, OURS, REFRESH), (LOGIN, OURS, CEILING)]
    print_table(
        ["Work", OURS, "Against", "Ratio"],
        [
            [
                what,
                figures.cell(OURS, what),
                f"{who}: {other.lower()}",
                times(figures.median(OURS, what) / figures.median(who, other)),
            ]
            for what, who, other in [*own, (FIRST_CHECK, THEIRS, CHECK)]
        ],
    )


def one_round(keyward: Keyward, pocketbase: PocketBase, seconds: float, figures: Figures) -> None:
    servers: dict[str, Keyward | PocketBase] = {OURS: keyward, THEIRS: pocketbase}

    def in_turn() -> Iterator[tuple[str, Keyward | PocketBase]]:
        return in_random_order(servers.items(), seconds / 5)

    for who, server in in_turn():
        figures.add(who, IDLE, server.nodes[0].megabytes())
    for who, server in in_turn():
        server.checks().send()
        figures.add_run(who, CHECK, server.checks().send(seconds))
    for who, server in in_turn():
        figures.add_run(who, REFRESH, server.refresh(seconds))

    rest(seconds / 5)
    verified = keyward.verify_totp()
    figures.add_run(OURS, VERIFY, verified)
    figures.add_run(OURS, FIRST_CHECK, keyward.first_checks(verified).send())
    figures.add_run(OURS, ENROL, keyward.enrolments().send(seconds))

    rest(seconds / 5)
    figures.add(OURS, CEILING, cores_by_hash_time(people.PASSWORD, people.USUAL_HASH))
    for who, server in in_turn():
        figures.add_run(who, LOGIN, server.logins().send(seconds))
    for who, server in in_turn():
        with ThreadPoolExecutor() as background:
            logins = background.submit(server.logins().send, 1.4 * seconds)
            time.sleep(0.2 * seconds)
            occasional = replace(server.checks(), pause_millis=100)
            figures.add(who, BUSY_P99, occasional.send(seconds).p99_millis)
            figures.add(who, BUSY_LOGIN, logins.result().rate)
        figures.add(who, AFTER, server.nodes[0].megabytes())

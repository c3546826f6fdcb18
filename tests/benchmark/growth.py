"""Lists, exports and sweeps on SQLite, against the same with a tenth of the rows."""

import csv
import io
import json
import math
import shutil
import time
from collections import Counter
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from urllib.request import Request

import copies
import originals
from copies import EXPIRED, LIVE, Copier
from figures import Figures, Sizes, print_table
from growing_lists import first_pages
from keyward import Application, Keyward
from process import DIRECT, Finished, in_random_order, rest, run_to_the_end

MOST_CLIENTS = 10_000


def require(what: str, found: object, expected: object) -> None:
    if found != expected:
        raise SystemExit(f"{what}: expected {expected}, found {found}")


def duplicate(keyward: Keyward, name: str) -> Keyward:
    return Keyward(shutil.copytree(keyward.folder, keyward.folder.with_name(name)))


@dataclass
class Site:
    """Databases that differ only in the copies that were added to `bare`."""

    name: str
    application: Application
    users: int
    clients: int
    bare: Keyward

    def __post_init__(self) -> None:
        def history(copier: Copier) -> None:
            copier.history(self.users, self.clients)

        def anonymous(count: int) -> Callable[[Copier], None]:
            return lambda copier: copier.anonymous_users(count)

        self.live = self.filled(self.bare, "live", LIVE, history)
        # Apart from `live`, where anonymous users must be rare.
        self.idle = self.filled(self.live, "idle", LIVE, anonymous(self.users))
        self.expired = self.filled(self.bare, "expired", EXPIRED, history)
        # Fewer, since each is deleted in a transaction of its own.
        self.abandoned = self.filled(self.bare, "abandoned", EXPIRED, anonymous(self.users // 10))

    def filled(
        self, source: Keyward, name: str, days_old: int, fill: Callable[[Copier], None]
    ) -> Keyward:
        keyward = duplicate(source, name)
        with copies.opened(keyward) as database:
            fill(Copier(database, self.application, days_old))
        return keyward

    def export(self) -> Finished:
        file = self.live.folder / "export.jsonl"
        finished = run_to_the_end(self.live.command("export", "--app", self.application.slug, file))
        found: Counter[str] = Counter()
        with file.open() as lines:
            for record in map(json.loads, lines):
                members = record.get("organization_part", {}).get("rows", {}).get("members", [])
                found["users"] += "email" in record
                found["identities"] += len(record.get("identities", []))
                found["organizations"] += "organization" in record
                found["memberships"] += len(members)
        file.unlink()
        stored = copies.counts(self.live)
        # The operator is a user too, but not of this application.
        stored["users"] -= 1
        require("The export", dict(found), {table: stored[table] for table in found})
        return finished

    def audit_csv(self) -> Finished:
        """On a new server, so that the peak is this download's."""
        with self.live.serving():
            [server] = self.live.nodes
            url = f"http://{server.address}/v1/events/export"
            started = time.monotonic()
            with DIRECT.open(Request(url, headers=self.application.backend())) as reply:
                text = reply.read().decode("utf-8-sig")
            finished = Finished("", time.monotonic() - started, server.peak_megabytes())
        rows = csv.DictReader(io.StringIO(text))
        named = {row["user"] for row in rows if row["type"].startswith("user.login")}
        # One more has signed in with TOTP.
        require("Users in the audit log", len(named), self.users + 1)
        return finished

    def sweep(self, source: Keyward, expected: dict[str, int], logouts: int = 0) -> Finished:
        """`expected` is how many rows each table must be left with."""
        keyward, before = duplicate(source, "swept"), copies.counts(source)
        rest(0)
        finished = run_to_the_end(keyward.command("sweep"))
        for table, count in copies.counts(keyward).items():
            require(f"Rows of {table} after the sweep", count, expected[table])
        require("Logouts that are due", copies.logouts_due(keyward), logouts)
        gone = Counter(before) - Counter(expected)
        # A session takes its own grant and a client's along, and those are not counted.
        reported = gone.total() - 2 * gone["sessions"]
        require("The sweep's output", finished.output, f"Rows deleted: {reported}")
        shutil.rmtree(keyward.folder)
        return finished

    def sweep_expired(self) -> Finished:
        left = copies.counts(self.bare)
        # They stay until a server has sent them.
        left["logouts"] += self.users
        return self.sweep(self.expired, left, logouts=self.users)

    def sweep_abandoned(self) -> Finished:
        left = copies.counts(self.bare)
        left["events"] += self.users // 10
        return self.sweep(self.abandoned, left)

    def sweep_nothing(self) -> Finished:
        return self.sweep(self.idle, copies.counts(self.idle))


JOBS = {
    "Export": Site.export,
    "Audit log as CSV": Site.audit_csv,
    "Sweep of expired rows": Site.sweep_expired,
    "Sweep of abandoned users": Site.sweep_abandoned,
    "Sweep with nothing to delete": Site.sweep_nothing,
}


def filled_site(name: str, folder: Path, rows: int, clients: int) -> Site:
    # Each mail on the first page of captured messages needs a recipient.
    keyward, users = Keyward(folder / name.lower() / "bare"), max(rows, originals.PAGE) // 10 * 10
    application = originals.create(keyward, users)
    copies.hold_still(keyward)
    return Site(name, application, users, clients, keyward)


def measure_lists(sites: list[Site], sizes: Sizes, figures: Figures) -> list[str]:
    with ExitStack() as running:
        pages = {}
        for site in sites:
            running.enter_context(site.live.serving())
            pages[site.name] = first_pages(site.live, site.application, site.users, site.clients)
        rest(0)
        for work in [*pages["Small"]] * sizes.rounds:
            senders = {name: loads[work].send for name, loads in pages.items()}
            figures.add_turns(work, senders, math.ceil(sizes.seconds), sizes.seconds / 20)
    return [*pages["Small"]]


def run(folder: Path, sizes: Sizes) -> None:
    clients = min(sizes.rows // 5, MOST_CLIENTS - 1)
    sites = [
        filled_site(name, folder, sizes.rows // by, clients // by)
        for name, by in (("Large", 1), ("Small", 10))
    ]
    figures = Figures()
    units = dict.fromkeys(measure_lists(sites, sizes, figures), " ms")
    for job, work in [*JOBS.items()] * sizes.rounds:
        for site in in_random_order(sites, 0):
            finished = work(site)
            figures.add(site.name, job, finished.seconds)
            figures.add(site.name, f"{job}, peak memory", finished.peak_megabytes)
        units |= {job: " s", f"{job}, peak memory": " MB"}

    print_table(
        ["Work", *(f"{site.users:,} rows" for site in sites), "Ratio"],
        [figures.compared(what, "Large", "Small", unit) for what, unit in units.items()],
    )

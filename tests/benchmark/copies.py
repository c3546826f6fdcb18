"""Fills a database with copies of its real rows, as if they had been written some days ago."""

import hashlib
import sqlite3
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass

import people
from keyward import Application, Keyward
from organizations import organization_id, user_id
from originals import FEW, phone

DAY = 86_400_000
# In days. The second is beyond every default of retention.
LIVE, EXPIRED = 1, 100
Row = Mapping[str, object]


@contextmanager
def opened(keyward: Keyward) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(keyward.folder / "keyward.db")) as database, database:
        database.row_factory = sqlite3.Row
        database.executescript("PRAGMA foreign_keys = on; PRAGMA cache_size = -500000")
        yield database


def counts(keyward: Keyward) -> dict[str, int]:
    with opened(keyward) as database:
        own = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        tables = database.execute(own).fetchall()
        count = "SELECT count(*) FROM {}".format
        return {name: database.execute(count(name)).fetchone()[0] for [name] in tables}


def hold_still(keyward: Keyward) -> None:
    """No real row may expire, or be sent again, while the benchmark runs."""
    with opened(keyward) as database:
        for table in ("tickets", "throttles"):
            database.execute(f"UPDATE {table} SET expires_at = expires_at + {DAY}")
        database.execute(f"UPDATE client_grants SET code_expires_at = code_expires_at + {DAY}")
        database.execute("UPDATE webhook_deliveries SET next_attempt_at = NULL")


def logouts_due(keyward: Keyward) -> int:
    with opened(keyward) as database:
        return int(database.execute("SELECT count(next_attempt_at) FROM logouts").fetchone()[0])


def digest(number: int) -> bytes:
    return hashlib.sha256(b"%d" % number).digest()


def owner(number: int) -> Row:
    return {"user_id": uuid.UUID(user_id(number)).bytes}


@dataclass
class Copier:
    database: sqlite3.Connection
    application: Application
    days_old: int

    def __post_init__(self) -> None:
        self.start = int(time.time() * 1000) - self.days_old * DAY

    def id(self, number: int) -> bytes:
        """Of version 7, a millisecond after the one before."""
        return ((self.start + number) << 80 | 7 << 76 | 2 << 62 | number).to_bytes(16, "big")

    def copy(
        self, table: str, count: int, changes: Callable[[int], Row], which: str = "true"
    ) -> None:
        """A copy gets a new key and new times, in whichever of these columns the table has."""
        own = "application_id = (SELECT id FROM applications WHERE slug = ?)"
        query = f"SELECT * FROM {table} WHERE {own} AND {which} LIMIT 1"
        original = self.database.execute(query, [self.application.slug]).fetchone()
        if original is None:
            raise SystemExit(f"There is no row of {table} to copy")
        columns = dict(original)

        def row(number: int) -> list[object]:
            created = self.start + number
            new = {"id": self.id(number), "created_at": created, "expires_at": created + 7 * DAY}
            cells = {**columns, **new, **changes(number)}
            return [cells[name] for name in columns]

        insert = f"INSERT INTO {table} VALUES ({', '.join('?' * len(columns))})"
        self.database.executemany(insert, map(row, range(count)))

    def history(self, users: int, clients: int) -> None:
        """A row for each user in every table that is swept, and self-registered clients."""

        def in_session(number: int) -> Row:
            return {**owner(number), "session_id": self.id(number)}

        def code(number: int) -> Row:
            """Never redeemed, in a session that stays."""
            return {"id": self.id(users + number), "code_expires_at": self.start + 7 * DAY}

        def mail(number: int) -> Row:
            state = "failed" if number < FEW else "sent"
            return {**owner(number), "recipient": people.email(number), "state": state}

        def invitation(number: int) -> Row:
            organization = uuid.UUID(organization_id(number % (users // 10))).bytes
            email = f"copy{number}@example.org"
            return {"organization_id": organization, "email": email, "digest": digest(number)}

        def event(number: int) -> Row:
            return {**owner(number), "kind": "user.login_failed" if number < FEW else "user.login"}

        self.copy("sessions", users, owner)
        self.copy("grants", users, in_session)
        self.copy("client_grants", users, in_session, "code_expires_at IS NULL")
        self.copy("client_grants", users, code, "code_expires_at IS NOT NULL")
        self.copy("logouts", users, in_session)
        self.copy("devices", users, lambda n: {**owner(n), "token_digest": digest(n)})
        for table in ("tickets", "throttles"):
            self.copy(table, users, lambda n: {**owner(n), "digest": digest(n)})
        self.copy("mail_log", users, mail)
        # These cannot be opened, so no page that is measured may have one.
        self.copy("captured_messages", users, lambda n: {**owner(n), "recipient": phone(n)})
        self.copy("sms_messages", users, lambda n: {**owner(n), "recipient": phone(n)})
        self.copy("invitations", users, invitation)
        self.copy("events", users, event, "kind = 'user.login'")
        self.copy("webhook_deliveries", users, lambda _: {})
        used = {"was_used": True}
        self.copy("clients", clients, lambda n: {"client_id": f"c{n}", **used}, "kind != 'admin'")

    def anonymous_users(self, count: int) -> None:
        seen = {"anonymous_seen_at": self.start}
        self.copy("users", count, lambda _: seen, "anonymous_seen_at IS NOT NULL")

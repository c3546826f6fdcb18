"""A PocketBase database, and the work that is measured on it."""

import secrets
import sqlite3
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import people
from driver import Load, Outcome, get, post
from process import Command, Server, serving

PROGRAM = Path(sys.executable).with_name("pocketbase")
USERS = "/api/collections/users"


@dataclass
class PocketBase:
    folder: Path
    users: range
    nodes: list[Server] = field(default_factory=list)
    tokens: dict[str, str] = field(default_factory=dict)

    def command(self, *arguments: str) -> Command:
        return [PROGRAM, *arguments, "--dev=false", "--dir", self.folder / "pb_data"]

    def prepare(self) -> None:
        superuser = self.command("superuser", "upsert", "admin@example.com", people.PASSWORD)
        subprocess.check_output(superuser, env={})
        rows = [
            (people.email(number), people.name(number), people.CHEAP_HASH, secrets.token_hex(25))
            for number in self.users
        ]
        self.sql("INSERT INTO users (email, name, password, tokenKey) VALUES (?, ?, ?, ?)", rows)
        with self.serving():
            replies = self.logins().replies()
        self.tokens = {reply["record"]["id"]: reply["token"] for reply in replies}
        self.sql("UPDATE users SET password = ?", [[people.USUAL_HASH]])

    def sql(self, statement: str, rows: Sequence[Sequence[str]]) -> None:
        with closing(sqlite3.connect(self.folder / "pb_data/data.db")) as database, database:
            database.executemany(statement, rows)

    @contextmanager
    def serving(self) -> Iterator[None]:
        def command(address: str) -> Command:
            return self.command("serve", "--http", address)

        with serving(command, "/api/health", self.folder) as server:
            self.nodes = [server]
            yield
        # Its request log, which would weigh on the next round. Keyward's is removed too.
        for file in self.folder.glob("pb_data/auxiliary.db*"):
            file.unlink()

    def load(self, requests: Sequence[str], expected: str) -> Load:
        return Load([node.address for node in self.nodes], requests, expected)

    def checks(self) -> Load:
        own = self.tokens.items()
        requests = [get(f"{USERS}/records/{id}", {"Authorization": token}) for id, token in own]
        return self.load(requests, '"email"')

    def refresh(self, seconds: float) -> Outcome:
        headers = [{"Authorization": token} for token in self.tokens.values()]
        requests = [post(f"{USERS}/auth-refresh", own, {}) for own in headers]
        return self.load(requests, '"token"').send(seconds)

    def logins(self) -> Load:
        bodies = [{"identity": people.email(n), "password": people.PASSWORD} for n in self.users]
        requests = [post(f"{USERS}/auth-with-password", {}, body) for body in bodies]
        return self.load(requests, '"token"').as_logins()

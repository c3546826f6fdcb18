"""A Keyward database, and the work that is measured on it."""

import json
import random
import sqlite3
import subprocess
import time
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import people
import pyotp
from driver import PROGRAMS, Load, Outcome, get, post
from process import Command, Server, serving

NO_RATE_LIMITS = {"rate_limit_per_minute": 0, "address_rate_limit_per_minute": 0}


@dataclass(frozen=True)
class Application:
    slug: str
    public_key: str
    secret_key: str

    def backend(self) -> dict[str, str]:
        return {"X-Application-Key": self.public_key, "X-Application-Secret": self.secret_key}

    def call(self, route: str, **body: str) -> str:
        return post(f"/v1/auth/{route}", self.backend(), body)

    def login(self, number: int, route: str = "users/login") -> str:
        return self.call(route, email=people.email(number), password=people.PASSWORD)

    def check(self, access_token: str) -> str:
        headers = {"X-Application-Key": self.public_key, "Authorization": f"Bearer {access_token}"}
        return get("/v1/auth/users/me", headers)


@dataclass
class Session:
    application: Application
    number: int
    user_id: str
    access_token: str
    refresh_token: str


@dataclass
class Keyward:
    folder: Path
    postgres_url: str | None = None
    nodes: list[Server] = field(default_factory=list)
    sessions: list[Session] = field(default_factory=list)
    challenged: list[tuple[Application, int, str]] = field(default_factory=list)
    spent_step: int = 0

    def command(self, *arguments: str | Path) -> Command:
        database = ["--database-url", self.postgres_url] if self.postgres_url else []
        return [PROGRAMS / "keyward", *arguments, "--data-dir", self.folder, *database]

    def run(self, *arguments: str | Path, typed: str = "") -> str:
        return subprocess.check_output(self.command(*arguments), input=typed, text=True, env={})

    @contextmanager
    def serving(self, *flags: str, nodes: int = 1) -> Iterator[None]:
        def command(address: str) -> Command:
            return self.command("serve", "--listen", address, *flags)

        with ExitStack() as running:
            starting = (serving(command, "/health/ready", self.folder) for _ in range(nodes))
            self.nodes = [running.enter_context(node) for node in starting]
            yield

    def preparing(self) -> AbstractContextManager[None]:
        return self.serving("--bcrypt-cost", "4")

    def load(self, requests: Sequence[str], expected: str) -> Load:
        return Load([node.address for node in self.nodes], requests, expected)

    def create_application(self, features: Mapping[str, object] | None = None) -> Application:
        settings = json.dumps({**NO_RATE_LIMITS, **(features or {})})
        keys = json.loads(self.run("app", "create", "Acme", "--json", "--settings", settings))
        return Application(keys["slug"], keys["public_key"], keys["secret_key"])

    def add_users(self, application: Application, numbers: range, with_totp: bool = False) -> None:
        totp = {"type": "totp", "algorithm": "SHA1", "digits": 6, "period": 30}
        users = (
            {
                "email": people.email(number),
                "name": people.name(number),
                "password_hash": people.CHEAP_HASH,
                "factors": [{**totp, "secret": people.totp_secret(number)}] * with_totp,
            }
            for number in numbers
        )
        self.import_lines(application, users, len(numbers))

    def import_lines(self, application: Application, records: Iterable[object], users: int) -> None:
        """Imports an export that has `records` between its header and its footer."""
        header = {"keyward_export": 1, "exported_at": "2026-01-01T00:00:00Z", "settings": {}}
        file = self.folder / "users.jsonl"
        with file.open("w") as lines:
            print(json.dumps({**header, "name": "Acme", "slug": application.slug}), file=lines)
            for record in records:
                print(json.dumps(record), file=lines)
            print(json.dumps({"exported_users": users}), file=lines)
        report = json.loads(self.run("import", "--app", application.slug, "--json", file))
        if report["imported"] != users or report["failed"]:
            raise SystemExit(f"The import failed: {report}")
        file.unlink()

    def sign_in(self, users: Collection[tuple[Application, int]], route: str = "login") -> None:
        requests = [application.login(number, f"users/{route}") for application, number in users]
        for user, reply in zip(users, self.load(requests, "access_token").replies(), strict=True):
            tokens = [reply["data"]["tokens"][f"{kind}_token"] for kind in ("access", "refresh")]
            self.sessions.append(Session(*user, reply["data"]["user"]["id"], *tokens))
        # In the order of their creation, consecutive requests would share database pages.
        random.shuffle(self.sessions)

    def give_signed_in_users_the_usual_hash(self) -> None:
        update = f"UPDATE users SET password_hash = '{people.USUAL_HASH}'"
        update += " WHERE last_login_at IS NOT NULL"
        if self.postgres_url:
            subprocess.check_call(["psql", "--quiet", "--command", update, self.postgres_url])
            return
        with closing(sqlite3.connect(self.folder / "keyward.db")) as database, database:
            database.execute(update)

    def open_challenges(self, application: Application, numbers: range) -> None:
        logins = self.load([application.login(number) for number in numbers], "mfa_challenge")
        self.challenged = [
            (application, number, reply["data"]["mfa_challenge"]["token"])
            for number, reply in zip(numbers, logins.replies(), strict=True)
        ]
        random.shuffle(self.challenged)

    def checks(self) -> Load:
        requests = [session.application.check(session.access_token) for session in self.sessions]
        return self.load(requests, '"email"')

    def logins(self) -> Load:
        requests = [session.application.login(session.number) for session in self.sessions]
        return self.load(requests, "access_token").as_logins()

    def enrolments(self) -> Load:
        requests = [s.application.call("mfa/enroll", user_id=s.user_id) for s in self.sessions]
        return self.load(requests, "data:image/png")

    def refresh(self, seconds: float, connections: int = Load.connections) -> Outcome:
        """Every request brings the token that the one before it got, and must get another."""
        requests = [
            session.application.call("refresh", refresh_token=session.refresh_token)
            for session in self.sessions
        ]
        load = replace(self.load(requests, "access_token"), connections=connections)
        outcome = replace(load, carried="refresh_token", keep_replies=True).send(seconds)
        # Requests start in order, so only the last ones can have gone without a turn.
        for session, reply in zip(self.sessions, outcome.documents(), strict=False):
            session.refresh_token = reply["data"]["tokens"]["refresh_token"]
        return outcome

    def verify_totp(self) -> Outcome:
        """Answers each open challenge once, with a code of a time step that is not spent yet."""
        step = self.spent_step = max(int(time.time()) // 30 + 1, self.spent_step + 1)
        time.sleep(max(0, (step - 1) * 30 - time.time()))
        requests = [
            application.call(
                "mfa/verify",
                challenge_token=token,
                totp_code=pyotp.TOTP(people.totp_secret(number)).generate_otp(step),
            )
            for application, number, token in self.challenged
        ]
        return replace(self.load(requests, "access_token"), keep_replies=True).send()

    def first_checks(self, verified: Outcome) -> Load:
        """Checks with the access tokens that `verify_totp` has just got."""
        tokens = [reply["data"]["tokens"]["access_token"] for reply in verified.documents()]
        issued = zip(self.challenged, tokens, strict=True)
        return self.load([user[0].check(token) for user, token in issued], '"email"')

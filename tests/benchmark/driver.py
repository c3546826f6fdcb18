"""Describes load, and has the Rust program in `load/` send it."""

import json
import os
import random
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

TARGET = Path(__file__).resolve().parents[2] / "target"
PROGRAMS = TARGET / os.environ.get("KEYWARD_BENCHMARK_PROFILE", "dist")
LOAD = PROGRAMS / "examples/load"


def get(path: str, headers: Mapping[str, str]) -> str:
    return f"GET {path} HTTP/1.1\r\n{_lines(headers)}\r\n"


def post(path: str, headers: Mapping[str, str], body: Mapping[str, object]) -> str:
    text = json.dumps(body, separators=(",", ":"))
    about = {"Content-Type": "application/json", "Content-Length": str(len(text))}
    return f"POST {path} HTTP/1.1\r\n{_lines({**headers, **about})}\r\n{text}"


def form_head(path: str, headers: Mapping[str, str]) -> str:
    """All that comes before the Content-Length."""
    media_type = {"Content-Type": "application/x-www-form-urlencoded"}
    return f"POST {path} HTTP/1.1\r\n{_lines({**headers, **media_type})}"


def post_form(path: str, headers: Mapping[str, str], fields: Mapping[str, str]) -> str:
    form = urlencode(fields)
    return f"{form_head(path, headers)}Content-Length: {len(form)}\r\n\r\n{form}"


def _lines(headers: Mapping[str, str]) -> str:
    return "".join(f"{name}: {text}\r\n" for name, text in {"Host": "localhost", **headers}.items())


@dataclass(frozen=True)
class Outcome:
    count: int
    seconds: float
    p99_millis: float
    replies: list[str]

    @property
    def rate(self) -> float:
        return self.count / self.seconds

    def documents(self) -> list[Any]:
        return [json.loads(reply) for reply in self.replies if reply]


@dataclass(frozen=True)
class Redemption:
    head: str
    form: str


@dataclass(frozen=True)
class Load:
    """`Plan` in `load/main.rs` explains the fields."""

    addresses: Sequence[str]
    requests: Sequence[str]
    expected: str
    connections: int = 32
    seconds: float | None = None
    pause_millis: int = 0
    carried: str | None = None
    redemption: Redemption | None = None
    keep_replies: bool = False

    def send(self, seconds: float | None = None) -> Outcome:
        """Ends the benchmark at the first reply that is no success or lacks `expected`."""
        plan = json.dumps(asdict(replace(self, seconds=seconds)))
        driver = subprocess.run([LOAD], input=plan, capture_output=True, text=True)
        if driver.returncode != 0:
            raise SystemExit(f"The benchmark failed: {driver.stderr}")
        return Outcome(**json.loads(driver.stdout))

    def as_logins(self) -> "Load":
        """A run reaches only a few hundred users, so it draws them anew. It fills every core."""
        connections = max(self.connections, 4 * (os.cpu_count() or 1))
        requests = random.sample(self.requests, len(self.requests))
        return replace(self, requests=requests, connections=connections)

    def replies(self) -> list[Any]:
        return replace(self, keep_replies=True).send().documents()


def cores_by_hash_time(password: str, stored: str) -> float:
    return float(subprocess.check_output([LOAD, "hash", password, stored]))

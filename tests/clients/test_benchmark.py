"""That the benchmark runs and notices failures. Nothing here depends on how fast anything is."""

import json
import os
import subprocess

import pytest
from harness import ROOT


@pytest.fixture(scope="module")
def tables():
    sizes = "--rounds 1 --seconds 0.2 --sessions 40 --challenges 40 --applications 5 --users 200"
    sizes += " --organizations 20 --members 200 --rows 100"
    env = os.environ | {"KEYWARD_BENCHMARK_PROFILE": "debug"}
    return subprocess.check_output([ROOT / "scripts/benchmark", *sizes.split()], env=env, text=True)


def test_it_prints_every_row_that_the_manual_has(tables):
    def rows(text):
        return {line.split("|")[1].strip() for line in text.splitlines() if line.startswith("| ")}

    manual = (ROOT / "docs/performance.md").read_text().partition("## Import")[0]
    assert rows(tables) == rows(manual)


@pytest.mark.parametrize(
    ("path", "expected", "complaint"),
    [("/v1/auth/users/me", "", "answered 401"), ("/health/live", "absent", "answered 200")],
)
def test_an_unexpected_reply_fails_the_run(tables, server, path, expected, complaint):
    plan = {
        "addresses": [f"127.0.0.1:{server.port}"],
        "requests": [f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n"],
        "expected": expected,
        "connections": 1,
        "pause_millis": 0,
        "keep_replies": False,
    }
    load = ROOT / "target/debug/examples/load"
    run = subprocess.run([load], input=json.dumps(plan), capture_output=True, text=True)
    assert run.returncode == 1 and complaint in run.stderr

"""Each SDK is installed in an empty folder, type-checked and run, as is its page's sample."""

import re
import shutil
import subprocess
import sys
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import pytest
import requests
from harness import PASSWORD, ROOT, loopback_site

TOOLS = ROOT / "openapi/node_modules"


@pytest.fixture
def run(tmp_path):
    def in_folder(*command, **options):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return in_folder


@pytest.fixture
def arguments(server):
    app = server.app()
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    token = server.run("operator", "token", "owner@example.com").strip()
    return server.url, app.key, app.secret, token, server.app("Other").register()["access_token"]


def write_programs(folder, language, suffix):
    shutil.copy(Path(__file__).parent / f"sdk/flow.{suffix}", folder)
    page = (ROOT / "docs/guides/sdks.md").read_text()
    sample = re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]
    (folder / f"sample.{suffix}").write_text(sample)


def assert_the_sample_runs(run, server, *command):
    app = server.app("Sample")
    env = {"KEYWARD_URL": server.url, "KEYWARD_KEY": app.key, "KEYWARD_SECRET": app.secret}
    assert run(*command, env=env).splitlines() == ["data:image/png;base64,", "invalid_code"]


def behind_a_filter(server):
    """Turns away Python's own client, as the bot filters of some CDNs do."""

    class Filter(BaseHTTPRequestHandler):
        def do_GET(self):
            if "urllib" in self.headers["User-Agent"]:
                return self.send_error(403)
            reply = requests.get(server.url + self.path, headers=dict(self.headers))
            self.send_response(reply.status_code)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(reply.content)

    return loopback_site(Filter)


def test_typescript(server, arguments, tmp_path, run):
    write_programs(tmp_path, "ts", "ts")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    run("npm", "install", *ROOT.glob("target/sdk/*.tgz"))
    strictly = ["--strict", "--module", "nodenext", "--target", "es2022"]
    run(TOOLS / ".bin/tsc", *strictly, "--typeRoots", TOOLS / "@types", "flow.ts", "sample.ts")
    assert run("node", "flow.js", *arguments) == "done\n"
    assert_the_sample_runs(run, server, shutil.which("node"), "sample.js")


def test_python(server, arguments, tmp_path, run):
    write_programs(tmp_path, "python", "py")
    python = tmp_path / "env/bin/python"
    run(sys.executable, "-m", "venv", "env")
    run(python, "-m", "pip", "install", *ROOT.glob("target/sdk/*.whl"))
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
    run(*mypy, "flow.py", "sample.py")
    run(*mypy, "--package", "keyward")
    assert run(python, "flow.py", *arguments) == "done\n"
    with behind_a_filter(server) as url:
        app = server.app("Filtered")
        check = "import sys, keyward; keyward.Keyward(*sys.argv[2:]).verify_token(sys.argv[1])"
        run(python, "-c", check, app.register()["access_token"], url, app.key, app.secret)
    assert_the_sample_runs(run, server, python, "sample.py")

"""Each SDK is installed in an empty folder, type-checked and run, as is its page's sample."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from harness import PASSWORD, ROOT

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
    page = (ROOT / "docs/sdks.md").read_text()
    sample = re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1]
    (folder / f"sample.{suffix}").write_text(sample)


def assert_the_sample_runs(run, server, *command):
    app = server.app("Sample")
    env = {"KEYWARD_URL": server.url, "KEYWARD_KEY": app.key, "KEYWARD_SECRET": app.secret}
    assert run(*command, env=env).splitlines() == ["data:image/png;base64,", "invalid_code"]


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
    assert_the_sample_runs(run, server, python, "sample.py")

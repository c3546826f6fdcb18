"""The Python SDK is installed in an empty folder, type-checked and run, as is its guide."""

import re
import shutil
import subprocess
import sys
from http.server import BaseHTTPRequestHandler
from pathlib import Path

import pytest
import requests
import yaml
from harness import ROOT, loopback_site
from sdk_harness import assert_the_sample_runs, runner

SOURCE = ROOT / "openapi/sdk/python"
PROGRAMS = Path(__file__).parent / "sdk"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    guide = (ROOT / "docs/guides/sdk-python.md").read_text()
    (folder / "guide.py").write_text("\n".join(re.findall(r"(?s)```python\n(.*?)```", guide)))
    for program in ("flow.py", "typed.py"):
        shutil.copy(PROGRAMS / program, folder)
    return folder


@pytest.fixture(scope="module")
def python(folder):
    run, python = runner(folder), folder / "env/bin/python"
    (wheel,) = ROOT.glob("target/sdk/*.whl")
    fastapi = re.search(r"fastapi==\S+", (PROGRAMS.parent / "requirements.txt").read_text())[0]
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    pip = [sys.executable, "-m", "pip", "--python", python]
    run(*pip, "install", "--no-compile", f"{wheel}[fastapi]", fastapi)
    return python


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


def test_the_package_and_its_users_pass_a_strict_type_check(folder, python):
    programs = ["--module", "flow", "--module", "guide", "--module", "typed"]
    mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
    assert runner(folder)(*mypy, "--package", "keyward", *programs).startswith("Success")


def test_the_generated_functions_work(folder, python, arguments):
    assert runner(folder)(python, "flow.py", *arguments) == "done\n"


def test_the_guide_runs(folder, python, server):
    assert_the_sample_runs(runner(folder), server, python, "guide.py")


def test_a_token_is_checked_behind_a_filter_and_without_fastapi(python, server, run):
    app = server.app()
    user = app.register()
    check = (
        "import sys; sys.modules['fastapi'] = sys.modules['starlette'] = None; import keyward;"
        "print(keyward.Keyward(*sys.argv[2:]).verify_token(sys.argv[1])['sub'])"
    )
    with behind_a_filter(server) as url:
        printed = run(python, "-c", check, user["access_token"], url, app.key, app.secret)
    assert printed.strip() == user["id"]


def generate(folder, **changes):
    """Runs the generator on a contract of one operation."""
    thing = {"type": "object", "properties": {"name": {"type": "string"}}}
    reply = {"content": {"application/json": {"schema": {"$ref": "#/components/schemas/Thing"}}}}
    operation = {"operationId": "getThing", "responses": {"200": reply}} | changes
    contract = {"paths": {"/thing": {"post": operation}}, "components": {"schemas": {}}}
    contract["components"]["schemas"]["Thing"] = thing
    (folder / "contract.yaml").write_text(yaml.dump(contract))
    (folder / "models").mkdir()
    (folder / "models/__init__.py").write_text('__all__ = ("Thing",)')
    command = [sys.executable, "-m", "methodgen", folder / "contract.yaml", folder]
    return subprocess.run(command, cwd=SOURCE, capture_output=True, text=True)


def parameter(name, place="query"):
    return {"name": name, "in": place, "schema": {"type": "string"}}


def body(media_type="application/json", **fields):
    return {"content": {media_type: {"schema": {"type": "object", "properties": fields}}}}


def test_the_generator_renames_arguments_that_python_has_a_use_for(tmp_path):
    assert generate(tmp_path, parameters=[parameter("from"), parameter("self")]).returncode == 0
    assert "query={'from': from_, 'self': self_}" in (tmp_path / "methods.py").read_text()


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"operationId": "verifyToken"}, "two things named verify_token"),
        (
            {"parameters": [parameter("name")], "requestBody": body(name={"type": "string"})},
            "POST /thing: two things named name",
        ),
        ({"parameters": [parameter("session", "cookie")]}, "the cookie parameter session"),
        ({"parameters": [parameter("cursor")]}, "a cursor without a list"),
        ({"requestBody": body("application/xml")}, "a body of application/xml"),
        ({"requestBody": body(name={"oneOf": []})}, "a schema with oneOf"),
        ({"responses": {"200": {}, "202": {}}}, "2 kinds of success"),
    ],
)
def test_the_generator_stops_at_what_it_cannot_express(tmp_path, changes, complaint):
    done = generate(tmp_path, **changes)
    assert (done.returncode, complaint in done.stderr) == (1, True), done.stderr
    assert not (tmp_path / "methods.py").exists()

"""What a new user runs first, and a stock JWT library against our tokens."""

import json
import os
import re
import subprocess
from pathlib import Path

import jwt
import pytest
import requests
from harness import BINARY, PATIENCE, ROOT, Phone, Server, wait_for


@pytest.fixture
def demo(tmp_path):
    running = Server(tmp_path, "--demo")
    yield running
    running.stop()


def test_the_printed_curl_line_registers_a_user(demo):
    output = subprocess.check_output(demo.printed(r"(curl .*)\n"), shell=True, timeout=PATIENCE)
    assert json.loads(output)["data"]["user"]["email"] == "user@example.com"


def test_the_printed_walkthrough_draws_a_qr_code_and_signs_in(demo, tmp_path):
    command = demo.printed(r"(scripts/try-mfa .*)\n").split()
    screen = tmp_path / "screen"
    with open(screen, "w") as output:
        script = subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=output)
    shown = wait_for(lambda: re.search(r"secret: (\w+)\s+.*: (\w+)", screen.read_text()), "codes")
    phone = Phone(shown[1])
    script.communicate(f"oops\n{phone.code()}\n{phone.code()}\n{shown[2]}\n".encode(), PATIENCE)

    assert script.returncode == 0
    text = screen.read_text()
    assert "The code is wrong" in text and "7 backup codes left" in text
    assert text.count("█▀▀▀▀▀█") >= 3, "the three finder patterns"


def test_pyjwt_accepts_full_tokens_and_refuses_setup_only_ones(server):
    def decode(app):
        token = app.register()["access_token"]
        key = jwt.PyJWKClient(f"{app.url}/.well-known/jwks.json").get_signing_key_from_jwt(token)
        return jwt.decode(token, key, algorithms=["ES256"], audience=app.id, issuer=app.url)

    assert decode(server.app())["amr"] == ["pwd"]
    with pytest.raises(jwt.InvalidAudienceError):
        decode(server.app(mfa_policy="required"))


def test_the_integration_guide_runs_as_written(server):
    guide = (ROOT / "docs/guides/integration.md").read_text()
    commands = "".join(re.findall(r"```sh\n(.*?)```", guide, re.DOTALL))
    path = f"{Path(BINARY).parent}:{os.environ['PATH']}"
    env = server.env | {"PATH": path, "KEYWARD_PUBLIC_URL": server.url}
    output = subprocess.check_output(["bash", "-euo", "pipefail", "-c", commands], env=env)
    assert b"".join(output.split()) == b'{"mfa_enabled":true}true{"success":true}'


def test_the_configuration_page_lists_the_real_flags_and_settings(server):
    page = (ROOT / "docs/reference/configuration.md").read_text()
    flags = dict(
        re.findall(r"(?ms)^      (--[a-z-]+).*?\[env:\s+(\w+)", server.run("serve", "--help"))
    )
    assert set(re.findall(r"(?m)^\| `(--[a-z-]+)`", page)) == set(flags)
    assert all(
        name == "KEYWARD" + flag[1:].replace("-", "_").upper() for flag, name in flags.items()
    )

    documented = re.findall(r"(?m)^\| `(\w+)` \| `(.*?)` \|", page)
    defaults = server.app().request("GET", "/v1/auth/application").json()["data"]["settings"]
    assert {name: json.loads(default) for name, default in documented} == defaults


def test_the_errors_page_lists_every_code(server):
    contract = requests.get(f"{server.url}/openapi.json").text
    lists = re.findall(r'"x-error-codes":(\[.*?\])', contract)
    page = (ROOT / "docs/reference/errors.md").read_text()
    assert lists and [c for codes in lists for c in json.loads(codes) if f"`{c}`" not in page] == []

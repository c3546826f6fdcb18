"""The release archive, the Docker files and the check of the contracts."""

import json
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import harness
import pytest
import requests
import yaml
from harness import BINARY, ROOT, Server

TOOLS = Path(sys.executable).parent
DOCKER = ROOT / "docker"


def test_the_archives_binary_does_the_main_job_from_an_empty_folder(tmp_path, monkeypatch):
    archive = subprocess.check_output([ROOT / "scripts/package", BINARY], text=True).strip()
    with tarfile.open(archive) as packed:
        names = {name.partition("/")[2] for name in packed.getnames()}
    assert {"LICENSE-MIT", "docs/guides/integration.md", "completions/keyward.zsh"} <= names
    subprocess.run(["tar", "-xzf", archive, "--strip-components=1"], cwd=tmp_path, check=True)
    empty = tmp_path / "empty"
    empty.mkdir()
    monkeypatch.chdir(empty)
    monkeypatch.setattr(harness, "BINARY", tmp_path / "keyward")

    server = Server(empty)
    try:
        app = server.app()
        app.add_totp(user := app.register())
        assert "Acme" in server.take_mail(user["email"], "")
        for path in ("docs", "dashboard/login"):
            assert "Keyward" in requests.get(f"{server.url}/{path}").text
    finally:
        server.stop()

    complete = "COMP_WORDS=(keyward im); COMP_CWORD=1; _keyward keyward im; echo ${COMPREPLY[@]}"
    script = f". ../completions/keyward.bash; {complete}"
    assert subprocess.check_output(["bash", "-c", script], text=True) == "import\n"


def test_the_sdks_have_the_servers_version(server):
    version = server.run("--version").split()[1]
    packed = {path.name for path in ROOT.glob("target/sdk/*")}
    assert packed == {f"keyward-{version}.tgz", f"keyward-{version}-py3-none-any.whl"}


def test_the_dockerfile_is_clean_and_copies_all_that_the_build_reads():
    subprocess.run([TOOLS / "hadolint", DOCKER / "Dockerfile"], check=True)
    text = (DOCKER / "Dockerfile").read_text()
    patterns = " ".join(re.findall(r"(?m)^COPY (?!--)(.*) \S+$", text)).split()
    copied = [path for pattern in patterns for path in ROOT.glob(pattern)]
    read = Path(f"{BINARY}.d").read_text().partition(": ")[2].split()
    sources = [Path(path).resolve() for path in read]
    assert ROOT / "openapi/zou.yaml" in sources
    assert [path for path in sources if not any(map(path.is_relative_to, copied))] == []
    rust = re.search(r'rust-version = "(.*)"', (ROOT / "Cargo.toml").read_text())[1]
    assert f"FROM rust:{rust}-" in text


@pytest.mark.parametrize("name", ["compose.yaml", "compose.cluster.yaml"])
def test_a_compose_file_is_valid_and_its_variables_start_a_server(name, server, tmp_path):
    schema = ["--builtin-schema", "vendor.compose-spec"]
    subprocess.run([TOOLS / "check-jsonschema", *schema, DOCKER / name], check=True)
    text = re.sub(r"\$\{\w+:-(.*?)\}", r"\1", (DOCKER / name).read_text())
    services = yaml.safe_load(re.sub(r"\$\{\w+:\?.*?\}", "x" * 32, text))["services"]
    env = next(service for service in services.values() if "build" in service)["environment"]
    known = re.findall(r"KEYWARD_\w+", server.run("serve", "--help") + server.run("--help"))
    assert set(env) <= set(known)

    # The names of the other containers exist only under Docker.
    env = {name: value or "" for name, value in env.items() if name != "KEYWARD_DATABASE_URL"}
    (folder := tmp_path / "node").mkdir()
    Server(folder, env=env).stop()


def test_caddy_reads_the_proxys_configuration(tmp_path):
    command = [shutil.which("caddy"), "adapt", "--config", DOCKER / "Caddyfile"]
    adapted = json.loads(subprocess.check_output(command, env={"HOME": str(tmp_path)}))
    proxy = adapted["apps"]["http"]["servers"]["srv0"]["routes"][0]["handle"][0]
    assert proxy["upstreams"] == [{"dial": "node1:8080"}, {"dial": "node2:8080"}]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("  /v1/auth/refresh:", "  /v1/auth/renew:"),
        ("        qr_code:", "        picture:"),
        ("operationId: login\n", "operationId: signIn\n"),
        ("      - invalid_credentials\n", "      - wrong_password\n"),
        ("TotpEnrollment", "TotpSetup"),
        ("      - sms\n", "      - sms\n      - voice\n"),
    ],
)
def test_a_breaking_change_fails_the_check_of_the_contracts(tmp_path, old, new):
    text = (ROOT / "openapi/keyward.yaml").read_text()
    assert old in text
    (tmp_path / "keyward.yaml").write_text(text.replace(old, new))
    command = [ROOT / "scripts/check-contracts", tmp_path]
    check = subprocess.run(command, capture_output=True, text=True)
    assert check.returncode == 1 and "breaks clients" in check.stderr, check.stdout

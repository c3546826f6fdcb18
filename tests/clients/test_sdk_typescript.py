"""The TypeScript SDK is installed in an empty folder, type-checked and run, as are its samples."""

import re
import shutil
from pathlib import Path

import pytest
from harness import PASSWORD, PATIENCE, ROOT, Server, free_port
from sdk_harness import assert_the_sample_runs, runner, write_programs

TOOLS = ROOT / "openapi/node_modules"
FEATURES = Path(__file__).parent / "sdk/typescript"
NODE = shutil.which("node")
# What the samples after a guide's first take for granted.
GIVEN = {
    "sdk-typescript.md": 'declare const keyward: import("keyward").Keyward;\n'
    'declare const app: import("express").Express;\n',
    "sdk-browser.md": 'declare const session: import("keyward/session").Session;\n',
}


def write_samples(folder):
    for page, given in GIVEN.items():
        samples = re.findall(r"(?s)```ts\n(.*?)```", (ROOT / "docs/guides" / page).read_text())
        for number, sample in enumerate(samples):
            missing = [line for line in given.splitlines() if line[8:].split(":")[0] not in sample]
            source = "\n".join([*missing, sample, "export {};"])
            (folder / f"{Path(page).stem}-{number}.ts").write_text(source)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("typescript")
    run = runner(folder)
    write_programs(folder, "ts", "ts", "sdk-typescript.md")
    write_samples(folder)
    shutil.copytree(FEATURES, folder, dirs_exist_ok=True)
    (folder / "package.json").write_text('{"type": "module"}')
    run("npm", "install", *ROOT.glob("target/sdk/*.tgz"))
    assert not (folder / "node_modules/express").exists()
    for name in ("express", "@types"):
        (folder / "node_modules" / name).symlink_to(TOOLS / name)
    strictly = ["--strict", "--module", "nodenext", "--target", "es2022"]
    run(TOOLS / ".bin/tsc", *strictly, *folder.glob("*.ts"))
    return folder


@pytest.fixture(scope="module")
def shared_server(tmp_path_factory):
    """The environment of programs that make their own applications, as an operator."""
    server = Server(tmp_path_factory.mktemp("server"), "--allow-private-targets")
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    token = server.run("operator", "token", "owner@example.com").strip()
    yield {"KEYWARD_URL": server.url, "KEYWARD_OPERATOR_TOKEN": token}
    server.stop()


def test_the_flow_and_the_first_sample(project, server, arguments):
    run = runner(project)
    assert run(NODE, "flow.js", *arguments) == "done\n"
    assert_the_sample_runs(run, server, NODE, "sample.js")


@pytest.mark.parametrize("feature", sorted(path.stem for path in FEATURES.glob("*.test.ts")))
def test_feature(project, shared_server, feature):
    env = shared_server | {"FREE_PORT": str(free_port())}
    runner(project)(NODE, "--test-reporter=spec", f"{feature}.js", env=env, timeout=4 * PATIENCE)

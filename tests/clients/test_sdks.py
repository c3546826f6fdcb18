"""The TypeScript SDK is installed in an empty folder, type-checked and run, as is its sample."""

import shutil

from harness import ROOT
from sdk_harness import assert_the_sample_runs, write_programs

TOOLS = ROOT / "openapi/node_modules"


def test_typescript(server, arguments, tmp_path, run):
    write_programs(tmp_path, "ts", "ts")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    run("npm", "install", *ROOT.glob("target/sdk/*.tgz"))
    strictly = ["--strict", "--module", "nodenext", "--target", "es2022"]
    run(TOOLS / ".bin/tsc", *strictly, "--typeRoots", TOOLS / "@types", "flow.ts", "sample.ts")
    assert run("node", "flow.js", *arguments) == "done\n"
    assert_the_sample_runs(run, server, shutil.which("node"), "sample.js")

"""What the tests of both SDKs share."""

import re
import shutil
import subprocess
from pathlib import Path

from harness import PASSWORD, ROOT


def runner(folder):
    """Runs programs in `folder`, and gives what they print."""

    def run(*command, **options):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def flow_arguments(server):
    app = server.app()
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    token = server.run("operator", "token", "owner@example.com").strip()
    return server.url, app.key, app.secret, token, server.app("Other").register()["access_token"]


def write_programs(folder, language, suffix, page="sdks.md"):
    """The flow, and the first sample of a guide."""
    shutil.copy(Path(__file__).parent / f"sdk/flow.{suffix}", folder)
    text = (ROOT / "docs/guides" / page).read_text()
    sample = re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]
    (folder / f"sample.{suffix}").write_text(sample)


def assert_the_sample_runs(run, server, *command):
    app = server.app("Sample")
    env = {"KEYWARD_URL": server.url, "KEYWARD_KEY": app.key, "KEYWARD_SECRET": app.secret}
    assert run(*command, env=env).splitlines() == ["data:image/png;base64,", "invalid_code"]

"""The Python SDK is installed in an empty folder, type-checked and run, as is its sample."""

import sys
from http.server import BaseHTTPRequestHandler

import requests
from harness import ROOT, loopback_site
from sdk_harness import assert_the_sample_runs, write_programs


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

"""Zou itself, set up as the guide says, signs a user in through Keyward."""

import os
import re
import subprocess
import uuid
from contextlib import contextmanager
from urllib.parse import urlsplit

from harness import ROOT, free_port, serving
from provider import create, sign_in, user_with_totp

BIN = ROOT / "target/zou/bin"
# Kitsu's proxy serves Zou below /api, and Kitsu's own pages at the root.
BELOW_API = """
from werkzeug.middleware.dispatcher import DispatcherMiddleware
from werkzeug.wrappers import Response
from zou.app import app
application = DispatcherMiddleware(Response("Kitsu"), {"/api": app})
"""


@contextmanager
def zou(folder, port, settings):
    database, redis = urlsplit(os.environ["KEYWARD_TEST_POSTGRES_URL"]), free_port()
    env = settings | {
        "PATH": os.environ["PATH"],
        "SECRET_KEY": uuid.uuid4().hex * 2,
        "DB_HOST": database.hostname,
        "DB_PORT": str(database.port),
        "DB_USERNAME": database.username,
        "DB_DATABASE": f"zou_{uuid.uuid4().hex}",
        "KV_HOST": "127.0.0.1",
        "KV_PORT": str(redis),
        "TMP_DIR": str(folder),
        "TELEMETRY_URL": f"http://127.0.0.1:{free_port()}",
    }
    creation = f"create database {env['DB_DATABASE']}"
    subprocess.run(["psql", database.geturl(), "-c", creation], check=True)
    (folder / "below_api.py").write_text(BELOW_API)
    with serving(["redis-server", "--bind", "127.0.0.1", "--port", str(redis)], redis, cwd=folder):
        for command in ["init-db", "init-data"]:
            subprocess.run([BIN / "zou", command], env=env, cwd=folder, check=True)
        gunicorn = [BIN / "gunicorn", "--preload", "--threads", "4", "--no-control-socket"]
        with serving(
            [*gunicorn, "--bind", f"127.0.0.1:{port}", "below_api"], port, env=env, cwd=folder
        ):
            yield


def test_a_user_with_totp_reaches_zous_data(server, page, tmp_path):
    app, port = server.app(hosted_pages_enabled=True), free_port()
    user, phone = user_with_totp(app)
    kitsu = f"http://127.0.0.1:{port}"
    callback = f"{kitsu}/api/auth/oidc/callback"
    client = create(app, "clients", name="Kitsu", redirect_uris=[callback], require_mfa=True)

    guide = (ROOT / "docs/guides/openid-connect.md").read_text()
    settings = dict(re.findall(r"(?m)^((?:OIDC|DOMAIN)_\w+)=(.*)", guide))
    own = {
        "OIDC_DISCOVERY_URL": f"{app.url}/.well-known/openid-configuration",
        "OIDC_CLIENT_ID": client["client_id"],
        "OIDC_CLIENT_SECRET": client["client_secret"],
        "DOMAIN_PROTOCOL": "http",
        "DOMAIN_NAME": f"127.0.0.1:{port}",
    }
    assert own.keys() < settings.keys()
    with zou(tmp_path, port, settings | own):
        assert page.goto(f"{kitsu}/api/data/task-status").status == 401
        page.goto(f"{kitsu}/api/auth/oidc/login")
        sign_in(page, user, phone)
        page.wait_for_url(f"{kitsu}/")
        person = page.goto(f"{kitsu}/api/auth/authenticated").json()["user"]
        assert (person["email"], person["full_name"]) == (user["email"], "Ada Lovelace")
        statuses = page.goto(f"{kitsu}/api/data/task-status").json()
        assert "Todo" in [status["name"] for status in statuses]

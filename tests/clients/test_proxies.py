"""The deployment guide's files, run by the programs that they are for."""

import re
import shutil
import subprocess
from contextlib import contextmanager
from urllib.parse import urljoin, urlsplit

import pytest
import requests
from browser import add_authenticator, follow, press
from harness import (
    BINARY,
    PASSWORD,
    Server,
    doctor,
    free_port,
    from_the_guide,
    self_signed,
    serving,
)
from playwright.sync_api import expect
from provider import Grants

NGINX = shutil.which("nginx") or "/usr/sbin/nginx"
AROUND_NGINX = """
daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path other;
    uwsgi_temp_path other; scgi_temp_path other; access_log off;
    {}
}}
"""
AROUND_CADDY = "{\n admin off\n auto_https off\n default_bind 127.0.0.1\n}\n"


@contextmanager
def nginx(folder, name, port, upstream, certificate, key):
    changes = {
        "127.0.0.1:8080": upstream,
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/example.com/fullchain.pem": str(certificate),
        "/etc/ssl/example.com/privkey.pem": str(key),
    }
    (folder / name).write_text(AROUND_NGINX.format(from_the_guide(name, changes)))
    with serving([NGINX, "-p", folder, "-e", "stderr", "-c", folder / name], port):
        yield


@contextmanager
def caddy(folder, name, port, upstream, certificate, key):
    site = f"https://localhost:{port} {{\n\ttls {certificate} {key}"
    host = "example.com" if "sub-path" in name else "auth.example.com"
    changes = {"127.0.0.1:8080": upstream, f"\n{host} {{": f"\n{site}"}
    (folder / name).write_text(AROUND_CADDY + from_the_guide(name, changes))
    command = [shutil.which("caddy"), "run", "--adapter", "caddyfile", "--config", folder / name]
    with serving(command, port, env={"HOME": str(folder)}):
        yield


@pytest.fixture
def context_options():
    return {"ignore_https_errors": True}


@pytest.fixture(params=["nginx.conf", "nginx-sub-path.conf", "Caddyfile", "Caddyfile-sub-path"])
def server(request, tmp_path, monkeypatch):
    name, port = request.param, free_port()
    tls = self_signed(tmp_path, "proxy", "-addext", "subjectAltName=DNS:localhost")
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tls[0]))
    public_url = f"https://localhost:{port}" + ("/auth" if "sub-path" in name else "")
    env = {"KEYWARD_PUBLIC_URL": public_url, "KEYWARD_TRUSTED_PROXIES": "127.0.0.1"}
    running = Server(tmp_path, env=env | {"SSL_CERT_FILE": str(tls[0])})
    proxy = nginx if name.startswith("nginx") else caddy
    try:
        with proxy(tmp_path, name, port, f"127.0.0.1:{running.port}", *tls):
            yield running
    finally:
        running.stop()


def test_the_api_the_dashboard_and_mailed_links_work_behind_the_proxy(server, page, tmp_path):
    report = doctor(server.env)
    assert f"ok    Public URL: {server.url}" in report and "Proxy in front" not in report
    app = server.app(hosted_pages_enabled=True)
    user = app.register()
    forged = {"X-Application-Key": app.key, "X-Forwarded-For": "203.0.113.7"}
    reply = requests.get(f"{server.url}/v1/auth/users/me", headers=forged)
    assert "127.0.0.1" in server.printed(f"(.*{reply.headers['X-Request-Id']}.*)")

    fetched = []
    page.on("request", lambda request: fetched.append(request.url))
    add_authenticator(page, autofill=False)
    page.goto(server.printed(r"(http\S+/dashboard/setup\S+)"))
    page.get_by_label("Email").fill("owner@example.com")
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Create account")
    follow(page, "Add a passkey")
    press(page, "Add a passkey")
    follow(page, "I have saved them")
    press(page, "Sign out")
    press(page, "Use a passkey")
    expect(page.get_by_role("heading", level=1)).to_have_text("Applications")

    # Larger than nginx takes by default.
    rows = (f"{number}@example.com,{'x' * 1000}\n" for number in range(1500))
    (file := tmp_path / "users.csv").write_text("email,remark\n" + "".join(rows))
    page.goto(f"{server.url}/dashboard/apps/acme/import")
    page.get_by_label("Files", exact=True).set_input_files(file)
    press(page, "Preview")
    expect(page.get_by_role("status")).to_contain_text("to import", timeout=30_000)

    app.post("forgot-password", email=user["email"])
    page.goto(server.mailed_link(user["email"], "Reset"))
    for field in page.get_by_label("New password").all():
        field.fill("violet-harbor-lantern")
    page.keyboard.press("Enter")
    server.take_mail(user["email"], "password was changed")
    page.get_by_label("Email").fill(user["email"])
    page.get_by_label("Password").fill("violet-harbor-lantern")
    press(page, "Sign in")
    follow(page, "Not now")
    expect(page).to_have_url(f"{app.url}/account")

    page.goto(f"{server.url}/docs")
    page.locator(".opblock-summary-path", has_text="/health/live").click()
    press(page, "Try it out")
    with page.expect_response(re.compile("/health/live")) as tried:
        press(page, "Execute")
    assert tried.value.ok

    waiting, seen = [f"{server.url}/dashboard", f"{server.url}/dashboard/no/such/page"], set()
    while waiting:
        seen.add(url := waiting.pop())
        text = page.request.get(url).text()
        for target in re.findall(r'(?:href|src|action)="([^"]*)"', text):
            fetched.append(target := urljoin(url, target).partition("?")[0].partition("#")[0])
            if "/dashboard" in target and target not in seen and target not in waiting:
                waiting.append(target)
    assert len(seen) > 15
    inside = (f"{server.url}/", "data:", "https://www.standardwebhooks.com")
    assert [url for url in fetched if not url.startswith(inside)] == []


@pytest.mark.parametrize("server", ["nginx.conf"], indirect=True)
def test_doctor_notices_a_proxy_that_is_not_believed(server):
    server.stop()
    server.env["KEYWARD_TRUSTED_PROXIES"] = "192.0.2.77"
    server.start()
    assert re.search("warn  Proxy in front.*--trusted-proxies", doctor(server.env))


def test_systemd_finds_nothing_wrong_with_the_unit(tmp_path):
    unit = tmp_path / "keyward.service"
    unit.write_text(from_the_guide(unit.name, {"/usr/local/bin/keyward": str(BINARY)}))
    command = ["systemd-analyze", "verify", "--recursive-errors=no", unit]
    verdict = subprocess.run(command, capture_output=True, text=True)
    assert (verdict.returncode, verdict.stderr) == (0, "")


def test_discovery_and_the_longest_authorization_request_pass_the_proxy(server):
    app = server.app(hosted_pages_enabled=True)
    inserted = "/.well-known/oauth-authorization-server" + urlsplit(app.url).path
    provider = requests.get(urljoin(server.url, inserted)).json()
    assert provider["issuer"] == app.url

    client, user, browser = Grants(app), app.register(), requests.Session()
    request = {"client_id": client.id, "response_type": "code", "state": "s" * 4096}
    form = browser.get(provider["authorization_endpoint"], params=request | {"nonce": "n" * 1024})
    typed = {"email": user["email"], "password": PASSWORD}
    onward = browser.post(form.url, typed, allow_redirects=False).headers["Location"]
    answer = browser.get(urljoin(form.url, onward), allow_redirects=False)
    assert client.redeem(answer).ok

"""A site on another domain behind the guide's nginx and Caddy, visited with Chromium."""

import shutil
from contextlib import contextmanager

import pytest
from browser import press
from harness import free_port, from_the_guide, self_signed, serving
from playwright.sync_api import expect
from provider import create, recording_site, sign_in, user_with_totp
from test_proxies import AROUND_CADDY, AROUND_NGINX, NGINX

HOST = "wiki.other.test"


@contextmanager
def nginx(folder, port, addresses, certificate, key):
    changes = addresses | {
        "Host wiki.example.com": f"Host {HOST}:{port}",
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl/example.com/fullchain.pem": str(certificate),
        "/etc/ssl/example.com/privkey.pem": str(key),
    }
    config = folder / "nginx.conf"
    config.write_text(AROUND_NGINX.format(from_the_guide("nginx-forward-auth.conf", changes)))
    with serving([NGINX, "-p", folder, "-e", "stderr", "-c", config], port):
        yield


@contextmanager
def caddy(folder, port, addresses, certificate, key):
    site = {"\nwiki.example.com {": f"\nhttps://:{port} {{\n\ttls {certificate} {key}"}
    config = folder / "Caddyfile"
    config.write_text(AROUND_CADDY + from_the_guide("Caddyfile-forward-auth", addresses | site))
    with serving([shutil.which("caddy"), "run", "--config", config], port, env={"HOME": folder}):
        yield


@pytest.mark.parametrize("proxy", [nginx, caddy])
def test_a_site_without_a_sign_in_gets_one(server, launch, tmp_path, proxy):
    port = free_port()
    origin = f"https://{HOST}:{port}"
    app = server.app(hosted_pages_enabled=True, forward_auth_origins=[origin])
    user, phone = user_with_totp(app)
    create(app, "roles", name="editor")
    assert app.request("PATCH", f"/v1/users/{user['id']}", roles=["editor"]).ok
    browser = launch("MAP *.other.test 127.0.0.1, ")
    forged = {"Remote-User": "admin", "Remote-Username": "admin", "X-Forwarded-Host": "x.test"}
    forged["Remote-Groups"] = "admin"
    page = browser.new_page(ignore_https_errors=True, extra_http_headers=forged)
    tls = self_signed(tmp_path, "site", "-addext", f"subjectAltName=DNS:{HOST}")

    with recording_site() as site:
        addresses = {"127.0.0.1:8080": f"127.0.0.1:{server.port}"}
        addresses["127.0.0.1:3000"] = f"127.0.0.1:{site.port}"
        with proxy(tmp_path, port, addresses, *tls):
            wanted = f"{origin}/page?a=1&b=c%20d&long={'x' * 3900}"
            page.goto(wanted)
            expect(page.get_by_text(f"to continue to {HOST}")).to_be_visible()
            assert site.requests == []
            sign_in(page, user, phone)
            expect(page).to_have_url(wanted)
            told = site.requests[-1].headers
            assert told.get_all("Remote-User") == [user["id"]] and not told["Remote-Username"]
            assert (told["Remote-Email"], told["Remote-Name"]) == (user["email"], "Ada Lovelace")
            assert told.get_all("Remote-Groups") == ["editor"]

            assert app.request("PATCH", f"/v1/users/{user['id']}", roles=[]).ok
            page.reload()
            assert not site.requests[-1].headers["Remote-Groups"]

            post = "fetch('/save', {method: 'POST', body: 'text', redirect: 'manual'})"
            assert page.evaluate(f"{post}.then(reply => reply.ok)")
            assert site.requests[-1].body == "text"

            page.goto(f"https://files.other.test:{port}/")
            assert {request.headers["Host"] for request in site.requests} == {f"{HOST}:{port}"}

            page.goto(f"{app.url}/sign-out")
            press(page, "Sign out")
            site.requests.clear()
            page.goto(f"{origin}/page")
            expect(page.get_by_role("heading")).to_have_text("Sign in to Acme")
            assert site.requests == []
    browser.close()

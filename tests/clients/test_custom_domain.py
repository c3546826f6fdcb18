"""An application on its own host, behind the guide's Caddy, which asks before each certificate."""

import shutil
import socket
import ssl

import pytest
from browser import add_authenticator, follow, press
from harness import PASSWORD, free_port, from_the_guide, serving
from playwright.sync_api import expect

DOMAIN = "login.acme.test"


@pytest.fixture
def port(server, tmp_path):
    port = free_port()
    local = "admin off\n local_certs\n skip_install_trust\n auto_https disable_redirects\n"
    local += f" default_bind 127.0.0.1\n https_port {port}\n on_demand_tls"
    changes = {"127.0.0.1:8080": f"127.0.0.1:{server.port}", "on_demand_tls": local}
    (config := tmp_path / "Caddyfile").write_text(
        from_the_guide("Caddyfile-custom-domains", changes)
    )
    command = [shutil.which("caddy"), "run", "--config", config]
    with serving(command, port, env={"HOME": str(tmp_path)}):
        yield port


def has_certificate(port, name):
    context = ssl.create_default_context()
    context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
    try:
        with context.wrap_socket(
            socket.create_connection(("127.0.0.1", port)), server_hostname=name
        ):
            return True
    except ssl.SSLError:
        return False


def test_a_domain_gets_its_certificate_and_has_its_own_cookies_and_passkeys(server, port, launch):
    assert not has_certificate(port, DOMAIN)
    app = server.app(hosted_pages_enabled=True, custom_domain=DOMAIN)
    user = app.register()
    assert has_certificate(port, DOMAIN) and not has_certificate(port, "other.test")

    browser = launch(f"MAP {DOMAIN} 127.0.0.1:{port}, ")
    page = browser.new_page(ignore_https_errors=True)
    add_authenticator(page, autofill=False)
    page.goto(f"{app.url}/account/passkey")
    page.get_by_label("Email").fill(user["email"])
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    press(page, "Add a passkey")
    follow(page, "I have saved them")
    press(page, "Sign out")
    press(page, "Use a passkey")
    expect(page).to_have_url(f"https://{DOMAIN}/account")
    assert [cookie["name"] for cookie in page.context.cookies()] == ["__Host-keyward_account"]
    assert page.goto(f"https://{DOMAIN}/dashboard/login").status == 404
    browser.close()

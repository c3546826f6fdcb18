"""What the tests of OpenID Connect and OAuth share."""

import json
import re
import ssl
import subprocess
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from types import SimpleNamespace
from urllib.parse import parse_qsl, urljoin, urlsplit

import requests
from harness import PASSWORD, PATIENCE, ROOT

DEVICE_GRANT = "urn:ietf:params:oauth:grant-type:device_code"


def create(app, kind, **fields):
    reply = app.request("POST", f"/v1/{kind}", body=fields)
    assert reply.status_code == 201, reply.text
    return reply.json()["data"]


def user_with_totp(app):
    fields = {"email": "ada@example.com", "email_verified": True, "name": "Ada Lovelace"}
    user = create(app, "users", password=PASSWORD, **fields)["user"]
    return user, app.add_totp(user)[0]


def sign_in(page, user, phone=None):
    page.get_by_label("Email").fill(user["email"])
    page.get_by_label("Password").fill(PASSWORD)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    if phone:
        page.get_by_label("Code").fill(phone.code())
        with page.expect_navigation():
            page.keyboard.press("Enter")


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


@contextmanager
def recording_site(tls=None):
    """Notes each request. Answers with what `pages` holds for its path, or else its headers."""
    site = SimpleNamespace(requests=[], pages={})

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            path = urlsplit(self.path).path
            if path != "/favicon.ico":
                site.requests.append(
                    SimpleNamespace(path=self.path, headers=self.headers, body=body)
                )
            echo = (200, {"Content-Type": "text/plain"}, str(self.headers))
            status, headers, text = site.pages.get(path, echo)
            self.send_response(status)
            for name, value in (headers | {"Content-Length": len(text.encode())}).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(text.encode())

        do_POST = do_GET

        def log_message(self, *_):
            pass

    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    if tls:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(*tls)
        server.socket = context.wrap_socket(server.socket, server_side=True)
    # Keyward is at localhost, so to a browser this is another site.
    site.port = server.server_port
    site.url = f"https://localhost:{site.port}" if tls else f"http://127.0.0.1:{site.port}"
    Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield site
    finally:
        server.shutdown()
        server.server_close()


def node_command(source):
    """To be run in `openapi`, where the packages are."""
    return ["node", "--input-type=module", "--eval", source]


@contextmanager
def party(name, **settings):
    """Runs one of `parties`. Yields a function that sends it a value and reads its next."""
    source = (ROOT / "tests/clients/parties" / f"{name}.mjs").read_text()
    command = [*node_command(source), json.dumps(settings)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=ROOT / "openapi", **pipes) as node:

        def step(*answer):
            for value in answer:
                print(json.dumps(value), file=node.stdin, flush=True)
            return json.loads(node.stdout.readline())

        try:
            yield step
        finally:
            node.kill()


class Grants:
    """A confidential client and a browser without scripts. Each request asks `app` for a node."""

    CALLBACK = "https://app.example.com/callback"

    def __init__(self, app, **fields):
        self.app = app
        client = create(app, "clients", name="Wiki", redirect_uris=[self.CALLBACK], **fields)
        self.id, self.secret = client["client_id"], client["client_secret"]

    def send(self, method, path, **options):
        url = urljoin(f"{self.app.server.url}/apps/{self.app.slug}/", path)
        return requests.request(method, url, allow_redirects=False, timeout=PATIENCE, **options)

    def sign_in(self, user):
        return self.send("POST", "sign-in", data={"email": user["email"], "password": PASSWORD})

    def authorize(self, cookies):
        request = {"client_id": self.id, "redirect_uri": self.CALLBACK, "scope": "openid"}
        request["response_type"] = "code"
        return self.send("GET", "oauth/authorize", params=request, cookies=cookies)

    def call(self, endpoint, **form):
        return self.send("POST", f"oauth/{endpoint}", data=form, auth=(self.id, self.secret))

    def redeem(self, authorized):
        code = query_of(authorized.headers["Location"])["code"]
        form = {"code": code, "redirect_uri": self.CALLBACK}
        return self.call("token", grant_type="authorization_code", **form)

    def refresh(self, tokens):
        return self.call("token", grant_type="refresh_token", refresh_token=tokens["refresh_token"])

    def is_active(self, token):
        return self.call("introspect", token=token).json()["active"]


def code_in_the_guide(name):
    return re.search(r"(?s)```js\n(.*?)```", (ROOT / "docs/guides" / name).read_text())[1]

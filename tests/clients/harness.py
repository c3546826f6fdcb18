"""Starts the real binary and talks to it as an application's backend would."""

import email
import email.policy
import itertools
import json
import os
import random
import re
import shutil
import socket
import subprocess
import threading
import time
import uuid
from contextlib import contextmanager, suppress
from http.server import ThreadingHTTPServer
from pathlib import Path

import pyotp
import requests

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("KEYWARD_TEST_BINARY", ROOT / "target/debug/keyward")
PASSWORD = "tulip-anchor-marble"
PATIENCE = 30


def wait_for(find, what, patience=PATIENCE):
    deadline = time.monotonic() + patience
    while not (found := find()):
        assert time.monotonic() < deadline, f"still waiting for {what}"
        time.sleep(0.02)
    return found


class Refused(Exception):
    def __init__(self, response):
        super().__init__(response.text)
        self.response = response


class Server:
    def __init__(self, folder, *flags, env=None):
        folder.mkdir(exist_ok=True)
        self.folder, self.flags = folder, flags
        self.env = {"KEYWARD_DATA_DIR": str(folder / "data"), "KEYWARD_BCRYPT_COST": "4"}
        # Nothing listens there, so that no test asks the real service.
        self.env["KEYWARD_BREACHED_PASSWORDS_URL"] = f"http://127.0.0.1:{free_port()}"
        self.env.update(env or {})
        self.port = 0
        self.start()

    def start(self, **options):
        command = [BINARY, "serve", "--listen", f"127.0.0.1:{self.port}", *self.flags]
        with open(self.folder / "output", "w") as output:
            options |= {"env": self.env, "stdout": output, "stderr": output}
            self.process = subprocess.Popen(command, **options)
        self.url = self.printed(r"Keyward is at (\S+),")
        self.port = int(self.printed(r'"address":"127.0.0.1:(\d+)"'))

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0

    def kill(self):
        self.process.kill()
        self.process.wait()

    def printed(self, pattern):
        output = self.folder / "output"
        return wait_for(lambda: re.search(pattern, output.read_text()), pattern)[1]

    def run(self, *arguments, stdin=""):
        options = {"env": self.env, "input": stdin, "text": True, "timeout": PATIENCE}
        return subprocess.check_output([BINARY, *arguments], **options)

    def app(self, name="Acme", **settings):
        created = self.run("app", "create", name, "--json", "--settings", json.dumps(settings))
        return App(self, json.loads(created))

    def take_mail(self, to, subject):
        """The text of the next mail to an address, from the folder that stands in for SMTP."""

        def find():
            for path in sorted(self.folder.glob("data/mail/*.eml")):
                message = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
                if message["To"] == to and subject in message["Subject"]:
                    path.unlink()
                    return message.get_body(("plain",)).get_content()

        return wait_for(find, f"a mail about {subject}")

    def mailed_link(self, to, subject):
        return re.search(r"http\S+", self.take_mail(to, subject))[0]

    def texted_code(self, to):
        """The code of the next text message to a number, from the folder of a demo."""

        def find():
            for path in sorted(self.folder.glob("data/sms/*.txt")):
                head, _, text = path.read_text().partition("\n")
                if head == f"To: {to}":
                    path.unlink()
                    return re.search(r"\d{6}", text)[0]

        return wait_for(find, f"a text message to {to}")

    def mailed_code(self, to):
        return re.search(r"(?m)^\d{6}", self.take_mail(to, "verification code"))[0]


class App:
    def __init__(self, server, keys):
        self.server, self.id, self.slug = server, keys["id"], keys["slug"]
        self.key, self.secret = keys["public_key"], keys["secret_key"]
        self.url = f"{server.url}/apps/{self.slug}"

    def request(self, method, path, token=None, body=None, **fields):
        """`token` goes into the header, so a field of that name needs `body`."""
        body = (body or {}) | fields
        headers = {"X-Application-Key": self.key, "X-Application-Secret": self.secret}
        if token:
            headers["Authorization"] = f"Bearer {token}"
        url = self.server.url + path
        return requests.request(method, url, json=body or None, headers=headers, timeout=PATIENCE)

    def post(self, route, **body):
        response = self.request("POST", f"/v1/auth/{route}", **body)
        if not response.ok:
            raise Refused(response)
        return response.json()["data"]

    def register(self, **more):
        address = f"{uuid.uuid4().hex[:8]}+tag@example.com"
        data = self.post("users/register", email=address, password=PASSWORD, **more)
        return data["user"] | data["tokens"]

    def challenge(self, user):
        signed_in = self.post("users/login", email=user["email"], password=PASSWORD)
        return signed_in["mfa_challenge"]["token"]

    def add_totp(self, user):
        enrollment = self.post("mfa/enroll", user_id=user["id"])
        phone = Phone(enrollment["secret"])
        self.post("mfa/verify-enrollment", user_id=user["id"], totp_code=phone.code())
        return phone, enrollment["backup_codes"]


class Phone:
    """An authenticator app. Its second code is the next step's, so that no test waits for one."""

    def __init__(self, secret):
        self.totp, self.step = pyotp.TOTP(secret), 0

    def code(self):
        self.step = max(self.step + 1, int(time.time()) // 30)
        return self.totp.generate_otp(self.step)


@contextmanager
def loopback_site(handler):
    """Serves `handler` on a free port and yields its origin."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=site.serve_forever, daemon=True).start()
    yield f"http://localhost:{site.server_port}"
    site.shutdown()
    site.server_close()


# Below the system's own range, from which it could give one to another socket before it is used.
PORTS = itertools.cycle(random.sample(range(20_000, 32_000), 12_000))


def free_port():
    while True:
        with suppress(OSError), socket.create_server(("127.0.0.1", next(PORTS))) as listener:
            return listener.getsockname()[1]


@contextmanager
def serving(command, port, **options):
    """Runs a program that listens on `port`."""

    def is_listening():
        assert program.poll() is None, f"{command[0]} has stopped"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command, **options) as program:
        try:
            wait_for(is_listening, command[0])
            yield
        finally:
            program.terminate()


def from_the_guide(name, changes):
    """A file of the deployment guide, with a test's ports and paths."""
    text = (ROOT / "docs/deploy" / name).read_text()
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return text


def self_signed(folder, name, *more):
    """A certificate for localhost and its key, made as most guides do it."""
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"]
    command += more
    subprocess.run([*command, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    return certificate, key


def doctor(env):
    """Unless `env` names a public URL, it is one at which nothing listens."""
    env = {"KEYWARD_PUBLIC_URL": f"http://localhost:{free_port()}"} | env
    options = {"env": env, "capture_output": True, "text": True, "timeout": PATIENCE}
    return subprocess.run([BINARY, "doctor"], **options).stdout


def refusal_to_start(env):
    options = {"env": env, "capture_output": True, "text": True, "timeout": PATIENCE}
    tried = subprocess.run([BINARY, "serve", "--listen", "127.0.0.1:0"], **options)
    assert (tried.returncode, tried.stderr.count("\n")) == (1, 1), tried.stderr
    return tried.stderr


@contextmanager
def example_app(app, port=0):
    """Runs the example app for `app` and yields its origin."""
    env = {"KEYWARD_URL": app.server.url, "KEYWARD_KEY": app.key, "KEYWARD_SECRET": app.secret}
    command = [shutil.which("node"), ROOT / "target/example/server.js"]
    with subprocess.Popen(command, env=env | {"PORT": str(port)}, stdout=subprocess.PIPE) as node:
        try:
            yield node.stdout.readline().decode().split()[-1]
        finally:
            node.terminate()

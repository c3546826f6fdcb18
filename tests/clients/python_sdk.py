"""What the tests of the Python SDK share."""

import threading
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import urlsplit

import uvicorn
from harness import PATIENCE, free_port, wait_for

LOST, CUT_SHORT = "lost", "cut short"


@contextmanager
def relay_to(server, port=0):
    """Notes each request and passes it on, while `gate` is set.

    Each request first takes one of `faults`: a status with headers to answer in Keyward's place,
    or what is to become of Keyward's reply.
    """
    relay = SimpleNamespace(seen=[], faults=[], ports=set(), accepted=[], gate=threading.Event())
    relay.gate.set()

    class Handler(BaseHTTPRequestHandler):
        protocol_version, disable_nagle_algorithm = "HTTP/1.1", True

        def handle(self):
            relay.accepted.append(self.client_address[1])
            relay.ports.add(self.client_address[1])
            with suppress(ConnectionError):
                super().handle()
            relay.ports.remove(self.client_address[1])

        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            relay.seen.append(f"{self.command} {self.path}")
            relay.last_headers = self.headers
            relay.gate.wait(PATIENCE)
            fault = relay.faults.pop(0) if relay.faults else None
            if isinstance(fault, tuple):
                status, headers, content = *fault, b"<h1>A proxy</h1>"
            else:
                status, headers, content = self.pass_on(body)
            self.close_connection = fault in (LOST, CUT_SHORT)
            if fault != LOST:
                self.send_response(status)
                for name, value in (headers | {"content-length": len(content)}).items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content[:-1] if fault == CUT_SHORT else content)

        do_POST = do_PUT = do_PATCH = do_DELETE = do_GET

        def pass_on(self, body):
            target = urlsplit(self.path)._replace(scheme="", netloc="").geturl()
            connection = HTTPConnection("127.0.0.1", server.port, timeout=PATIENCE)
            connection.request(self.command, target, body, dict(self.headers))
            reply = connection.getresponse()
            answer = reply.status, dict(reply.getheaders()), reply.read()
            connection.close()
            return answer

        def log_message(self, *_):
            pass

    site = ThreadingHTTPServer(("127.0.0.1", port), Handler)
    relay.url = f"http://127.0.0.1:{site.server_port}"
    threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield relay
    finally:
        relay.gate.set()
        site.shutdown()
        site.server_close()


@contextmanager
def serving_asgi(app):
    """Runs `app` in Uvicorn and yields its origin."""
    port = free_port()
    site = uvicorn.Server(uvicorn.Config(app, port=port, log_config=None, ws="none"))
    thread = threading.Thread(target=site.run, daemon=True)
    thread.start()
    try:
        wait_for(lambda: site.started, "Uvicorn")
        yield f"http://127.0.0.1:{port}"
    finally:
        site.should_exit = site.force_exit = True
        thread.join(PATIENCE)

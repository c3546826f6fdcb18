"""Write load that remembers all that was acknowledged, to ask for it again after a fault."""

import contextlib
import threading
import time

import jwt
import requests
from harness import PASSWORD, Phone, Refused, wait_for
from provider import Grants

UNLIMITED = {"rate_limit_per_minute": 0, "address_rate_limit_per_minute": 0}


class Ledger:
    def __init__(self, app):
        self.app, self.facts, self.checked, self.refusals = app, [], [], []

    def live_a_life(self):
        """Each fact is a claim and a question whose answer must stay true."""
        app, remember = self.app, lambda *fact: self.facts.append(fact)
        user = app.register()
        mine = {"user_id": user["id"]}

        def status(method, route, **body):
            return app.request(method, f"/v1/{route}", **body).status_code

        def is_spent(**proof):
            reply = app.request("POST", "/v1/auth/mfa/regenerate-backup-codes", **mine, **proof)
            return reply.status_code == 401 and reply.json()["error"]["code"] in (
                "code_already_used",
                # A TOTP code that has expired meanwhile.
                *(["invalid_code"] if "totp_code" in proof else []),
            )

        def has_event(kind):
            events = app.request("GET", f"/v1/events?user_id={user['id']}&type={kind}")
            return len(events.json()["data"]) >= 1

        remember("a user exists", lambda: status("GET", f"users/{user['id']}") == 200)
        enrollment = app.post("mfa/enroll", **mine)
        code, backup_code = Phone(enrollment["secret"]).code(), enrollment["backup_codes"][0]
        app.post("mfa/verify-enrollment", **mine, totp_code=code)
        remember("a TOTP code is spent", lambda: is_spent(totp_code=code))
        remember("an enrollment is in the log", lambda: has_event("user.mfa_enabled"))

        answer = {"challenge_token": app.challenge(user), "backup_code": backup_code}
        tokens = app.post("mfa/verify-backup", **answer)["tokens"]
        remember("a backup code is spent", lambda: is_spent(backup_code=backup_code))
        fresh = app.post("refresh", refresh_token=tokens["refresh_token"])["tokens"]
        access = {"token": fresh["access_token"]}
        remember("a session lives", lambda: status("GET", "auth/users/me", **access) == 200)
        app.post("sessions/revoke", refresh_token=user["refresh_token"])
        revoked = {"token": user["access_token"]}
        remember("a session is revoked", lambda: status("GET", "auth/users/me", **revoked) == 401)

    @contextlib.contextmanager
    def writing(self, clients=4):
        def write():
            while not done.is_set():
                try:
                    self.live_a_life()
                except Refused as refusal:
                    self.refusals.append(refusal.response)
                    time.sleep(0.05)
                except requests.RequestException:
                    time.sleep(0.05)

        done = threading.Event()
        threads = [threading.Thread(target=write) for _ in range(clients)]
        for thread in threads:
            thread.start()
        try:
            self.wait_for_progress()
            yield
        finally:
            done.set()
            for thread in threads:
                thread.join()

    def wait_for_progress(self):
        """Returns the seconds until more writes were acknowledged."""
        started, before = time.monotonic(), len(self.facts)
        wait_for(lambda: len(self.facts) > before + 6, "acknowledged writes")
        return time.monotonic() - started

    def wait_for_refusal(self):
        started, before = time.monotonic(), len(self.refusals)
        wait_for(lambda: len(self.refusals) > before, "a refusal")
        return time.monotonic() - started

    def check(self):
        assert [claim for claim, holds in self.facts if not holds()] == []
        self.checked += self.facts
        self.facts.clear()
        refusals = {(reply.status_code, "Retry-After" in reply.headers) for reply in self.refusals}
        assert refusals <= {(503, True)}, [reply.text for reply in self.refusals]


def try_login(app, user, password=PASSWORD):
    return app.request("POST", "/v1/auth/users/login", email=user["email"], password=password)


def acknowledged(reply):
    if not reply.ok:
        raise Refused(reply)
    return reply


class GrantLedger(Ledger):
    """The same for an OAuth client. The application needs the hosted pages."""

    def __init__(self, app, **fields):
        super().__init__(app)
        self.client, self.ended_sessions = Grants(app, **fields), set()

    def live_a_life(self):
        client, remember = self.client, lambda *fact: self.facts.append(fact)
        user = self.app.register()
        cookies = acknowledged(client.sign_in(user)).cookies

        def grant(browser):
            authorized = acknowledged(client.authorize(browser))
            return authorized, acknowledged(client.redeem(authorized)).json()

        code, _ = grant(cookies)
        remember("a code is spent", lambda: client.redeem(code).status_code == 400)
        _, first = grant(cookies)
        second = acknowledged(client.refresh(first)).json()
        remember("a token is replaced", lambda: not client.is_active(first["refresh_token"]))
        remember("its successor lives", lambda: client.is_active(second["refresh_token"]))
        _, revoked = grant(cookies)
        acknowledged(client.call("revoke", token=revoked["refresh_token"]))
        remember("a grant is revoked", lambda: not client.is_active(revoked["access_token"]))

        elsewhere = acknowledged(client.sign_in(user)).cookies
        _, last = grant(elsewhere)
        hint = {"id_token_hint": last["id_token"]}
        acknowledged(client.send("GET", "oauth/logout", params=hint, cookies=elsewhere))
        remember("a grant went with its session", lambda: client.refresh(last).status_code == 400)
        self.ended_sessions.add(session_in(last["id_token"]))


def session_in(token):
    return jwt.decode(token, options={"verify_signature": False})["sid"]

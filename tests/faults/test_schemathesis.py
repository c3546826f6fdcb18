"""Generated requests, valid and not, against every operation of the three contracts."""

import re
from collections import Counter

import hypothesis
import pytest
import requests
import schemathesis
from harness import PASSWORD, ROOT, App
from hypothesis import strategies
from ledger import UNLIMITED
from provider import create
from schemathesis import GenerationMode

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]
SETTINGS = UNLIMITED | {
    "magic_link_enabled": True,
    "email_otp_enabled": True,
    "phone_login_enabled": True,
    "sms_countries": ["DE"],
    "mfa_methods": ["totp", "email", "passkey", "sms"],
    "anonymous_enabled": True,
    "impersonation_enabled": True,
    "new_device_mail_enabled": True,
    "password_disallow_breached": True,
    "redirect_uris": ["http://localhost/callback"],
    "webauthn_rp_id": "localhost",
    "webauthn_origins": ["http://localhost"],
}


def fresh_credentials(node, owner, contract, operation):
    """An application of its own for each operation, which may well destroy what it is given."""
    settings = SETTINGS | {"compatibility": "none" if contract == "keyward" else contract}
    body = {"name": "Fuzzed", "settings": settings}
    created = requests.post(f"{node.url}/v1/applications", json=body, headers=owner).json()["data"]
    app = App(node, created.get("application", created) | created)
    if operation.path.endswith(("/test-environment/copy-settings", "/captured-messages")):
        url = f"{node.url}/v1/applications/{app.id}/test-environment"
        test = requests.post(url, json={}, headers=owner).json()["data"]
        app = App(node, test) if "captured" in operation.path else app
    user = app.register()
    if operation.path.endswith("/convert"):
        guest = app.post("users/anonymous", name="Guest")
        user = guest["user"] | guest["tokens"]
    bearer = {"Authorization": f"Bearer {user['access_token']}"}
    if contract == "zipline":
        login = {"username": user["email"], "password": PASSWORD}
        cookie = requests.post(f"{app.url}/api/auth/login", json=login).headers["Set-Cookie"]
        return f"{app.url}/api", {"Cookie": cookie.partition(";")[0]}, {}
    if contract == "zou":
        if "refresh" in operation.path:
            login = {"email": user["email"], "password": PASSWORD}
            token = requests.post(f"{app.url}/api/auth/login", json=login).json()["refresh_token"]
            bearer = {"Authorization": f"Bearer {token}"}
        return f"{app.url}/api", bearer, {}

    webhook = app.request("POST", "/v1/webhooks", url=node.url, events=["member.added"]).json()
    ids = {"applications": app.id, "users": user["id"], "webhooks": webhook["data"]["id"]}
    ids["clients"] = create(app, "clients", name="Wiki")["id"]
    ids["resources"] = create(app, "resources", uri="urn:acme:api")["id"]
    # The application is its own provider, so that no test or sign-in leads to another host.
    own = {"provider": "oidc", "issuer": app.url, "client_id": "fuzzed"}
    ids["connections"] = create(app, "connections", **own)["id"]
    if "/organizations/{" in operation.path:
        organization = create(app, "organizations", name="Initech", owner_id=user["id"])
        ids["organizations"] = ids["auth"] = organization["id"]
    known = {"id": ids.get(operation.path.split("/")[2]), "user_id": user["id"], "slug": app.slug}
    known |= {"issuer": app.url} if "organizations" in ids else {}
    known |= {"connection": "oidc", "redirect_uri": SETTINGS["redirect_uris"][0]}
    known |= {"phone_number": "+4915112345678"} if re.search("phone|sms", operation.path) else {}
    needs = next(iter(operation.definition.raw["security"]), {})
    headers = {"X-Application-Key": app.key, "X-Application-Secret": app.secret}
    headers |= owner if "OperatorToken" in needs else bearer if "AccessToken" in needs else {}
    # A generated webhook or SMTP server must lead nowhere but to this node.
    return node.url, headers, known | {"url": node.url, "host": "127.0.0.1", "port": node.port}


@pytest.mark.parametrize("contract", ["keyward", "zou", "zipline"])
def test_no_server_error_and_no_reply_outside_the_contract(start, contract, long, note):
    node, statuses = start("--webhooks-allow-private", "--demo"), Counter()
    node.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    owner = {
        "Authorization": f"Bearer {node.run('operator', 'token', 'owner@example.com').strip()}"
    }
    schemathesis.checks.load_all_checks()
    checks = schemathesis.checks.CHECKS.get_by_names(CHECKS)

    def fuzz(operation):
        url, headers, known = fresh_credentials(node, owner, contract, operation)
        modes = [operation.as_strategy(generation_mode=mode) for mode in GenerationMode]

        @hypothesis.settings(
            max_examples=60 if long else 10,
            derandomize=True,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(strategies.one_of(modes))
        def send(case):
            for part in (case.path_parameters, case.query, case.body):
                for name in known.keys() & part.keys() if isinstance(part, dict) else ():
                    part[name] = known[name] or part[name]
            if isinstance(case.body, dict) and "host" in case.body:
                case.body["port"] = known["port"]
            case.cookies = {}
            response = case.call(base_url=url, headers=headers)
            statuses[f"{response.status_code // 100}xx"] += 1
            case.validate_response(response, checks=checks)

        send()

    schema = schemathesis.openapi.from_path(ROOT / f"openapi/{contract}.yaml")
    schema.config.generation.update(with_security_parameters=False)
    operations = [result.ok() for result in schema.get_all_operations()]
    for operation in operations:
        fuzz(operation)
    written = (ROOT / f"openapi/{contract}.yaml").read_text()
    assert len(operations) == len(re.findall("operationId:", written))
    assert statuses["2xx"] > len(operations) / 4, "the credentials were not accepted"
    note(f"{len(operations)} operations, {statuses.total()} requests, {dict(statuses)}")

"""An application with many users, and a real row in each of the tables that grow with use."""

from collections.abc import Iterator, Mapping
from typing import Any

import people
import pyotp
from browser import ORIGIN
from driver import get, post
from keyward import NO_RATE_LIMITS, Application, Keyward
from openid_connect import sign_in_on_the_hosted_page
from organizations import identifier, invitation, member, organization, parts, user
from relying_party import CALLBACK, RelyingParty
from scale import OPERATOR

PAGE = 50
# How many rows meet a rare filter. They are the oldest, so a scan comes to them last.
FEW = 5
RARE_USERS = 2 * FEW + 1
FAR_AHEAD = "2100-01-01T00:00:00Z"
SETTINGS = {
    **NO_RATE_LIMITS,
    **dict.fromkeys(["hosted_pages_enabled", "dynamic_registration_enabled"], True),
    **dict.fromkeys(["phone_login_enabled", "anonymous_enabled"], True),
    "sms_countries": ["US"],
}


def phone(number: int) -> str:
    return f"+1415{2_000_000 + number}"


def rare_users(start: int) -> Iterator[object]:
    """One with TOTP, a few more who are also disabled and unverified, and a few anonymous."""
    totp = {"type": "totp", "algorithm": "SHA1", "digits": 6, "period": 30}
    for number in range(start, start + FEW + 1):
        factors = [{**totp, "secret": people.totp_secret(number)}]
        rare = {"factors": factors, "disabled": number > start, "email_verified": number == start}
        yield {**user(number), **rare, "id": identifier(0, number)}
    for number in range(FEW):
        yield {"id": identifier(0, number), "anonymous": {"seen_at": FAR_AHEAD}}


def records(users: int) -> Iterator[object]:
    """Organization 0 has every user, and each of the others has ten."""
    settings = {"client_id": "unused"}
    yield {"connection": {"name": "github", "provider": "github", "settings": settings}}
    yield from map(organization, range(users // 10 + 1))
    yield from rare_users(users)
    for number in range(users):
        identities = [{"connection": "github", "subject": str(number)}]
        yield {**user(number), "identities": identities, "phone": {"number": phone(number)}}
    yield from parts(0, "members", [member(number, "member") for number in range(users)])
    yield from parts(0, "invitations", [invitation(0)])
    for number in range(users // 10):
        # User 0 signs in to a client, and must not be asked to choose.
        ten = range(max(1, 10 * number), 10 * number + 10)
        yield from parts(number + 1, "members", [member(n, "owner") for n in ten])


def call(keyward: Keyward, request: str) -> Any:
    [reply] = keyward.load([request], "").replies()
    return reply.get("data", reply)


def create_test_environment(keyward: Keyward) -> Application:
    """Only such an application captures messages. It has all the other tables too."""
    keyward.run("operator", "create", OPERATOR, "--password-stdin", typed=people.PASSWORD)
    bearer = {"Authorization": f"Bearer {keyward.run('operator', 'token', OPERATOR).strip()}"}
    [live] = call(keyward, get("/v1/applications", bearer))
    path = f"/v1/applications/{live['id']}/test-environment"
    made = call(keyward, post(path, bearer, {"copy_settings": True}))
    return Application(made["slug"], made["public_key"], made["secret_key"])


def use(keyward: Keyward, application: Application, users: int) -> None:
    def send(path: str, body: Mapping[str, object]) -> Any:
        return call(keyward, post(path, application.backend(), body))

    # The server is its own receiver, so that nothing is sent anywhere else.
    address, issuer = keyward.nodes[0].address, f"/apps/{application.slug}"
    receiver = f"http://{address}/nowhere"
    webhook = send("/v1/webhooks", {"url": receiver, "events": ["user.created"]})
    send(f"/v1/webhooks/{webhook['id']}/test", {})
    uris = {"redirect_uris": [CALLBACK], "backchannel_logout_uri": receiver}
    made = send("/v1/clients", {"name": "Client", **uris})
    party = RelyingParty(address, issuer, made["client_id"], made["client_secret"])
    party.browsers = [sign_in_on_the_hosted_page(party, 0)]
    party.sign_on().send()
    call(keyward, post(f"{issuer}/oauth/register", {}, {"redirect_uris": [CALLBACK]}))
    challenge = call(keyward, application.login(users))["mfa_challenge"]["token"]
    code = pyotp.TOTP(people.totp_secret(users)).now()
    answer = {"challenge_token": challenge, "totp_code": code, "remember_device": True}
    send("/v1/auth/mfa/verify", answer)
    send("/v1/sms/test", {"recipient": phone(0)})
    # A captured message is sealed to its id, so a page of them cannot be copies.
    resets = [application.call("forgot-password", email=people.email(n)) for n in range(PAGE)]
    keyward.load(resets, "success").send()


def create(keyward: Keyward, users: int) -> Application:
    keyward.create_application(SETTINGS)
    with keyward.serving("--public-url", ORIGIN, "--bcrypt-cost", "4", "--allow-private-targets"):
        application = create_test_environment(keyward)
        keyward.import_lines(application, records(users), users + RARE_USERS)
        use(keyward, application, users)
    return application

"""A program that uses the installed Python SDK."""

import asyncio
import subprocess
import sys
from collections.abc import Callable

from keyward import Keyward, KeywardError, unwrap
from keyward.generated import models
from keyward.generated.api.account import get_me
from keyward.generated.api.application import get_own_application
from keyward.generated.api.applications import export_application, import_users, rotate_signing_key
from keyward.generated.api.audit_log import export_events
from keyward.generated.api.mfa import confirm_totp, enroll_totp, verify_totp
from keyward.generated.api.sessions import refresh_tokens
from keyward.generated.api.sign_in import login, register

url, key, secret, token, foreign_token = sys.argv[1:]
keyward, operator = Keyward(url, key, secret), Keyward(url, token=token)
EMAIL, PASSWORD = "user@example.com", "tulip-anchor-marble"


def code(base32: str, when: str) -> str:
    command = ["oathtool", "--totp", "--base32", "--now", when, base32]
    return subprocess.check_output(command, text=True).strip()


def refusal(call: Callable[..., object], **arguments: object) -> KeywardError:
    try:
        call(**arguments)
    except KeywardError as error:
        return error
    raise AssertionError("it was not refused")


metadata = models.JsonObject.from_dict({"plan": "pro"})
signing_up = models.RegisterRequest(email=EMAIL, password=PASSWORD, metadata=metadata)
user = unwrap(register.sync(client=keyward, body=signing_up)).data.user
phone = unwrap(enroll_totp.sync(client=keyward, body=models.UserIdRequest(user.id))).data.secret
confirm_totp.sync(client=keyward, body=models.ConfirmTotpRequest(user.id, code(phone, "now")))
signing_in = models.LoginRequest(email=EMAIL, password=PASSWORD)
challenge = unwrap(login.sync(client=keyward, body=signing_in)).data.mfa_challenge
assert challenge
answer = models.VerifyTotpRequest(challenge.token, code(phone, "30 seconds"))
tokens = unwrap(verify_totp.sync(client=keyward, body=answer)).data.tokens
assert keyward.verify_token(tokens.access_token)["amr"] == ["pwd", "otp", "mfa"]

application = unwrap(get_own_application.sync(client=keyward)).data.id
rotate_signing_key.sync(application, client=operator)
refreshing = models.RefreshTokenRequest(tokens.refresh_token)
fresh = unwrap(refresh_tokens.sync(client=keyward, body=refreshing)).data.tokens.access_token
assert keyward.verify_token(fresh)["sub"] == str(user.id)
with keyward.with_token(fresh) as own:
    assert unwrap(get_me.sync(client=own)).data.user.metadata["plan"] == "pro"

signing_up.email = "x"
refused = refusal(register.sync, client=keyward, body=signing_up)
assert (refused.status, refused.code) == (400, "validation_error")
assert refused.details == {"field": "email"} and refused.request_id
assert refusal(lambda: asyncio.run(get_me.asyncio(client=keyward))).status == 401
for bad in (foreign_token, "nonsense", f"{fresh[:-8]}AAAAAAAA"):
    assert refusal(keyward.verify_token, token=bad).code == "invalid_token"
assert secret not in repr(keyward)

upload = models.ImportRequest(unwrap(export_application.sync(application, client=operator)))
assert unwrap(import_users.sync(application, client=operator, body=upload)).data.skipped == 1
assert ",user.login," in unwrap(export_events.sync(client=keyward))
print("done")

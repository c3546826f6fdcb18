"""The users that both servers get."""

import hashlib
from base64 import b32encode

import bcrypt

PASSWORD = "tulip-anchor-marble"
# Sessions and challenges are prepared under the cheap hash. Logins are measured under the usual.
CHEAP_HASH = bcrypt.hashpw(PASSWORD.encode(), bcrypt.gensalt(4)).decode()
USUAL_HASH = bcrypt.hashpw(PASSWORD.encode(), bcrypt.gensalt(10)).decode()


def _noise(number: int) -> bytes:
    return hashlib.sha256(b"%d" % number).digest()


def email(number: int) -> str:
    """In no order, as in real life."""
    return f"{_noise(number)[:8].hex()}@example.com"


def name(number: int) -> str:
    noise = _noise(number)
    return f"{noise[8:11].hex()} {noise[11:14].hex()}"


def totp_secret(number: int) -> str:
    return b32encode(_noise(number)[12:]).decode()

import threading
import time
from typing import TypedDict, cast

import httpx
import jwt

from .errors import KeywardError

KEYS_KEPT_SECONDS = 300
# Tokens with made-up key ids must not each cost a request.
COOL_DOWN_SECONDS = 30


class Claims(TypedDict):
    """`sub` is the user's id, `sid` the session's. `amr` holds `mfa` after two or more factors."""

    sub: str
    sid: str
    amr: list[str]
    auth_time: int
    iat: int
    exp: int


class Verifier:
    def __init__(
        self, jwks_url: str, issuer: str, audience: str, client: httpx.Client | None = None
    ) -> None:
        self._url, self._client = jwks_url, client or httpx.Client()
        self._keys: dict[object, jwt.PyJWK] = {}
        self._fetched_at = float("-inf")
        self._lock = threading.Lock()
        self._issuer, self._audience = issuer, audience

    def verify(self, token: str) -> Claims:
        try:
            claims = jwt.decode(
                token,
                self._key(jwt.get_unverified_header(token).get("kid")),
                algorithms=["ES256"],
                issuer=self._issuer,
                audience=self._audience,
                # On a clock that is a second behind, a new token would be refused.
                options={"verify_iat": False},
            )
        except jwt.InvalidTokenError as error:
            is_expired = isinstance(error, jwt.ExpiredSignatureError)
            code = "token_expired" if is_expired else "invalid_token"
            raise KeywardError(401, code, str(error)) from error
        return cast(Claims, claims)

    def _key(self, key_id: object) -> jwt.PyJWK:
        with self._lock:
            kept_for = KEYS_KEPT_SECONDS if key_id in self._keys else COOL_DOWN_SECONDS
            if time.monotonic() - self._fetched_at > kept_for:
                self._keys, self._fetched_at = self._fetch(), time.monotonic()
            if key_id in self._keys:
                return self._keys[key_id]
        raise jwt.InvalidTokenError("The token was not signed by a key of this application")

    def _fetch(self) -> dict[object, jwt.PyJWK]:
        """Not with PyJWT's own client, whose user agent many filters turn away."""
        try:
            document = self._client.get(self._url).raise_for_status().json()
        except (httpx.HTTPError, KeywardError, ValueError) as error:
            # An outage of the JWKS says nothing about the token.
            raise jwt.PyJWKClientConnectionError(f"Cannot fetch {self._url}: {error}") from error
        return {key.key_id: key for key in jwt.PyJWKSet.from_dict(document).keys}

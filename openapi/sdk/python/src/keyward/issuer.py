"""Fetches and keeps what an application's tokens are checked with."""

import time
from functools import partial

import httpx
import jwt

from . import replies
from .errors import KeywardError, UnexpectedResponse
from .flight import Flight
from .generated.models import Application, Introspection
from .tokens import Claims, Signer, header_of, invalid

KEYS_KEPT_SECONDS = 300
# Tokens with made-up key ids must not each cost a request.
COOL_DOWN_SECONDS = 30


class KeySet:
    def __init__(self, path: str) -> None:
        self.path = path
        self.flight: Flight[Signer] = Flight()
        self._kept: tuple[Signer, float] | None = None

    def keep(self, signer: Signer) -> Signer:
        self._kept = signer, time.monotonic()
        return signer

    def kept_for(self, token: str) -> Signer | None:
        """None if it is time to fetch."""
        key_id = header_of(token).get("kid")
        if self._kept is None:
            return None
        signer, fetched_at = self._kept
        seconds = KEYS_KEPT_SECONDS if key_id in signer.keys else COOL_DOWN_SECONDS
        return signer if time.monotonic() - fetched_at <= seconds else None


class Issuer:
    def __init__(self, url: str, http: httpx.Client) -> None:
        self._url, self._http = url, http
        self._application: Application | None = None
        self._own, self._oauth = KeySet("/.well-known/jwks.json"), KeySet("/oauth/jwks")

    def verify(self, token: str) -> Claims:
        keys = self._own
        signer = keys.kept_for(token) or keys.flight.run(partial(self._fetch, keys))
        return signer.own_claims(token)

    async def verify_async(self, token: str) -> Claims:
        return (await self._signer(self._own, token)).own_claims(token)

    async def verify_oauth_async(self, token: str, audience: str) -> Claims:
        return (await self._signer(self._oauth, token)).oauth_claims(token, audience)

    def own_permissions(self, token: str) -> list[str]:
        response = self._http.post("/v1/auth/sessions/introspect", json={"token": token})
        found = replies.read(response, replies.data(Introspection.from_dict))
        if not found.active:
            raise invalid("The token is no longer active")
        return found.permissions or []

    def oauth_permissions(self, token: str) -> list[str]:
        """From userinfo, since OAuth's introspection takes a client's secret."""
        url, headers = self._url_of("/oauth/userinfo"), {"Authorization": f"Bearer {token}"}
        permissions = replies.document(lambda body: list(body.get("permissions", [])))
        try:
            return replies.read(self._http.get(url, headers=headers), permissions)
        except UnexpectedResponse as error:
            if 'error="invalid_token"' in error.challenge:
                raise invalid("The token is no longer active") from error
            if 'error="insufficient_scope"' in error.challenge:
                return []
            raise

    def _url_of(self, path: str) -> str:
        """By the client's own URL, since a backend may not reach the public one."""
        return f"{self._url}/apps/{self._described().slug}{path}"

    def _described(self) -> Application:
        if self._application is None:
            response = self._http.get("/v1/auth/application")
            self._application = replies.read(response, replies.data(Application.from_dict))
        return self._application

    async def _signer(self, keys: KeySet, token: str) -> Signer:
        return keys.kept_for(token) or await keys.flight.run_async(partial(self._fetch, keys))

    def _fetch(self, keys: KeySet) -> Signer:
        """Not with PyJWT's own client, whose user agent many filters turn away."""
        application, url = self._described(), self._url_of(keys.path)
        try:
            found = replies.read(self._http.get(url), replies.document(jwt.PyJWKSet.from_dict))
        except (httpx.HTTPError, KeywardError) as error:
            # An outage of the JWKS says nothing about the token.
            raise jwt.PyJWKClientConnectionError(f"Cannot fetch {url}: {error}") from error
        by_id: dict[object, jwt.PyJWK] = {key.key_id: key for key in found.keys}
        return keys.keep(Signer(application.issuer, str(application.id), by_id))

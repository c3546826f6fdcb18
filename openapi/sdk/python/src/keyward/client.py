import ssl
from functools import cache, cached_property

import httpx

from .errors import raise_refusal, raise_refusal_async, unwrap
from .generated.api.application import get_own_application
from .generated.client import AuthenticatedClient
from .tokens import Claims, Verifier

TIMEOUT_SECONDS = 30


@cache
def _tls() -> ssl.SSLContext:
    """Loading root certificates is too slow to repeat for each user's client."""
    return httpx.create_ssl_context()


class Keyward(AuthenticatedClient):
    """The `client` for every operation. A refusal raises `KeywardError`.

    `secret` belongs on a server only. `token` is a user's access token or an operator's token.
    """

    def __init__(self, url: str, key: str = "", secret: str = "", token: str = "") -> None:
        self._url, self._key, self._secret = url.rstrip("/"), key, secret
        super().__init__(base_url=self._url, token=token)
        given = {
            "X-Application-Key": key,
            "X-Application-Secret": secret,
            "Authorization": token and f"Bearer {token}",
        }
        headers = {name: value for name, value in given.items() if value}
        blocking = httpx.Client(base_url=self._url, headers=headers, verify=_tls())
        asynchronous = httpx.AsyncClient(base_url=self._url, headers=headers, verify=_tls())
        blocking.timeout = asynchronous.timeout = httpx.Timeout(TIMEOUT_SECONDS)
        blocking.event_hooks = {"response": [raise_refusal]}
        asynchronous.event_hooks = {"response": [raise_refusal_async]}
        self.set_httpx_client(blocking).set_async_httpx_client(asynchronous)

    def __repr__(self) -> str:
        return f"Keyward({self._url!r}, {self._key!r})"

    def with_token(self, token: str) -> "Keyward":
        """A client that also sends this access token. Use it in a `with` block, which closes it."""
        return Keyward(self._url, self._key, self._secret, token)

    def verify_token(self, token: str) -> Claims:
        """Checks an access token against the application's JWKS, which is fetched once and kept.

        It does not see a sign-out; `introspect_token` does.
        """
        return self._verifier.verify(token)

    @cached_property
    def _verifier(self) -> Verifier:
        application = unwrap(get_own_application.sync(client=self)).data
        jwks_url = f"{self._url}/apps/{application.slug}/.well-known/jwks.json"
        return Verifier(jwks_url, application.issuer, str(application.id), self.get_httpx_client())

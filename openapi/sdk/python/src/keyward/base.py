"""What the blocking and the asynchronous client have in common."""

from collections.abc import Mapping
from typing import Self, TypeVar

import httpx

from .calls import Call
from .generated.client import AuthenticatedClient
from .issuer import Issuer
from .pool import Pool
from .replies import Reader, read
from .retries import Retries
from .sessions import AsyncSession, Session

T = TypeVar("T")


class BaseClient(AuthenticatedClient):
    def __init__(
        self,
        url: str,
        key: str = "",
        secret: str = "",
        token: str = "",
        *,
        retries: int = 0,
        max_retry_wait: float = 30,
        timeout: float = 30,
    ) -> None:
        """`secret` belongs on a server only. `token` is a user's access token or an operator's.

        Args:
            retries: How often a failed request is sent again, where that is safe.
            max_retry_wait: A reply whose `Retry-After` is more seconds than this raises at once.
            timeout: The seconds to wait for a connection, and for each read and write.
        """
        self._url, self._key, self._secret = url.rstrip("/"), key, secret
        self._retries, self._patience = Retries(retries, max_retry_wait), httpx.Timeout(timeout)
        super().__init__(base_url=self._url, token=token)
        given = {
            "X-Application-Key": key,
            "X-Application-Secret": secret,
            "Authorization": token and f"Bearer {token}",
        }
        self._sent = httpx.Headers({name: value for name, value in given.items() if value})
        self._connect(Pool(httpx.Client), Pool(httpx.AsyncClient))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._url!r}, {self._key!r})"

    def with_token(self, token: str) -> Self:
        """A client that also sends this access token. Closing either leaves the other open."""
        # Without a token, the copy would act with all the rights of the secret.
        if not isinstance(token, str) or not token.strip():
            raise ValueError("token must be a string that is not empty")
        copy = self.with_headers({"Authorization": f"Bearer {token}"})
        copy.token = token
        return copy

    def with_headers(self, headers: Mapping[str, str]) -> Self:
        """A client that also sends these headers. This one stays as it is."""
        sent = self._sent.copy()
        sent.update(headers)
        return self._copy(sent, self._cookies, self._patience)

    def with_cookies(self, cookies: Mapping[str, str]) -> Self:
        """A client that also sends these cookies. This one stays as it is."""
        return self._copy(self._sent, {**self._cookies, **cookies}, self._patience)

    def with_timeout(self, timeout: float | httpx.Timeout) -> Self:
        """A client with this timeout. This one stays as it is."""
        return self._copy(self._sent, self._cookies, httpx.Timeout(timeout))

    def _connect(self, pool: Pool[httpx.Client], async_pool: Pool[httpx.AsyncClient]) -> Self:
        options = {
            "base_url": self._url,
            "headers": self._sent,
            "cookies": self._cookies,
            "timeout": self._patience,
        }
        self._pool, self._async_pool = pool, async_pool
        self._known_issuer: Issuer | None = None
        self.set_httpx_client(Session(pool, self._retries, **options))
        return self.set_async_httpx_client(AsyncSession(async_pool, self._retries, **options))

    def _copy(
        self, headers: httpx.Headers, cookies: dict[str, str], timeout: httpx.Timeout
    ) -> Self:
        # Not by the constructor, to which a subclass may have given other arguments.
        copy = object.__new__(type(self))
        vars(copy).update(vars(self))
        AuthenticatedClient.__init__(copy, base_url=self._url, token=self.token, cookies=cookies)
        copy._sent, copy._patience = headers, timeout
        return copy._connect(self._pool, self._async_pool_for_copy())

    def _async_pool_for_copy(self) -> Pool[httpx.AsyncClient]:
        return self._async_pool

    @property
    def _issuer(self) -> Issuer:
        if self._known_issuer is None:
            self._known_issuer = Issuer(self._url, self.get_httpx_client())
        return self._known_issuer

    def _call(self, call: Call, reader: Reader[T]) -> T:
        return read(self.get_httpx_client().request(**call.for_httpx()), reader)

    async def _call_async(self, call: Call, reader: Reader[T]) -> T:
        return read(await self.get_async_httpx_client().request(**call.for_httpx()), reader)

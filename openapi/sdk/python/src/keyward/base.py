"""What the blocking and the asynchronous client have in common."""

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
B = TypeVar("B", bound="BaseClient")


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
        self._retries, self._patience = Retries(retries, max_retry_wait), timeout
        super().__init__(base_url=self._url, token=token)
        self._connect(Pool(httpx.Client), Pool(httpx.AsyncClient))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._url!r}, {self._key!r})"

    def _connect(self, pool: Pool[httpx.Client], async_pool: Pool[httpx.AsyncClient]) -> Self:
        given = {
            "X-Application-Key": self._key,
            "X-Application-Secret": self._secret,
            "Authorization": self.token and f"Bearer {self.token}",
        }
        headers = {name: value for name, value in given.items() if value}
        options = {"base_url": self._url, "headers": headers, "timeout": self._patience}
        self._pool, self._async_pool = pool, async_pool
        self._known_issuer: Issuer | None = None
        self.set_httpx_client(Session(pool, self._retries, **options))
        return self.set_async_httpx_client(AsyncSession(async_pool, self._retries, **options))

    def _copy(self, kind: type[B], token: str) -> B:
        return kind(
            self._url,
            self._key,
            self._secret,
            token,
            retries=self._retries.count,
            max_retry_wait=self._retries.max_wait,
            timeout=self._patience,
        )

    @property
    def _issuer(self) -> Issuer:
        if self._known_issuer is None:
            self._known_issuer = Issuer(self._url, self.get_httpx_client())
        return self._known_issuer

    def _call(self, call: Call, reader: Reader[T]) -> T:
        return read(self.get_httpx_client().request(**call.for_httpx()), reader)

    async def _call_async(self, call: Call, reader: Reader[T]) -> T:
        return read(await self.get_async_httpx_client().request(**call.for_httpx()), reader)

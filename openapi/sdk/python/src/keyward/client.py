"""The two clients. Their operations are generated from the contract."""

from typing import Any

import httpx

from .generated.async_methods import AsyncMethods
from .generated.methods import Methods
from .pool import Pool
from .tokens import Claims


class Keyward(Methods):
    """Has a method for every operation. A refusal raises `KeywardError`.

    It is also the `client` of the functions in `keyward.generated.api`.
    """

    def _async_pool_for_copy(self) -> Pool[httpx.AsyncClient]:
        # Asynchronous connections belong to one event loop, and a copy may be used in another.
        return Pool(httpx.AsyncClient)

    def verify_token(self, token: str) -> Claims:
        """Checks an access token against the application's JWKS, which is fetched once and kept.

        It does not see a sign-out; `introspect_token` does.
        """
        return self._issuer.verify(token)

    def close(self) -> None:
        """As at the end of a `with` block."""
        self.get_httpx_client().close()


class AsyncKeyward(AsyncMethods):
    """`Keyward` for asyncio. Use a client and its copies in one event loop."""

    async def verify_token(self, token: str) -> Claims:
        """Checks an access token against the application's JWKS, which is fetched once and kept.

        It does not see a sign-out; `introspect_token` does.
        """
        return await self._issuer.verify_async(token)

    async def aclose(self) -> None:
        """As at the end of an `async with` block."""
        self.get_httpx_client().close()
        await self.get_async_httpx_client().aclose()

    async def __aexit__(self, *args: Any, **kwargs: Any) -> None:
        await self.aclose()

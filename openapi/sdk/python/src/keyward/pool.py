"""Connections that a client shares with its copies, each of which can be closed by itself."""

import os
import ssl
import threading
from collections.abc import Callable
from functools import cache
from typing import Generic, TypeVar
from weakref import WeakSet

import httpx

C = TypeVar("C", httpx.Client, httpx.AsyncClient)


@cache
def _tls() -> ssl.SSLContext:
    """Loading root certificates is too slow to repeat for each client."""
    return httpx.create_ssl_context()


class Pool(Generic[C]):
    """Kept in an httpx client, since a bare transport would ignore the environment's proxies."""

    def __init__(self, kind: Callable[..., C]) -> None:
        self._kind: Callable[..., C] = kind
        self._client: C | None = None
        self._process = os.getpid()
        # Weak, so that a copy that is dropped without being closed holds nothing open.
        self._holders: WeakSet[object] = WeakSet()
        self._lock = threading.Lock()

    def hold(self, holder: object) -> None:
        with self._lock:
            self._holders.add(holder)

    def client(self) -> C:
        with self._lock:
            # On a connection from before a fork, one worker could read the reply to another.
            if self._client is None or self._process != os.getpid():
                self._client, self._process = self._kind(verify=_tls()), os.getpid()
            return self._client

    def release(self, holder: object) -> C | None:
        """Gives the last holder the client to close."""
        with self._lock:
            self._holders.discard(holder)
            if self._holders:
                return None
            client, self._client = self._client, None
            return client


class Share(httpx.BaseTransport):
    def __init__(self, pool: Pool[httpx.Client]) -> None:
        self._pool = pool
        pool.hold(self)

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        # The public `send` would log each request a second time, and keep all users' cookies.
        return self._pool.client()._transport_for_url(request.url).handle_request(request)

    def close(self) -> None:
        if client := self._pool.release(self):
            client.close()


class AsyncShare(httpx.AsyncBaseTransport):
    def __init__(self, pool: Pool[httpx.AsyncClient]) -> None:
        self._pool = pool
        pool.hold(self)

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        transport = self._pool.client()._transport_for_url(request.url)
        return await transport.handle_async_request(request)

    async def aclose(self) -> None:
        if client := self._pool.release(self):
            await client.aclose()

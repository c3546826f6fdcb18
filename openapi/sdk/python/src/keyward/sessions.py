"""The httpx clients that all calls go through. They raise refusals, and retry."""

import asyncio
import itertools
import time
from typing import Any

import httpx

from .errors import KeywardError, raise_refusal, raise_refusal_async
from .pool import AsyncShare, Pool, Share
from .retries import Retries


class Session(httpx.Client):
    def __init__(self, pool: Pool[httpx.Client], retries: Retries, **options: Any) -> None:
        hooks = {"response": [raise_refusal]}
        super().__init__(transport=Share(pool), event_hooks=hooks, **options)
        self._retries = retries

    def send(self, request: httpx.Request, **options: Any) -> httpx.Response:
        repeats = itertools.count()
        while True:
            try:
                return super().send(request, **options)
            except (KeywardError, httpx.TransportError) as failure:
                wait = self._retries.wait(request, failure, next(repeats))
                if wait is None:
                    raise
            time.sleep(wait)


class AsyncSession(httpx.AsyncClient):
    def __init__(self, pool: Pool[httpx.AsyncClient], retries: Retries, **options: Any) -> None:
        hooks = {"response": [raise_refusal_async]}
        super().__init__(transport=AsyncShare(pool), event_hooks=hooks, **options)
        self._retries = retries

    async def send(self, request: httpx.Request, **options: Any) -> httpx.Response:
        repeats = itertools.count()
        while True:
            try:
                return await super().send(request, **options)
            except (KeywardError, httpx.TransportError) as failure:
                wait = self._retries.wait(request, failure, next(repeats))
                if wait is None:
                    raise
            await asyncio.sleep(wait)

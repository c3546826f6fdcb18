"""Which failed requests are sent again, and after how long."""

import random
from dataclasses import dataclass

import httpx

from .errors import KeywardError

FIRST_WAIT_SECONDS = 0.5
MOST_DOUBLINGS = 4
PASSING_STATUSES = (429, 502, 503, 504)
NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout, httpx.PoolTimeout)
NETWORK_FAILURES = (
    httpx.NetworkError,
    httpx.TimeoutException,
    httpx.RemoteProtocolError,
    httpx.ProxyError,
)

Failure = KeywardError | httpx.TransportError


def _is_safe_to_repeat(request: httpx.Request, failure: Failure) -> bool:
    # A file or a generator may be used up.
    if not isinstance(request.stream, httpx.ByteStream):
        return False
    only_reads = request.method == "GET"
    if not isinstance(failure, KeywardError):
        return isinstance(failure, NETWORK_FAILURES if only_reads else NEVER_SENT)
    if only_reads:
        return failure.status in PASSING_STATUSES
    # A proxy's 429 does not promise that nothing was done.
    return (failure.status, failure.code) == (429, "rate_limit_exceeded")


@dataclass(frozen=True)
class Retries:
    count: int
    max_wait: float

    def __post_init__(self) -> None:
        if not (self.count >= 0 and self.max_wait >= 0):
            raise ValueError("retries and max_retry_wait must be 0 or more")

    def wait(self, request: httpx.Request, failure: Failure, repeats: int) -> float | None:
        """The seconds until the next try, or None to give up."""
        if repeats >= self.count or not _is_safe_to_repeat(request, failure):
            return None
        if isinstance(failure, KeywardError) and failure.retry_after is not None:
            return failure.retry_after if failure.retry_after <= self.max_wait else None
        longest = min(FIRST_WAIT_SECONDS * (1 << min(repeats, MOST_DOUBLINGS)), self.max_wait)
        return random.uniform(longest / 2, longest)

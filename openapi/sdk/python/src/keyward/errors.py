from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

import httpx

from .generated.models import ErrorResponse

T = TypeVar("T")


class KeywardError(Exception):
    """A refusal. Branch on `code`; the wording of the message may change.

    `retry_after` is the wait that the reply asked for, in seconds.
    """

    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        details: dict[str, Any] | None = None,
        request_id: str | None = None,
        retry_after: float | None = None,
    ) -> None:
        super().__init__(status, code, message, details, request_id)
        self.status, self.code, self.message = status, code, message
        self.details, self.request_id = details or {}, request_id
        self.retry_after = retry_after

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class UnexpectedResponse(KeywardError):
    """A reply without Keyward's envelope. `challenge` is its `WWW-Authenticate`."""

    challenge = ""


def _retry_after(response: httpx.Response) -> float | None:
    value = response.headers.get("Retry-After", "").strip()
    if value.isascii() and value.isdigit():
        return float(value)
    try:
        moment = parsedate_to_datetime(value)
    except (ValueError, OverflowError):
        return None
    # One of HTTP's three forms names no zone, and means GMT.
    moment = moment.replace(tzinfo=moment.tzinfo or UTC)
    return max(0.0, (moment - datetime.now(UTC)).total_seconds())


def unexpected(response: httpx.Response) -> KeywardError:
    status, wait = response.status_code, _retry_after(response)
    message = f"Got a {status} that is not Keyward's"
    error = UnexpectedResponse(status, "unexpected_response", message, retry_after=wait)
    error.challenge = response.headers.get("WWW-Authenticate", "")
    return error


def raise_refusal(response: httpx.Response) -> None:
    # No operation answers with HTML, so a proxy's page cannot pass for an export.
    is_page = response.headers.get("Content-Type", "").lower().startswith("text/html")
    if response.is_success and not is_page:
        return
    try:
        response.read()
        body = response.json()
        error, request_id = body["error"], body["meta"]["request_id"]
        code, message, details = error["code"], error["message"], error.get("details")
    except (ValueError, KeyError, TypeError):
        raise unexpected(response) from None
    status, wait = response.status_code, _retry_after(response)
    raise KeywardError(status, code, message, details, request_id, wait)


async def raise_refusal_async(response: httpx.Response) -> None:
    await response.aread()
    raise_refusal(response)


def unwrap(result: T | ErrorResponse | None) -> T:
    """Narrows an operation's result for type checkers, which cannot see that refusals raise."""
    if result is None or isinstance(result, ErrorResponse):
        raise TypeError("the operation was not called with a Keyward client")
    return result

from typing import Any, TypeVar

import httpx

from .generated.models import ErrorResponse

T = TypeVar("T")


class KeywardError(Exception):
    """A refusal. Branch on `code`; the wording of the message may change."""

    def __init__(
        self,
        status: int,
        code: str,
        message: str,
        details: dict[str, Any] | None = None,
        request_id: str | None = None,
    ) -> None:
        super().__init__(status, code, message, details, request_id)
        self.status, self.code, self.message = status, code, message
        self.details, self.request_id = details or {}, request_id

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


def raise_refusal(response: httpx.Response) -> None:
    if response.is_success:
        return
    status = response.status_code
    try:
        response.read()
        body = response.json()
        error, request_id = body["error"], body["meta"]["request_id"]
        code, message, details = error["code"], error["message"], error.get("details")
    except (ValueError, KeyError, TypeError):
        message = f"Got a {status} that is not Keyward's"
        raise KeywardError(status, "unexpected_response", message) from None
    raise KeywardError(status, code, message, details, request_id)


async def raise_refusal_async(response: httpx.Response) -> None:
    await response.aread()
    raise_refusal(response)


def unwrap(result: T | ErrorResponse | None) -> T:
    """Narrows an operation's result for type checkers, which cannot see that refusals raise."""
    if result is None or isinstance(result, ErrorResponse):
        raise TypeError("the operation was not called with a Keyward client")
    return result

"""Checks that a webhook delivery comes from Keyward."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Protocol
from uuid import UUID

from standardwebhooks.webhooks import EmptyWebhookSecretError, Webhook, WebhookVerificationError

from .errors import KeywardError


class Headers(Protocol):
    """A dict, or the headers of any web framework."""

    def items(self) -> Iterable[tuple[str, str]]: ...


@dataclass(frozen=True)
class WebhookEvent:
    """A repeated delivery has the same `id`. `data` is all that was sent, with the details."""

    id: str
    type: str
    timestamp: datetime
    application_id: UUID
    user_id: UUID | None
    data: dict[str, Any]


def verify_webhook(secret: str, headers: Headers, body: bytes) -> WebhookEvent:
    """The event of a delivery that was signed with `secret` within 5 minutes of now.

    `body` is the request's bytes as they came: JSON that was parsed and written again differs.

    Raises:
        KeywardError: With the code `invalid_signature`.
        ValueError: If `secret` is empty or not base64.
    """
    try:
        verifier = Webhook(secret)
    except (EmptyWebhookSecretError, ValueError):
        raise ValueError("secret must be a webhook's secret, whsec_…") from None
    named = {name.lower(): value for name, value in headers.items()}
    try:
        verifier.verify(body, named, json_parse=False)
    except (WebhookVerificationError, ValueError) as error:
        raise KeywardError(400, "invalid_signature", str(error)) from error
    event = json.loads(body)
    data = event["data"]
    return WebhookEvent(
        id=named["webhook-id"],
        type=event["type"],
        timestamp=datetime.fromisoformat(event["timestamp"]),
        application_id=UUID(data["application_id"]),
        user_id=UUID(data["user_id"]) if data.get("user_id") else None,
        data=data,
    )

"""Client for Keyward. Results are in `.generated.models`, nested inputs in `.generated.inputs`."""

from .client import AsyncKeyward, Keyward
from .errors import KeywardError, unwrap
from .generated.types import UNSET, Unset
from .paging import Page
from .tokens import Claims
from .webhooks import WebhookEvent, verify_webhook

__all__ = [
    "UNSET",
    "AsyncKeyward",
    "Claims",
    "Keyward",
    "KeywardError",
    "Page",
    "Unset",
    "WebhookEvent",
    "unwrap",
    "verify_webhook",
]

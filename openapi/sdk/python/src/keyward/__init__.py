"""Client for Keyward. Operations are in `keyward.generated.api`, bodies in `.generated.models`."""

from .client import Keyward
from .errors import KeywardError, unwrap
from .tokens import Claims

__all__ = ["Claims", "Keyward", "KeywardError", "unwrap"]

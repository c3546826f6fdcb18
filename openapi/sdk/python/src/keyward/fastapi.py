"""A guard for FastAPI's routes. It needs the extra `keyward[fastapi]`."""

import asyncio
import logging
import time
import uuid
from typing import Annotated

import httpx
import jwt
from fastapi import Depends, FastAPI, HTTPException, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from .client import AsyncKeyward, Keyward
from .errors import KeywardError
from .tokens import BadToken, Claims

__all__ = ["Guard", "Refusal", "handle_refusals"]

# Someone is waiting for the guarded route, so this bounds all lookups with their retries.
PATIENCE_SECONDS = 10

_log = logging.getLogger("keyward")
_bearer = HTTPBearer(bearerFormat="JWT", auto_error=False)


class Refusal(HTTPException):
    """An `HTTPException`, so that status and headers are right even without `handle_refusals`."""

    def __init__(self, status: int, code: str, message: str, challenge: str | None = None) -> None:
        self.code, self.request_id = code, str(uuid.uuid4())
        self.envelope = {
            "error": {"code": code, "message": message},
            "meta": {"request_id": self.request_id},
        }
        headers = {"Cache-Control": "no-store"}
        if challenge:
            headers["WWW-Authenticate"] = challenge
        super().__init__(status, self.envelope, headers)


def handle_refusals(app: FastAPI) -> None:
    """Sends a guard's refusals in Keyward's envelope, which FastAPI would put under `detail`."""

    @app.exception_handler(Refusal)
    async def answer(_: Request, refusal: Refusal) -> JSONResponse:
        return JSONResponse(refusal.envelope, refusal.status_code, refusal.headers)


def _has_recent_mfa(claims: Claims, seconds: float) -> bool:
    return "mfa_time" in claims and time.time() - claims["mfa_time"] <= seconds


class Guard:
    """A dependency that gives the claims of the request's bearer token, or refuses the request."""

    def __init__(
        self,
        keyward: Keyward | AsyncKeyward,
        *,
        permission: str | None = None,
        mfa_within: float | None = None,
        audience: str | None = None,
    ) -> None:
        """`keyward` needs the application's key and secret.

        Args:
            permission: One that the user's roles must have.
            mfa_within: The user must have passed a second factor within this many seconds.
            audience: An OAuth client's id or a resource's URI. With it, only access tokens that
                the OAuth provider issued for that pass; without it, only the application's own.
        """
        # A value from an empty setting must not quietly change who gets in.
        if permission == "" or audience == "":
            raise ValueError("permission and audience cannot be empty")
        if mfa_within is not None and not mfa_within > 0:
            raise ValueError("mfa_within must be more than 0 seconds")
        self._issuer = keyward._issuer
        self._permission, self._mfa_within, self._audience = permission, mfa_within, audience

    async def __call__(
        self, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
    ) -> Claims:
        if bearer is None:
            # RFC 6750 names no error where no token was sent.
            message = "Send an access token as Authorization: Bearer"
            raise Refusal(401, "invalid_token", message, "Bearer")
        try:
            async with asyncio.timeout(PATIENCE_SECONDS):
                claims = await self._claims(bearer.credentials)
        except BadToken as error:
            raise Refusal(401, error.code, error.message, 'Bearer error="invalid_token"') from error
        except (KeywardError, httpx.HTTPError, jwt.PyJWTError, TimeoutError) as error:
            # Also a 401 for our own secret, which is no reason to sign a user out.
            refusal = Refusal(503, "unavailable", "The token cannot be checked now; try again")
            _log.error("A guard could not ask Keyward (request %s): %r", refusal.request_id, error)
            raise refusal from error
        # The permission comes first, so that nobody is asked for a factor in vain.
        if self._permission is not None and self._permission not in claims.get("permissions", []):
            raise Refusal(403, "forbidden", f"This needs the permission {self._permission}")
        if self._mfa_within is not None and not _has_recent_mfa(claims, self._mfa_within):
            raise Refusal(403, "step_up_required", "This needs a recent second factor")
        return claims

    async def _claims(self, token: str) -> Claims:
        if self._audience is None:
            claims = await self._issuer.verify_async(token)
            permissions_of = self._issuer.own_permissions
        else:
            claims = await self._issuer.verify_oauth_async(token, self._audience)
            permissions_of = self._issuer.oauth_permissions
        if self._permission is not None and claims.get("permissions_omitted"):
            claims["permissions"] = await run_in_threadpool(permissions_of, token)
            del claims["permissions_omitted"]
        return claims

"""What access tokens say, and the checks that need only the keys."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NotRequired, TypedDict, cast

import jwt

from .errors import KeywardError


class Actor(TypedDict):
    sub: str


class Claims(TypedDict):
    """`sub` is the user's id, `sid` the session's. `amr` holds `mfa` after two or more factors.

    `mfa_time` is when a second factor was last passed; a remembered device gives none.
    `act` says who is impersonating the user. Only an OAuth client's token has `client_id`,
    `scope` and `acr`.
    """

    sub: str
    sid: str
    amr: list[str]
    auth_time: int
    mfa_time: NotRequired[int]
    iat: int
    exp: int
    iss: NotRequired[str]
    aud: NotRequired[str]
    jti: NotRequired[str]
    gid: NotRequired[str]
    is_anonymous: NotRequired[bool]
    act: NotRequired[Actor]
    identity_type: NotRequired[str]
    org_id: NotRequired[str]
    roles: NotRequired[list[str]]
    permissions: NotRequired[list[str]]
    permissions_omitted: NotRequired[bool]
    client_id: NotRequired[str]
    scope: NotRequired[str]
    acr: NotRequired[str]


class BadToken(KeywardError):
    """The token's own fault, unlike a refusal of the request for the keys."""


def invalid(message: str) -> BadToken:
    return BadToken(401, "invalid_token", message)


def header_of(token: str) -> dict[str, Any]:
    try:
        return jwt.get_unverified_header(token)
    except (jwt.InvalidTokenError, ValueError, RecursionError) as error:
        raise invalid("The token is not a JWT") from error


@dataclass(frozen=True)
class Signer:
    """An application, with the keys of one of its two kinds of access token."""

    issuer: str
    application_id: str
    keys: Mapping[object, jwt.PyJWK]

    def own_claims(self, token: str) -> Claims:
        return cast(Claims, self._decode(token, ["ES256"], self.application_id))

    def oauth_claims(self, token: str, audience: str) -> Claims:
        # The same JWKS has the keys of ID tokens and of the application's own.
        if header_of(token).get("typ") != "at+jwt":
            raise invalid("The token is not an OAuth access token")
        # Never both readings, since a client that registers itself can have a URL for its id.
        if ":" in audience:
            claims = self._decode(token, ["ES256", "RS256"], audience)
            is_addressed = audience != self.issuer
        else:
            # A token for no resource has the issuer as its `aud`, whichever client holds it.
            claims = self._decode(token, ["ES256"], self.issuer)
            is_addressed = claims.get("client_id") == audience
        if not is_addressed:
            raise invalid("The token is for another audience")
        if "sid" not in claims:
            raise invalid("The token is a program's own, and no user's")
        return cast(Claims, claims)

    def _decode(self, token: str, algorithms: list[str], audience: str) -> dict[str, Any]:
        key = self.keys.get(header_of(token).get("kid"))
        if key is None:
            raise invalid("The token was not signed by a key of this application")
        try:
            return jwt.decode(
                token,
                key,
                algorithms=algorithms,
                issuer=self.issuer,
                audience=audience,
                # On a clock that is a second behind, a new token would be refused.
                options={"verify_iat": False, "require": ["exp", "sub"]},
            )
        except jwt.ExpiredSignatureError as error:
            raise BadToken(401, "token_expired", str(error)) from error
        except jwt.InvalidTokenError as error:
            raise invalid(str(error)) from error

from typing import TypedDict, cast

import jwt

from .errors import KeywardError


class Claims(TypedDict):
    """`sub` is the user's id, `sid` the session's. `amr` holds `mfa` after two or more factors."""

    sub: str
    sid: str
    amr: list[str]
    auth_time: int
    iat: int
    exp: int


class Verifier:
    def __init__(self, jwks_url: str, issuer: str, audience: str) -> None:
        self._keys = jwt.PyJWKClient(jwks_url)
        self._issuer, self._audience = issuer, audience

    def verify(self, token: str) -> Claims:
        try:
            claims = jwt.decode(
                token,
                self._key(jwt.get_unverified_header(token).get("kid")),
                algorithms=["ES256"],
                issuer=self._issuer,
                audience=self._audience,
                # On a clock that is a second behind, a new token would be refused.
                options={"verify_iat": False},
            )
        except jwt.InvalidTokenError as error:
            is_expired = isinstance(error, jwt.ExpiredSignatureError)
            code = "token_expired" if is_expired else "invalid_token"
            raise KeywardError(401, code, str(error)) from error
        return cast(Claims, claims)

    def _key(self, key_id: object) -> jwt.PyJWK:
        """A rotated key signs at once, so an unknown key is looked up at once."""
        for refresh in (False, True):
            for key in self._keys.get_signing_keys(refresh):
                if key.key_id == key_id:
                    return key
        raise jwt.InvalidTokenError("The token was not signed by a key of this application")

"""The work that an OAuth client asks of a provider. It is the same for both."""

import hashlib
from base64 import b64encode, urlsafe_b64encode
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from browser import Browser
from driver import Load, Redemption, form_head, get, post_form

CALLBACK = "https://client.example.com/callback"
# Each API has the scope `read`, and tokens that are signed with its algorithm.
APIS = {algorithm: f"https://api.example.com/{algorithm}" for algorithm in ("ES256", "RS256")}
VERIFIER = "v" * 43
CHALLENGE = urlsafe_b64encode(hashlib.sha256(VERIFIER.encode()).digest()).decode().rstrip("=")


def _start_of_token(name: str) -> str:
    return f'"{name}":"eyJ'


@dataclass
class RelyingParty:
    address: str
    # The path before `/oauth/…`.
    issuer: str
    client_id: str
    secret: str
    # Each is signed in to the provider.
    browsers: list[Browser] = field(default_factory=list)

    def authorization_path(self, **more: str) -> str:
        query = {"client_id": self.client_id, "redirect_uri": CALLBACK, "response_type": "code"}
        query |= {"scope": "openid", "state": "state", "nonce": "nonce"}
        query |= {"code_challenge": CHALLENGE, "code_challenge_method": "S256"}
        return f"{self.issuer}/oauth/authorize?{urlencode(query | more)}"

    def client_credentials(self) -> Load:
        form = {"grant_type": "client_credentials", "resource": APIS["ES256"], "scope": "read"}
        requests = [self._post("token", form)] * Load.connections
        return Load([self.address], requests, _start_of_token("access_token"))

    def single_sign_on(self) -> Load:
        """The ID token and the access token are both RS256."""
        return self.sign_on(scope="openid read", resource=APIS["RS256"])

    def introspection(self) -> Load:
        """Of one access token for each user. They name no API, or oidc-provider could not."""
        tokens = [reply["access_token"] for reply in self.sign_on().replies()]
        requests = [self._post("introspect", {"token": token}) for token in tokens]
        return Load([self.address], requests, '"active":true')

    def sign_on(self, **more: str) -> Load:
        path = self.authorization_path(**more)
        requests = [get(path, browser.cookie_header()) for browser in self.browsers]
        form = {"grant_type": "authorization_code", "redirect_uri": CALLBACK}
        redemption = Redemption(
            form_head(f"{self.issuer}/oauth/token", self._basic()),
            urlencode({**form, "code_verifier": VERIFIER}),
        )
        load = Load([self.address], requests, _start_of_token("id_token"))
        return replace(load, redemption=redemption)

    def _basic(self) -> dict[str, str]:
        pair = b64encode(f"{self.client_id}:{self.secret}".encode()).decode()
        return {"Authorization": f"Basic {pair}"}

    def _post(self, endpoint: str, form: Mapping[str, str]) -> str:
        return post_form(f"{self.issuer}/oauth/{endpoint}", self._basic(), form)

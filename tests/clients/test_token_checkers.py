"""jose and PyJWT with their default settings, across a rotation of the signing key."""

import json
import subprocess

import jwt
import requests
from harness import PASSWORD, ROOT

JOSE = """
import { createInterface } from "node:readline";
import { createRemoteJWKSet, jwtVerify } from "jose";
const keys = createRemoteJWKSet(new URL(process.argv[1]));
for await (const token of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify((await jwtVerify(token, keys)).payload));
}
"""


def test_tokens_from_before_and_just_after_a_rotation_pass(server):
    app = server.app()
    server.run("operator", "create", "owner@example.com", "--password-stdin", stdin=PASSWORD)
    owner = server.run("operator", "token", "owner@example.com").strip()
    url = f"{app.url}/.well-known/jwks.json"
    assert "max-age=60" in requests.get(url).headers["Cache-Control"]
    pyjwt = jwt.PyJWKClient(url)
    command = ["node", "--input-type=module", "--eval", JOSE, url]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=ROOT / "openapi", **pipes) as jose:

        def check(user):
            token = user["access_token"]
            key = pyjwt.get_signing_key_from_jwt(token)
            assert jwt.decode(token, key, audience=app.id)["sub"] == user["id"]
            print(token, file=jose.stdin, flush=True)
            assert json.loads(jose.stdout.readline())["sub"] == user["id"]
            return key.key_id

        old_key = check(before := app.register())
        path = f"/v1/applications/{app.id}/rotate-signing-key"
        assert app.request("POST", path, token=owner).ok
        assert check(app.register()) != old_key
        assert check(before) == old_key

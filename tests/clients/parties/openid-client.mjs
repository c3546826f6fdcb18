// A relying party made of openid-client. It prints a line of JSON at each step, and waits for one.
import { createInterface } from "node:readline";
import * as oidc from "openid-client";

const { issuer, id, secret, callback, key } = JSON.parse(process.argv[1]);
const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();

async function exchange(value) {
  console.log(JSON.stringify(value));
  return JSON.parse((await lines.next()).value);
}

let proof = secret && oidc.ClientSecretBasic(secret);
if (key) {
  const rsa = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
  proof = oidc.PrivateKeyJwt(await crypto.subtle.importKey("jwk", key, rsa, false, ["sign"]));
}
const execute = [oidc.allowInsecureRequests, oidc.enableNonRepudiationChecks];
const config = await oidc.discovery(new URL(issuer), id, undefined, proof, { execute });

const checks = {
  pkceCodeVerifier: oidc.randomPKCECodeVerifier(),
  expectedState: oidc.randomState(),
  expectedNonce: oidc.randomNonce(),
  maxAge: 600,
};
const request = oidc.buildAuthorizationUrl(config, {
  redirect_uri: callback,
  scope: "openid profile email groups",
  state: checks.expectedState,
  nonce: checks.expectedNonce,
  max_age: checks.maxAge,
  code_challenge: await oidc.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
  code_challenge_method: "S256",
});
const first = await oidc.authorizationCodeGrant(config, new URL(await exchange(request)), checks);
const tokens = await oidc.refreshTokenGrant(config, first.refresh_token);
await exchange({
  claims: tokens.claims(),
  userinfo: await oidc.fetchUserInfo(config, tokens.access_token, first.claims().sub),
  introspection: await oidc.tokenIntrospection(config, tokens.access_token),
  own: await oidc.clientCredentialsGrant(config),
});

const device = await oidc.initiateDeviceAuthorization(config, { scope: "openid" });
await exchange(device);
const onDevice = await oidc.pollDeviceAuthorizationGrant(config, { ...device, interval: 0.1 });
await oidc.tokenRevocation(config, onDevice.refresh_token);
const revoked = await oidc.tokenIntrospection(config, onDevice.access_token);
await exchange({ claims: onDevice.claims(), revoked });

const leaving = { id_token_hint: tokens.id_token, post_logout_redirect_uri: callback };
await exchange(oidc.buildEndSessionUrl(config, leaving));
await exchange(await oidc.refreshTokenGrant(config, tokens.refresh_token).catch((e) => e.error));

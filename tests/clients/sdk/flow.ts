// A program that uses the installed TypeScript SDK.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { Keyward, KeywardError } from "keyward";

const [url, key, secret, token, foreignToken] = process.argv.slice(2);
const keyward = new Keyward({ url, key, secret });
const operator = new Keyward({ url, token });
const login = { email: "user@example.com", password: "tulip-anchor-marble" };

function code(base32: string, when: string): string {
  return execFileSync("oathtool", ["--totp", "--base32", "--now", when, base32]).toString().trim();
}

const { user } = (await keyward.register({ body: { ...login, metadata: { plan: "pro" } } })).data;
const phone = (await keyward.enrollTotp({ body: { user_id: user.id } })).data.secret;
await keyward.confirmTotp({ body: { user_id: user.id, totp_code: code(phone, "now") } });
const challenge = (await keyward.login({ body: login })).data.mfa_challenge;
assert(challenge);
const answer = { challenge_token: challenge.token, totp_code: code(phone, "30 seconds") };
const { tokens } = (await keyward.verifyTotp({ body: answer })).data;
assert.deepEqual((await keyward.verifyToken(tokens.access_token)).amr, ["pwd", "otp", "mfa"]);

const path = { id: (await keyward.getOwnApplication()).data.id };
await operator.rotateSigningKey({ path });
const body = { refresh_token: tokens.refresh_token };
const fresh = (await keyward.refreshTokens({ body })).data.tokens.access_token;
assert.equal((await keyward.verifyToken(fresh)).sub, user.id);
assert.equal((await keyward.withToken(fresh).getMe()).data.user.metadata.plan, "pro");

const refused = await keyward.register({ body: { ...login, email: "x" } }).catch((error) => error);
assert(refused instanceof KeywardError && refused.requestId);
assert.deepEqual([refused.status, refused.code], [400, "validation_error"]);
assert.equal(refused.details.field, "email");
await assert.rejects(keyward.getMe(), KeywardError);
for (const bad of [foreignToken, "nonsense", `${fresh.slice(0, -8)}AAAAAAAA`]) {
  await assert.rejects(keyward.verifyToken(bad), { code: "invalid_token" });
}

const file = await (await operator.exportApplication({ path })).text();
const report = await operator.importUsers({ path, body: { file: new Blob([file]) } });
assert.equal(report.data.skipped, 1);
assert.match(await keyward.exportEvents(), /,user\.login,/);

// @ts-expect-error A password is required.
await assert.rejects(keyward.login({ body: { email: login.email } }), { status: 400 });
console.log("done");

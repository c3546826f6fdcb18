import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { type TestContext, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import express from "express";
import { claimsOf, expressGuard, fetchGuard, type GuardOptions, Keyward } from "keyward";
import {
  answerWith,
  CALLBACK,
  type Fault,
  newApp,
  newLogin,
  oauthTokens,
  operator,
  relay,
  serve,
  url,
} from "./support.js";

const API = "https://api.example.com";
const OTHER_API = "urn:example:other";
const { keyward, keys, issuer } = await newApp({ hosted_pages_enabled: true });
const many = Array.from({ length: 100 }, (_, index) => `reports:number-${index}`);
await keyward.createRole({ body: { name: "editor", permissions: ["pages:write"] } });
await keyward.createRole({ body: { name: "analyst", permissions: many } });
await keyward.createResource({ body: { uri: API, signing_algorithm: "RS256" } });
await keyward.createResource({ body: { uri: OTHER_API } });

async function newClient(owner = keyward, resources = [API, OTHER_API]): Promise<string> {
  const body = { name: "App", redirect_uris: [CALLBACK], resources };
  const kind = { type: "public", id_token_signed_response_alg: "ES256" } as const;
  return (await owner.createClient({ body: { ...body, ...kind } })).data.client_id;
}
const client = await newClient();

async function newUser(...roles: string[]) {
  const login = newLogin();
  const { id } = (await keyward.register({ body: login })).data.user;
  await keyward.updateUser({ path: { id }, body: { roles } });
  const token = (await keyward.login({ body: login })).data.tokens?.access_token ?? "";
  return { id, login, token };
}

/** Asks both kinds of guard, which must agree. Gives the user's id, or the status and code. */
async function guarded(t: TestContext, options: GuardOptions = {}, checker = keyward) {
  const app = express().get("/:page", expressGuard(checker, options), (request, response) => {
    response.json({ sub: claimsOf(request).sub, page: request.params.page satisfies string });
  });
  const address = `${await serve(t, app)}/home`;
  const handler = fetchGuard(checker, options, (_, { sub }, page: string) =>
    Response.json({ sub, page }),
  );
  async function outcome(response: Response, hasToken: boolean): Promise<string> {
    const { sub, page, error, meta } = await response.json();
    const challenge = hasToken ? 'Bearer error="invalid_token"' : "Bearer";
    const expected = response.status === 401 ? challenge : null;
    assert.equal(response.headers.get("WWW-Authenticate"), expected);
    assert(response.ok ? page === "home" : error.message && error.details && meta.request_id);
    return response.ok ? sub : `${response.status} ${error.code}`;
  }
  return async (token?: string, scheme = "Bearer") => {
    const init = { headers: token ? { Authorization: `${scheme} ${token}` } : undefined };
    const hasToken = Boolean(token) && scheme !== "Basic";
    const first = await outcome(await fetch(address, init), hasToken);
    assert.equal(await outcome(await handler(new Request(address, init), "home"), hasToken), first);
    return first;
  };
}

function only(audience?: string): GuardOptions {
  return audience ? { audience } : {};
}

function later(t: TestContext, seconds: number): void {
  t.mock.timers.enable({ apis: ["Date"], now: Date.now() + seconds * 1000 });
}

test("a token must be there, whole, and in time", async (t) => {
  const [ask, { id, token }] = [await guarded(t), await newUser()];
  assert.equal(await ask(token), id);
  assert.equal(await ask(token, "bearer"), id);
  assert.equal(await ask(token, "Basic"), "401 invalid_token");
  const unsigned = `${btoa('{"alg":"none"}').replaceAll("=", "")}.${token.split(".")[1]}.`;
  for (const bad of [undefined, "nonsense", "a.b.c", `${token.slice(0, -8)}AAAAAAAA`, unsigned]) {
    assert.equal(await ask(bad), "401 invalid_token");
  }
  later(t, 3601);
  assert.equal(await ask(token), "401 token_expired");
});

test("no token passes as one of another kind", async (t) => {
  const { id, login, token } = await newUser();
  const plain = await oauthTokens(issuer, client, login);
  const forResource = (resource: string) => oauthTokens(issuer, client, login, { resource });
  const other = await newApp({ hosted_pages_enabled: true });
  const foreign = (await other.keyward.register({ body: login })).data.tokens;
  await other.keyward.createResource({ body: { uri: API } });
  const foreignClient = await newClient(other.keyward, [API]);
  const foreignForApi = await oauthTokens(other.issuer, foreignClient, login, { resource: API });
  const program = await keyward.createClient({
    body: { name: "Nightly", grant_types: ["client_credentials"], resources: [API] },
  });
  const { client_id, client_secret } = program.data;
  const grant = { grant_type: "client_credentials", client_id, client_secret: `${client_secret}` };
  const post = { method: "POST", body: new URLSearchParams(grant) };
  const tokens = {
    own: token,
    client: plain.access_token,
    api: (await forResource(API)).access_token,
    otherApi: (await forResource(OTHER_API)).access_token,
    id: plain.id_token,
    refresh: plain.refresh_token,
    otherClient: (await oauthTokens(issuer, await newClient(), login)).access_token,
    program: (await (await fetch(`${issuer}/oauth/token`, post)).json()).access_token,
    foreign: foreign.access_token,
    foreignForApi: foreignForApi.access_token,
  };
  const audiences = { own: undefined, client, api: API, otherApi: OTHER_API, none: issuer };
  for (const [wanted, audience] of Object.entries(audiences)) {
    const ask = await guarded(t, only(audience));
    for (const [kind, token] of Object.entries(tokens)) {
      assert(token, kind);
      const expected = kind === wanted ? id : "401 invalid_token";
      assert.equal(await ask(token), expected, `${kind} as ${wanted}`);
    }
  }
});

test("a setup-only token does not pass", async (t) => {
  const strict = (await newApp({ mfa_policy: "required" })).keyward;
  const { tokens } = (await strict.register({ body: newLogin() })).data;
  assert.equal(await (await guarded(t, {}, strict))(tokens.access_token), "401 invalid_token");
});

test("a permission is read from the token, or asked for if it did not fit", async (t) => {
  for (const audience of [undefined, client]) {
    const users = [await newUser("editor"), await newUser("analyst"), await newUser()];
    for (const user of audience ? users : []) {
      user.token = (await oauthTokens(issuer, client, user.login)).access_token;
    }
    const [editor, analyst] = users;
    assert((await keyward.authorize(analyst.token, only(audience))).permissions_omitted);
    const toWrite = await guarded(t, { ...only(audience), permission: "pages:write" });
    const toReport = await guarded(t, { ...only(audience), permission: many[99] });
    for (const user of users) {
      assert.equal(await toWrite(user.token), user === editor ? user.id : "403 forbidden");
      assert.equal(await toReport(user.token), user === analyst ? user.id : "403 forbidden");
    }
    await keyward.revokeUserSessions({ path: { id: analyst.id } });
    assert.equal(await toReport(analyst.token), "401 invalid_token");
  }
});

test("omitted permissions cannot be had for a token without openid", async (t) => {
  const { login } = await newUser("analyst");
  const tokens = await oauthTokens(issuer, client, login, { resource: API, scope: "email" });
  const ask = await guarded(t, { audience: API, permission: many[0] });
  assert.equal(await ask(tokens.access_token), "403 forbidden");
});

test("mfaWithin wants two factors, lately, and more than a remembered device", async (t) => {
  const ask = await guarded(t, { mfaWithin: 300 });
  const { id: user_id, login, token } = await newUser();
  assert.equal(await ask(token), "403 step_up_required");
  const { secret, backup_codes } = (await keyward.enrollTotp({ body: { user_id } })).data;
  const codeOf = (key: string) => `${execFileSync("oathtool", ["--totp", "--base32", key])}`.trim();
  await keyward.confirmTotp({ body: { user_id, totp_code: codeOf(secret) } });
  const challenge_token = (await keyward.login({ body: login })).data.mfa_challenge?.token ?? "";
  const answer = { challenge_token, backup_code: backup_codes?.[0] ?? "", remember_device: true };
  const { tokens, device_token } = (await keyward.verifyBackupCode({ body: answer })).data;
  assert.equal(await ask(tokens.access_token), user_id);
  const remembered = (await keyward.login({ body: { ...login, device_token } })).data.tokens;
  assert.equal(await ask(remembered?.access_token), "403 step_up_required");
  const proof = { backup_code: backup_codes?.[1] };
  const stepped = await keyward.withToken(remembered?.access_token ?? "").stepUp({ body: proof });
  assert.equal(await ask(stepped.data.tokens.access_token), user_id);

  let own = keyward.withToken(stepped.data.tokens.access_token);
  await own.disableTotp({ body: { user_id, backup_code: backup_codes?.[2] } });
  // Claims count whole seconds. The guard's clock is set to just after the factor grew too old.
  const nextSecond = (Math.floor(Date.now() / 1000) + 1) * 1000;
  while (Date.now() < nextSecond) await sleep(20);
  t.mock.timers.enable({ apis: ["Date"], now: nextSecond + 299_500 });
  const byPassword = (await own.stepUp({ body: { password: login.password } })).data.tokens;
  assert.equal(await ask(byPassword.access_token), "403 step_up_required");
  own = keyward.withToken(byPassword.access_token);
  const anew = (await own.enrollTotp({ body: { user_id } })).data.secret;
  await own.confirmTotp({ body: { user_id, totp_code: codeOf(anew) } });
  const { refresh_token } = byPassword;
  const enrolled = (await keyward.refreshTokens({ body: { refresh_token } })).data.tokens;
  assert.equal(await ask(enrolled.access_token), user_id);
  assert.equal(await ask(tokens.access_token), "403 step_up_required");
});

test("an outage at any step is a 503, and is not remembered", async (t) => {
  const { id, login, token: own } = await newUser("analyst");
  const ofClient = (await oauthTokens(issuer, client, login)).access_token;
  const { url, faults } = await relay(t);
  const causes: unknown[] = [];
  const onUnavailable = (cause: unknown) => causes.push(cause);
  const outages: Fault[] = [answerWith(502), answerWith(401), (response) => response.destroy()];
  for (const [audience, token] of [[undefined, own] as const, [client, ofClient] as const]) {
    const checker = new Keyward({ url, ...keys });
    const ask = await guarded(
      t,
      { ...only(audience), permission: many[0], onUnavailable },
      checker,
    );
    // Each makes one more thing known, so that the next request is the one that fails.
    const steps = [
      () => checker.verifyToken("nonsense").catch(() => {}),
      () => checker.authorize(token, only(audience)),
      async () => assert.equal(await ask(token), id),
    ];
    for (const step of steps) {
      for (const outage of outages) {
        faults.push(outage, outage);
        assert.equal(await ask(token), "503 unavailable");
      }
      await step();
    }
  }
  assert.equal(causes.length, 36);
});

test("a wrong secret is not blamed on the caller", async (t) => {
  const misconfigured = new Keyward({ url, key: keys.key, secret: "wrong" });
  const ask = await guarded(t, { onUnavailable() {} }, misconfigured);
  assert.equal(await ask((await newUser()).token), "503 unavailable");
});

test("a guard works for an application on a domain of its own", async (t) => {
  const moved = await newApp({ hosted_pages_enabled: true });
  const [audience, login] = [await newClient(moved.keyward, []), newLogin()];
  await moved.keyward.register({ body: login });
  const old = (await oauthTokens(moved.issuer, audience, login)).access_token;
  const settings = { custom_domain: "login.example.com" };
  await operator.updateApplication({ path: { id: moved.id }, body: { settings } });
  const { user, tokens } = (await moved.keyward.register({ body: newLogin() })).data;
  assert.equal(await (await guarded(t, {}, moved.keyward))(tokens.access_token), user.id);
  // Not a 503: the keys were found, and only the issuer is the former one.
  assert.equal(await (await guarded(t, { audience }, moved.keyward))(old), "401 invalid_token");
  const userinfo = await fetch(`${moved.issuer}/oauth/userinfo`, { redirect: "manual" });
  assert.equal(userinfo.status, 401);
});

test("mistakes in the set-up fail at once", async () => {
  const empty = [{ audience: "" }, { permission: "" }, { mfaWithin: Number.NaN }];
  const unknown = [{ mfa_within: 300 }, { permissions: ["pages:write"] }];
  const names = ["audience", "permission", "mfaWithin", "onUnavailable"];
  const missing = names.map((name) => ({ [name]: undefined }));
  for (const bad of [...empty, ...unknown, ...missing] as GuardOptions[]) {
    assert.throws(() => expressGuard(keyward, bad), TypeError);
    assert.throws(() => fetchGuard(keyward, bad, () => new Response()), TypeError);
    await assert.rejects(keyward.authorize("any", bad), TypeError);
  }
  for (const token of [undefined, null, "", " "]) {
    assert.throws(() => keyward.withToken(token as string), TypeError);
  }
  assert.throws(() => claimsOf({ headers: {} }), /no expressGuard/);
});

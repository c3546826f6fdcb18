import assert from "node:assert/strict";
import { type TestContext, test } from "node:test";
import { Keyward, KeywardError, type KeywardOptions } from "keyward";
import {
  answerWith,
  type Fault,
  newApp,
  newLogin,
  operatorToken,
  pass,
  relay,
  url,
} from "./support.js";

const { keyward: direct, keys, id } = await newApp();

const loseReply: Fault = async (response, forward) => {
  await forward();
  response.destroy();
};
const breakOff: Fault = (response) => {
  response.writeHead(200, { "Content-Type": "application/json" });
  response.write('{"data": [', () => response.destroy());
};

async function behind(t: TestContext, met: Fault[], options: Partial<KeywardOptions> = {}) {
  const { url, seen, faults } = await relay(t);
  faults.push(...met);
  const keyward = new Keyward({ url, ...keys, retries: 2, maxRetryWait: 0.01, ...options });
  return { keyward, seen };
}

test("nothing is repeated by default", async (t) => {
  const { keyward, seen } = await behind(t, [answerWith(503, "0")], { retries: undefined });
  await assert.rejects(keyward.listUsers(), { status: 503, retryAfter: 0 });
  assert.equal(seen.length, 1);
});

test("a read is repeated after a failure that may pass", async (t) => {
  for (const fault of [loseReply, breakOff, ...[429, 502, 503, 504].map((s) => answerWith(s))]) {
    const { keyward, seen } = await behind(t, [fault, fault]);
    assert.deepEqual((await keyward.listWebhooks()).data, []);
    assert.equal(seen.length, 3);
  }
});

test("but not for ever, nor after another refusal", async (t) => {
  const often = await behind(t, Array(4).fill(answerWith(503)));
  await assert.rejects(often.keyward.withToken("any").getMe(), { status: 503 });
  assert.equal(often.seen.length, 3);
  for (const status of [400, 500]) {
    const { keyward, seen } = await behind(t, [answerWith(status)]);
    await assert.rejects(keyward.listUsers(), { status, code: "unexpected_response" });
    assert.equal(seen.length, 1);
  }
});

test("a write is not repeated when it may have been done", async (t) => {
  const busy = answerWith(503, "0", '{"error": {"code": "unavailable"}}');
  for (const fault of [loseReply, breakOff, busy, ...[429, 502, 504].map((s) => answerWith(s))]) {
    const { keyward, seen } = await behind(t, [fault]);
    await assert.rejects(keyward.register({ body: newLogin() }));
    assert.equal(seen.length, 1);
  }
  assert.equal((await direct.listUsers()).data.length, 1);
});

test("a write is repeated when no connection was made", async (t) => {
  const port = Number(process.env.FREE_PORT);
  const send = globalThis.fetch;
  // The relay comes up only once the first try has been refused.
  const tries = t.mock.method(globalThis, "fetch", (...sent: Parameters<typeof fetch>) =>
    send(...sent).catch(async (error) => {
      await relay(t, port);
      tries.mock.restore();
      throw error;
    }),
  );
  const options = { ...keys, retries: 1, maxRetryWait: 0.01 };
  const keyward = new Keyward({ url: `http://localhost:${port}`, ...options });
  assert((await keyward.register({ body: newLogin() })).data.user.id);
  assert.equal(tries.mock.callCount(), 1);
});

test("Keyward's own 429 says how long to wait, and a write is repeated after it", async (t) => {
  const limited = await newApp({ rate_limit_per_minute: 1 });
  const impatient = new Keyward({ url, ...limited.keys, retries: 2, maxRetryWait: 0 });
  let refused: unknown;
  while (!(refused instanceof Error)) {
    refused = await impatient.register({ body: newLogin() }).catch((error) => error);
  }
  assert(refused instanceof KeywardError && refused.retryAfter);
  assert.equal(refused.code, "rate_limit_exceeded");
  assert.equal(refused.retryAfter, refused.details.retry_after);

  // The same refusal, without its minute of waiting.
  const body = JSON.stringify({ error: { code: refused.code, message: refused.message } });
  const { keyward, seen } = await behind(t, [answerWith(429, "0", body)]);
  const login = newLogin();
  assert.equal((await keyward.register({ body: login })).data.user.email, login.email);
  assert.equal(seen.length, 2);
});

test("Retry-After is heeded as seconds or as a date, unless it is too long", async (t) => {
  const inAnHour = new Date(Date.now() + 3600_000).toUTCString();
  for (const tooLong of ["31", inAnHour]) {
    const { keyward, seen } = await behind(t, [answerWith(503, tooLong)], {
      maxRetryWait: undefined,
    });
    await assert.rejects(keyward.listUsers(), (error: KeywardError) => {
      return Number(error.retryAfter) > 30 && Number(error.retryAfter) <= 3600;
    });
    assert.equal(seen.length, 1);
  }
  const timers = t.mock.method(globalThis, "setTimeout");
  const faults = [answerWith(503, new Date(0).toUTCString()), answerWith(429, "1")];
  await (await behind(t, faults, { maxRetryWait: 1 })).keyward.listUsers();
  assert(timers.mock.calls.some((call) => call.arguments[1] === 1000));
});

test("a signal ends a wait, and a request", async (t) => {
  for (const fault of [answerWith(503, "3600"), () => {}]) {
    const stop = new AbortController();
    const thenAbort: Fault = (...given) => {
      fault(...given);
      setTimeout(() => stop.abort(new Error("Stopped")), 50);
    };
    const { keyward, seen } = await behind(t, [thenAbort], { maxRetryWait: 3600 });
    await assert.rejects(keyward.listUsers({ signal: stop.signal }), /Stopped/);
    assert.equal(seen.length, 1);
  }
});

test("an upload is sent again whole, and a download arrives", async (t) => {
  const limited = answerWith(429, "0", '{"error": {"code": "rate_limit_exceeded"}}');
  const asOperator = { key: undefined, secret: undefined, token: operatorToken };
  const { keyward, seen } = await behind(t, [limited, pass, limited], asOperator);
  const file = await keyward.exportApplication({ path: { id } });
  const report = await keyward.importUsers({ path: { id }, body: { file } });
  assert.equal(report.data.skipped, (await direct.listUsers()).data.length);
  assert.equal(seen.length, 4);
});

test("a redirect is not followed", async (t) => {
  const elsewhere: Fault = (response) => response.writeHead(307, { Location: "/health" }).end();
  const { keyward, seen } = await behind(t, Array(3).fill(elsewhere));
  await assert.rejects(keyward.listUsers(), TypeError);
  assert(!seen.includes("GET /health"));
});

test("an id cannot name another route", async (t) => {
  const { keyward, seen } = await behind(t, []);
  for (const bad of ["..", ".", "", undefined, null, [".."], {}] as string[]) {
    await assert.rejects(keyward.revokeUserSessions({ path: { id: bad } }), /path\.id cannot/);
    const path = { id, session_id: bad };
    await assert.rejects(keyward.revokeUserSession({ path }), /path\.session_id cannot/);
  }
  await assert.rejects(keyward.revokeUserSessions({ path: { id: "%2e%2e" } }), KeywardError);
  assert.deepEqual(seen, ["DELETE /v1/users/%252e%252e/sessions"]);
});

test("a 2xx that is not Keyward's is no success", async (t) => {
  const { slug } = (await direct.getOwnApplication()).data;
  const typed = (type: string, body: string): Fault => {
    return (response) => response.writeHead(200, { "Content-Type": type }).end(body);
  };
  const json = ["", "<h1>", "null", '{"ok": true}'].map((body) => typed("application/json", body));
  const strange = [answerWith(200), answerWith(204), typed("text/html", "<h1>"), ...json];
  const calls: ((keyward: Keyward) => Promise<unknown>)[] = [
    (keyward) => keyward.listUsers(),
    (keyward) => keyward.exportEvents(),
    (keyward) => keyward.getJwks({ path: { slug } }),
  ];
  for (const call of calls) {
    const { keyward } = await behind(t, strange);
    for (const _ of strange) await assert.rejects(call(keyward), { code: "unexpected_response" });
    assert(await call(keyward));
  }
});

test("settings that make no sense are refused", () => {
  for (const bad of [{ retries: -1 }, { retries: Number.NaN }, { maxRetryWait: Number.NaN }]) {
    assert.throws(() => new Keyward({ url, ...bad }), TypeError);
  }
});

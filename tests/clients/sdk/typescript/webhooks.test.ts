import assert from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import type { IncomingHttpHeaders } from "node:http";
import { buffer } from "node:stream/consumers";
import { test } from "node:test";
import { verifyWebhook } from "keyward";
import { newApp, newLogin, serve } from "./support.js";

const REFUSED = { name: "KeywardError", code: "invalid_signature", status: 400 };

test("deliveries", async (t) => {
  const { keyward, id: application } = await newApp();
  const receiver = new EventEmitter();
  const url = await serve(t, async (request, response) => {
    receiver.emit("delivery", request.headers, await buffer(request));
    response.end();
  });
  async function deliveryOf(cause: () => Promise<unknown>) {
    const [delivery] = await Promise.all([once(receiver, "delivery"), cause()]);
    return delivery as [IncomingHttpHeaders, Buffer];
  }
  const events = ["user.created"];
  const { id, secret } = (await keyward.createWebhook({ body: { url, events } })).data;
  const [headers, body] = await deliveryOf(() => keyward.register({ body: newLogin() }));

  await t.test("verify with either kind of headers, as bytes or as text", async () => {
    const event = await verifyWebhook(secret, headers, body);
    const [user] = (await keyward.listUsers()).data;
    assert.deepEqual(
      [event.id, event.type, event.data.application_id, event.data.user_id],
      [headers["webhook-id"], "user.created", application, user.id],
    );
    const fetched = new Headers(headers as Record<string, string>);
    const capitals = Object.fromEntries([...fetched].map(([name, v]) => [name.toUpperCase(), v]));
    assert.deepEqual(await verifyWebhook(secret, fetched, new Uint8Array(body).buffer), event);
    assert.deepEqual(await verifyWebhook(secret, capitals, body.toString()), event);
  });

  await t.test("fail if anything is changed or missing", async () => {
    await assert.rejects(verifyWebhook(secret, headers, `${body} `), REFUSED);
    await assert.rejects(verifyWebhook(`whsec_${btoa("another")}`, headers, body), REFUSED);
    const signature = String(headers["webhook-signature"]);
    const changes = {
      "webhook-id": ["other"],
      "webhook-timestamp": [String(Number(headers["webhook-timestamp"]) + 1), "soon"],
      "webhook-signature": ["v1,", "v1,!", signature.replace("v1", "v2"), signature.slice(0, 20)],
    };
    for (const [name, values] of Object.entries(changes)) {
      for (const value of [...values, "", undefined]) {
        await assert.rejects(verifyWebhook(secret, { ...headers, [name]: value }, body), REFUSED);
      }
    }
  });

  await t.test("hold for five minutes, either way", async (t) => {
    const clock = t.mock.method(Date, "now");
    const at = (seconds: number) => {
      clock.mock.mockImplementation(() => (Number(headers["webhook-timestamp"]) + seconds) * 1000);
      return verifyWebhook(secret, headers, body);
    };
    for (const seconds of [-300, 300]) await at(seconds);
    for (const seconds of [-301, 301]) await assert.rejects(at(seconds), REFUSED);
  });

  await t.test("are not blamed for the receiver's own mistakes", async () => {
    for (const unset of ["", "whsec_", "whsec_!", undefined as never]) {
      await assert.rejects(verifyWebhook(unset, headers, body), TypeError);
    }
    await assert.rejects(verifyWebhook(secret, headers, JSON.parse(`${body}`)), /raw/);
  });

  await t.test("verify with both secrets after a rotation", async () => {
    const path = { id };
    const rotated = await keyward.rotateWebhookSecret({ path, body: { grace_seconds: 60 } });
    const delivery = await deliveryOf(() => keyward.testWebhook({ path }));
    for (const either of [secret, rotated.data.secret]) {
      assert.equal((await verifyWebhook(either, ...delivery)).type, "webhook.test");
    }
  });
});

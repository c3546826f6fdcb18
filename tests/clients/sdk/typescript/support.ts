// What the tests of the installed SDK share. They run against the server at KEYWARD_URL.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { TestContext } from "node:test";
import { type ApplicationSettingsRequest, Keyward } from "keyward";

export const { KEYWARD_URL: url = "", KEYWARD_OPERATOR_TOKEN: operatorToken } = process.env;
export const operator = new Keyward({ url, token: operatorToken });
export const password = "tulip-anchor-marble";

export async function newApp(settings: ApplicationSettingsRequest = {}) {
  const { data } = await operator.createApplication({ body: { name: "Acme", settings } });
  const keys = { key: data.public_key, secret: data.secret_key };
  return { id: data.id, issuer: data.issuer, keys, keyward: new Keyward({ url, ...keys }) };
}

export function newLogin() {
  return { email: `${crypto.randomUUID()}@example.com`, password };
}

/** Serves on loopback until the test ends, and gives the origin. */
export async function serve(t: TestContext, handler: RequestListener, port = 0): Promise<string> {
  const server = createServer(handler).listen(port, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** What happens to one request. `forward` has Keyward act on it, and gives Keyward's reply. */
export type Fault = (response: ServerResponse, forward: () => Promise<Response>) => unknown;

export const pass: Fault = async (response, forward) => {
  const reply = await forward();
  response.writeHead(reply.status, Object.fromEntries(reply.headers));
  response.end(Buffer.from(await reply.arrayBuffer()));
};

export function answerWith(status: number, retryAfter?: string, body = "A proxy's page"): Fault {
  return (response) =>
    response.writeHead(status, retryAfter ? { "Retry-After": retryAfter } : {}).end(body);
}

/** Stands before Keyward. Each request meets the next of `faults`, and passes if there is none. */
export async function relay(t: TestContext, port = 0) {
  const seen: string[] = [];
  const faults: Fault[] = [];
  const handler: RequestListener = async (request, response) => {
    const { method, url: path = "" } = request;
    seen.push(`${method} ${path}`);
    const { host, connection, ...sent } = request.headers as Record<string, string>;
    const headers = { ...sent, "accept-encoding": "identity" };
    const bytes = await buffer(request);
    const body = bytes.length ? new Uint8Array(bytes) : undefined;
    await (faults.shift() ?? pass)(response, () => fetch(url + path, { method, headers, body }));
  };
  return { url: await serve(t, handler, port), seen, faults };
}

export const CALLBACK = "https://app.example.com/callback";

/** Signs in on the hosted pages as a browser would, and gives the tokens of a public client. */
export async function oauthTokens(
  issuer: string,
  client_id: string,
  login: Record<string, string>,
  more: Record<string, string> = {},
): Promise<{ access_token: string; id_token: string; refresh_token: string }> {
  const post = (path: string, form: Record<string, string>, cookie = "") =>
    fetch(`${issuer}/${path}`, {
      method: "POST",
      body: new URLSearchParams(form),
      headers: { cookie },
      redirect: "manual",
    });
  const cookies = (await post("sign-in", login)).headers.getSetCookie();
  const cookie = cookies.map((line) => line.split(";")[0]).join("; ");
  const code_verifier = crypto.randomUUID().repeat(2);
  const request = new URLSearchParams({
    client_id,
    redirect_uri: CALLBACK,
    response_type: "code",
    scope: "openid",
    code_challenge: createHash("sha256").update(code_verifier).digest("base64url"),
    code_challenge_method: "S256",
    ...more,
  });
  const options = { headers: { cookie }, redirect: "manual" } as const;
  const answer = await fetch(`${issuer}/oauth/authorize?${request}`, options);
  const code = new URL(answer.headers.get("Location") ?? "", issuer).searchParams.get("code");
  assert(code, "the sign-in gave no code");
  const grant = { grant_type: "authorization_code", client_id, code, code_verifier };
  return (await post("oauth/token", grant)).json();
}

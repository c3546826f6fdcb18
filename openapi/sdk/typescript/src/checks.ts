// What every operation's request and reply must be.

import { refusal } from "./errors.js";

interface Route {
  /** As in the contract, with `{name}` for each parameter. */
  url: string;
  path?: Record<string, unknown>;
}

/** The routes that answer with a file, and its media type. */
const DOWNLOADS: Record<string, string> = {
  "/v1/applications/{id}/export": "application/x-ndjson",
  "/v1/events/export": "text/csv",
};
/** The routes whose JSON a standard prescribes, and the field that they have in place of `data`. */
const DOCUMENTS: Record<string, string> = {
  "/apps/{slug}/.well-known/jwks.json": "keys",
  "/apps/{slug}/.well-known/webauthn": "origins",
};

/** These would lead to another route: `/v1/users/../sessions` is everybody's sessions. */
export function checkPath({ url, path }: Route): void {
  for (const [, name] of url.matchAll(/\{(\w+)\}/g)) {
    const value = path?.[name];
    // An object is written as its fields, which a `Date` or `{}` has none of.
    const isPlain = typeof value === "string" || typeof value === "number";
    if (!isPlain || ["", ".", ".."].includes(String(value))) {
      throw new TypeError(`path.${name} cannot be ${JSON.stringify(value)}`);
    }
  }
}

function hasField(json: string, field: string): boolean {
  try {
    return field in JSON.parse(json);
  } catch {
    return false;
  }
}

/** A 2xx may be a proxy's page, and then nothing was done. */
export async function checkedReply(response: Response, { url }: Route): Promise<Response> {
  if (!response.ok) return response;
  const type = response.headers.get("Content-Type")?.split(";")[0].trim();
  if (type !== (DOWNLOADS[url] ?? "application/json")) {
    await response.body?.cancel().catch(() => {});
    throw refusal(undefined, response);
  }
  if (url in DOWNLOADS) return response;
  const text = await response.text();
  if (!hasField(text, DOCUMENTS[url] ?? "data")) throw refusal(undefined, response);
  return new Response(text, response);
}

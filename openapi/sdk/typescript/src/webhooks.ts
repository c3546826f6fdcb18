// Standard Webhooks: an HMAC-SHA256 over "{id}.{timestamp}.{body}".

import { KeywardError } from "./errors.js";

/** What a delivery says. */
export interface WebhookEvent {
  /** The `webhook-id`, which is the same when a delivery is repeated. */
  id: string;
  /** Such as `user.created`. Later versions of Keyward may add types. */
  type: string;
  /** When it happened, in RFC 3339. */
  timestamp: string;
  /** A `webhook.test` has only `application_id`. */
  data: {
    application_id: string;
    event_id?: string;
    user_id?: string | null;
    actor?: string;
    ip_address?: string | null;
    [detail: string]: unknown;
  };
}

type FetchHeaders = Pick<Headers, "get">;
type NodeHeaders = Record<string, string | string[] | undefined>;

const TOLERANCE_SECONDS = 5 * 60;

function invalid(message: string): KeywardError {
  return new KeywardError(400, "invalid_signature", message);
}

function header(headers: FetchHeaders | NodeHeaders, name: string): string {
  const value =
    typeof headers.get === "function"
      ? headers.get(name)
      : Object.entries(headers).find(([given]) => given.toLowerCase() === name)?.[1];
  if (!value) throw invalid(`The header ${name} is missing`);
  return Array.isArray(value) ? value.join(" ") : value;
}

/** Empty if it is not base64. */
function fromBase64(text: string) {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return new Uint8Array();
  }
}

function keyOf(secret: string): Promise<CryptoKey> {
  const bytes = fromBase64(typeof secret === "string" ? secret.replace(/^whsec_/, "") : "");
  // Anyone could sign with an empty one.
  if (bytes.length === 0) throw new TypeError("secret must be the webhook's whsec_… secret");
  return crypto.subtle.importKey("raw", bytes, { name: "HMAC", hash: "SHA-256" }, false, [
    "verify",
  ]);
}

function bytesOf(body: string | Uint8Array | ArrayBuffer): Uint8Array {
  if (typeof body === "string") return new TextEncoder().encode(body);
  if (ArrayBuffer.isView(body)) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  throw new TypeError("body must be the raw text or bytes of the request, not parsed JSON");
}

/**
 * Gives the event of a delivery that this secret signed within five minutes of now.
 * Otherwise it throws a `KeywardError` with the code `invalid_signature`.
 */
export async function verifyWebhook(
  secret: string,
  headers: FetchHeaders | NodeHeaders,
  body: string | Uint8Array | ArrayBuffer,
): Promise<WebhookEvent> {
  const key = await keyOf(secret);
  const payload = bytesOf(body);
  const timestamp = header(headers, "webhook-timestamp");
  const distance = Math.abs(Date.now() / 1000 - Number(timestamp));
  if (!/^\d+$/.test(timestamp) || distance > TOLERANCE_SECONDS) {
    throw invalid("The timestamp is not within five minutes of this clock");
  }

  const id = header(headers, "webhook-id");
  const prefix = new TextEncoder().encode(`${id}.${timestamp}.`);
  const signed = new Uint8Array(prefix.length + payload.length);
  signed.set(prefix);
  signed.set(payload, prefix.length);
  for (const entry of header(headers, "webhook-signature").split(" ")) {
    const signature = /^v1,([\w+/]{43}=),?$/.exec(entry)?.[1];
    // `verify` compares in constant time.
    if (signature && (await crypto.subtle.verify("HMAC", key, fromBase64(signature), signed))) {
      return { ...JSON.parse(new TextDecoder().decode(signed.subarray(prefix.length))), id };
    }
  }
  throw invalid("No signature matches this secret and body");
}

// Guards for routes. Express is known here only by the shape of Node's request and response.

import type { Keyward } from "./client.js";
import { KeywardError } from "./errors.js";
import type { ErrorResponse } from "./generated/types.gen.js";
import { checkRequirements, type Requirements } from "./requirements.js";
import { type Claims, invalidToken } from "./tokens.js";

export interface GuardOptions extends Requirements {
  /** Gets the cause of each 503, which the caller is not told. The default logs it. */
  onUnavailable?: (cause: unknown) => void;
}

interface Refusal {
  status: number;
  headers: Record<string, string>;
  body: string;
}

type Verdict = { claims: Claims } | { refusal: Refusal };

interface NodeRequest {
  headers: { authorization?: string };
}

interface NodeResponse {
  writeHead(status: number, headers: Record<string, string>): unknown;
  end(body: string): unknown;
}

function logOutage(cause: unknown): void {
  console.error("A guard could not ask Keyward:", cause);
}

function written({ status, code, message, details }: KeywardError, hasToken: boolean): Refusal {
  const headers: Refusal["headers"] = {
    "Content-Type": "application/json",
    "Cache-Control": "no-store",
  };
  // RFC 6750 names no error where no token was sent, and has none for an expired one.
  if (status === 401) {
    headers["WWW-Authenticate"] = hasToken ? 'Bearer error="invalid_token"' : "Bearer";
  }
  const meta = { request_id: crypto.randomUUID() };
  const envelope = { error: { code, message, details }, meta } as ErrorResponse;
  return { status, headers, body: JSON.stringify(envelope) };
}

function judge(keyward: Keyward, options: GuardOptions) {
  const { onUnavailable = logOutage, ...requirements } = options;
  if ("onUnavailable" in options && typeof options.onUnavailable !== "function") {
    throw new TypeError("onUnavailable must be a function");
  }
  checkRequirements(requirements);
  return async (authorization: string | null | undefined): Promise<Verdict> => {
    const token = authorization?.match(/^Bearer +(\S+)$/i)?.[1];
    try {
      if (!token) throw invalidToken("Send an access token as Authorization: Bearer");
      return { claims: await keyward.authorize(token, requirements) };
    } catch (error) {
      if (!(error instanceof KeywardError)) throw error;
      if (error.code === "unavailable") onUnavailable(error.cause);
      return { refusal: written(error, Boolean(token)) };
    }
  };
}

const admitted = new WeakMap<object, Claims>();

/** Middleware that answers a refusal itself. Handlers after it call `claimsOf(request)`. */
export function expressGuard(keyward: Keyward, options: GuardOptions = {}) {
  const verdictOn = judge(keyward, options);
  return (request: NodeRequest, response: NodeResponse, next: (error?: unknown) => void): void => {
    verdictOn(request.headers.authorization)
      .then((verdict) => {
        if ("claims" in verdict) {
          admitted.set(request, verdict.claims);
          return next();
        }
        response.writeHead(verdict.refusal.status, verdict.refusal.headers);
        response.end(verdict.refusal.body);
      })
      // Express takes a falsy error for leave to go on.
      .catch((error: unknown) => next(error instanceof Error ? error : new Error(String(error))));
  };
}

/** The claims of a request that `expressGuard` has let in. It throws on a route without a guard. */
export function claimsOf(request: NodeRequest): Claims {
  const claims = admitted.get(request);
  if (!claims) throw new Error("This route has no expressGuard before it");
  return claims;
}

/** Wraps a handler, which gets the claims after the request and before any other arguments. */
export function fetchGuard<Incoming extends Request, Rest extends unknown[]>(
  keyward: Keyward,
  options: GuardOptions,
  handler: (request: Incoming, claims: Claims, ...rest: Rest) => Response | Promise<Response>,
): (request: Incoming, ...rest: Rest) => Promise<Response> {
  const verdictOn = judge(keyward, options);
  return async (request, ...rest) => {
    const verdict = await verdictOn(request.headers.get("Authorization"));
    if ("claims" in verdict) return handler(request, verdict.claims, ...rest);
    const { body, ...head } = verdict.refusal;
    return new Response(body, head);
  };
}

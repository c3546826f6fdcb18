import { createRemoteJWKSet, errors, type JWTVerifyOptions, jwtVerify } from "jose";
import { KeywardError, refusal } from "./errors.js";
import type { Application } from "./generated/types.gen.js";

/** The claims of an access token. */
export interface Claims {
  /** The user's id. */
  sub: string;
  /** The session's id. */
  sid: string;
  /** How the user signed in. It holds `mfa` after two or more factors. */
  amr: string[];
  auth_time: number;
  /** When a second factor was last passed, in seconds. A remembered device gives none. */
  mfa_time?: number;
  iat: number;
  exp: number;
  iss?: string;
  aud?: string;
  jti?: string;
  /** The grant's id. */
  gid?: string;
  /** The active organization. */
  org_id?: string;
  roles?: string[];
  permissions?: string[];
  /** Stands in place of `permissions` when they are too many for a token. */
  permissions_omitted?: boolean;
  is_anonymous?: boolean;
  /** Who is impersonating the user. */
  act?: { sub: string };
  /** Only for an application that serves Zou's API. */
  identity_type?: string;
  /** Only in the token of an OAuth client, as are `scope` and `acr`. */
  client_id?: string;
  scope?: string;
  acr?: string;
}

type Keys = ReturnType<typeof createRemoteJWKSet>;

export function invalidToken(message: string): KeywardError {
  return new KeywardError(401, "invalid_token", message);
}

async function verify(token: string, keys: Keys, expected: JWTVerifyOptions): Promise<Claims> {
  try {
    return (await jwtVerify<Claims>(token, keys, expected)).payload;
  } catch (error) {
    // An outage of the JWKS says nothing about the token.
    if (!(error instanceof errors.JOSEError) || /TIMEOUT|GENERIC|JWKS_INVALID/.test(error.code)) {
      throw error;
    }
    const code = error instanceof errors.JWTExpired ? "token_expired" : "invalid_token";
    throw new KeywardError(401, code, error.message);
  }
}

/** Checks the tokens of one application. Each set of keys is fetched when it is first needed. */
export class Verifier {
  readonly #application: Application;
  /** Not the issuer, which a backend on a private network may be unable to reach. */
  readonly #base: string;
  readonly #ownKeys: Keys;
  readonly #oauthKeys: Keys;

  constructor(url: string, application: Application) {
    this.#application = application;
    this.#base = `${url}/apps/${application.slug}`;
    this.#ownKeys = createRemoteJWKSet(new URL(`${this.#base}/.well-known/jwks.json`));
    this.#oauthKeys = createRemoteJWKSet(new URL(`${this.#base}/oauth/jwks`));
  }

  ownToken(token: string): Promise<Claims> {
    const { issuer, id } = this.#application;
    return verify(token, this.#ownKeys, { issuer, audience: id, algorithms: ["ES256"] });
  }

  /** A user's token for a resource's URI, or one that a client got without naming a resource. */
  async oauthToken(token: string, audience: string): Promise<Claims> {
    const { issuer } = this.#application;
    // Never both readings: a client that registers itself can have a URL for its id.
    const isResource = audience.includes(":");
    const claims = await verify(token, this.#oauthKeys, {
      issuer,
      audience: isResource ? audience : issuer,
      typ: "at+jwt",
      algorithms: ["ES256", "RS256"],
    });
    // Every client's tokens have the issuer for their `aud`, so that is no resource.
    if (isResource ? audience === issuer : claims.client_id !== audience) {
      throw invalidToken("The token is for another audience");
    }
    if (!claims.sid) throw invalidToken("The token is a program's own, and no user's");
    return claims;
  }

  /** The permissions that userinfo gives for the token of an OAuth client. */
  async oauthPermissions(token: string, signal: AbortSignal): Promise<string[]> {
    const headers = { Authorization: `Bearer ${token}` };
    const url = `${this.#base}/oauth/userinfo`;
    const response = await fetch(url, { headers, signal, redirect: "error" });
    const body = await response.json();
    if (response.ok) return body.permissions ?? [];
    if (body.error === "invalid_token") throw invalidToken("The token is no longer active");
    if (body.error === "insufficient_scope") return [];
    throw refusal(body, response);
  }
}

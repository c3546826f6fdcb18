// What a public client says to Keyward's OpenID Connect provider. It keeps nothing.

import * as oauth from "oauth4webapi";
import { KeywardError, unavailable } from "../errors.js";

/** The claims of the ID token, without those that differ in each. */
export interface SessionUser {
  /** The user's id. */
  sub: string;
  /** The session's id. */
  sid: string;
  preferred_username: string;
  /** How the user signed in. It holds `mfa` after two or more factors. */
  amr: string[];
  auth_time: number;
  acr: string;
  email?: string;
  email_verified?: boolean;
  name?: string;
  given_name?: string;
  family_name?: string;
  picture?: string;
  locale?: string;
  org_id?: string;
  roles?: string[];
  permissions?: string[];
  permissions_omitted?: boolean;
  groups?: string[];
  [claim: string]: unknown;
}

export interface Tokens {
  accessToken: string;
  refreshToken?: string;
  idToken: string;
  /** In milliseconds by this device's clock, which need not agree with Keyward's. */
  expiresAt: number;
  refreshAt: number;
  user: SessionUser;
}

/** A sign-in that has begun. */
export interface Attempt {
  state: string;
  nonce: string;
  verifier: string;
  redirectUri: string;
  returnTo: string;
  begunAt: number;
  /** The session that a step-up replaces. */
  replaces?: string;
}

const REFRESH_AHEAD_MS = 30_000;
const PATIENCE_MS = 20_000;
const SIGN_OUT_PATIENCE_MS = 3000;
/**
 * If a reply is lost, the token is spent, and Keyward takes it again for only 10 seconds.
 * So every try starts within those.
 */
const REFRESH_TRIES = [
  { pause: 0, patience: 4000 },
  { pause: 250, patience: 4000 },
  { pause: 750, patience: PATIENCE_MS },
];
/** An ID token comes straight from Keyward, so its times would only find a device's wrong clock. */
const CLOCK_TOLERANCE_SECONDS = 24 * 3600;
const LOOPBACK = /^(localhost|.+\.localhost|127\.0\.0\.1|\[::1\])$/;

/** Keyward's own no, under OAuth's code for it; anything else is an outage. */
function failure(error: unknown): KeywardError {
  if (error instanceof oauth.AuthorizationResponseError) {
    return new KeywardError(400, error.error, error.error_description ?? error.message);
  }
  if (error instanceof oauth.ResponseBodyError && error.status === 400) {
    return new KeywardError(400, error.error, error.error_description ?? error.message);
  }
  if (error instanceof oauth.WWWAuthenticateChallengeError) {
    return new KeywardError(401, "invalid_client", "Keyward knows no public client with this id");
  }
  return unavailable(error);
}

function isForged(error: unknown): error is Error {
  const codes: unknown[] = [oauth.INVALID_RESPONSE, oauth.JWT_CLAIM_COMPARISON];
  return error instanceof oauth.OperationProcessingError && codes.includes(error.code);
}

function tokensOf(reply: oauth.TokenEndpointResponse, askedAt: number): Tokens {
  const claims = oauth.getValidatedIdTokenClaims(reply);
  if (!claims || !reply.id_token || !reply.expires_in) throw new Error("The reply is incomplete");
  const { iss, aud, iat, exp, nonce, at_hash, ...user } = claims;
  const lifetime = reply.expires_in * 1000;
  return {
    accessToken: reply.access_token,
    refreshToken: reply.refresh_token,
    idToken: reply.id_token,
    expiresAt: askedAt + lifetime,
    refreshAt: askedAt + lifetime - Math.min(REFRESH_AHEAD_MS, lifetime / 2),
    user: user as SessionUser,
  };
}

export class Provider {
  readonly #server: oauth.AuthorizationServer;
  readonly #client: oauth.Client;
  readonly #isPlainHttp: boolean;

  /** The endpoints are fixed below the issuer, so no page load waits for discovery. */
  constructor(issuer: string, clientId: string) {
    const { protocol, hostname } = new URL(issuer);
    this.#isPlainHttp = protocol === "http:" && LOOPBACK.test(hostname);
    if (protocol !== "https:" && !this.#isPlainHttp) {
      throw new TypeError("issuer must use https, or http on localhost");
    }
    if (!clientId) throw new TypeError("clientId is required");
    this.#client = { client_id: clientId, [oauth.clockTolerance]: CLOCK_TOLERANCE_SECONDS };
    this.#server = {
      issuer,
      token_endpoint: `${issuer}/oauth/token`,
      authorization_response_iss_parameter_supported: true,
      id_token_signing_alg_values_supported: ["RS256", "ES256"],
    };
  }

  /** Gives what to keep until the browser is back, and where to send it. */
  async begin(
    redirectUri: string,
    returnTo: string,
    parameters: Record<string, string | undefined>,
  ): Promise<{ attempt: Attempt; url: string }> {
    const state = oauth.generateRandomState();
    const nonce = oauth.generateRandomNonce();
    const verifier = oauth.generateRandomCodeVerifier();
    const url = this.#url("authorize", {
      ...parameters,
      response_type: "code",
      redirect_uri: redirectUri,
      state,
      nonce,
      code_challenge: await oauth.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
    });
    return { attempt: { state, nonce, verifier, redirectUri, returnTo, begunAt: Date.now() }, url };
  }

  /** Checks `state`, `iss` and `nonce`. It never repeats: a code's second use ends its tokens. */
  async redeem(answer: URLSearchParams, attempt: Attempt): Promise<Tokens> {
    const [server, client, askedAt] = [this.#server, this.#client, Date.now()];
    try {
      const response = await oauth.authorizationCodeGrantRequest(
        server,
        client,
        oauth.None(),
        oauth.validateAuthResponse(server, client, answer, attempt.state),
        attempt.redirectUri,
        attempt.verifier,
        this.#within(PATIENCE_MS),
      );
      const expected = { expectedNonce: attempt.nonce, requireIdToken: true };
      const reply = oauth.processAuthorizationCodeResponse(server, client, response, expected);
      return tokensOf(await reply, askedAt);
    } catch (error) {
      if (isForged(error)) throw new KeywardError(400, "invalid_response", error.message);
      throw failure(error);
    }
  }

  /** Gives undefined if Keyward says that the grant has ended, and throws on any other failure. */
  async refresh(refreshToken: string): Promise<Tokens | undefined> {
    const [server, client] = [this.#server, this.#client];
    let problem: KeywardError | undefined;
    for (const { pause, patience } of REFRESH_TRIES) {
      if (pause) await new Promise((resolve) => setTimeout(resolve, pause));
      const askedAt = Date.now();
      try {
        const response = await oauth.refreshTokenGrantRequest(
          server,
          client,
          oauth.None(),
          refreshToken,
          this.#within(patience),
        );
        return tokensOf(await oauth.processRefreshTokenResponse(server, client, response), askedAt);
      } catch (error) {
        problem = failure(error);
        if (problem.code === "invalid_grant") return undefined;
        const isLimited = error instanceof oauth.ResponseBodyError && error.status === 429;
        if (problem.code !== "unavailable" || isLimited) break;
      }
    }
    throw problem;
  }

  /** Ends the ID token's session without leaving the page. Whether that worked cannot be seen. */
  async endSession(idToken: string): Promise<void> {
    const signal = AbortSignal.timeout(SIGN_OUT_PATIENCE_MS);
    const unseen: RequestInit = { mode: "no-cors", credentials: "omit", signal };
    await fetch(this.signOutUrl(idToken), unseen).catch(() => {});
  }

  signOutUrl(idToken?: string, wayBack?: string): string {
    return this.#url("logout", { id_token_hint: idToken, post_logout_redirect_uri: wayBack });
  }

  #url(endpoint: string, parameters: Record<string, string | undefined>): string {
    const url = new URL(`${this.#server.issuer}/oauth/${endpoint}`);
    url.searchParams.set("client_id", this.#client.client_id);
    for (const [name, value] of Object.entries(parameters)) {
      if (value !== undefined) url.searchParams.set(name, value);
    }
    return url.href;
  }

  #within(milliseconds: number): oauth.TokenEndpointRequestOptions {
    const signal = AbortSignal.timeout(milliseconds);
    return { signal, [oauth.allowInsecureRequests]: this.#isPlainHttp };
  }
}

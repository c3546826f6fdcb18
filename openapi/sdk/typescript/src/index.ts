import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import { createClient } from "./generated/client/index.js";
import { Operations } from "./generated/sdk.gen.js";
import type { ErrorDetails, ErrorResponse } from "./generated/types.gen.js";

export type * from "./generated/types.gen.js";

export interface KeywardOptions {
  /** Where Keyward is served, such as `https://auth.example.com`. */
  url: string;
  /** The application's public key. */
  key?: string;
  /** The application's secret key. It belongs on a server only. */
  secret?: string;
  /** A user's access token, or an operator's token. */
  token?: string;
}

/** The claims of an access token. */
export interface Claims {
  /** The user's id. */
  sub: string;
  /** The session's id. */
  sid: string;
  /** How the user signed in. It holds `mfa` after two or more factors. */
  amr: string[];
  auth_time: number;
  iat: number;
  exp: number;
}

/** A refusal. Branch on `code`; the wording of `message` may change. */
export class KeywardError extends Error {
  override readonly name = "KeywardError";

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: ErrorDetails = {},
    readonly requestId?: string,
  ) {
    super(message);
  }
}

function refusal(body: unknown, status: number): KeywardError {
  const { error, meta } = (body ?? {}) as Partial<ErrorResponse>;
  return error?.code
    ? new KeywardError(status, error.code, error.message, error.details, meta?.request_id)
    : new KeywardError(status, "unexpected_response", `Got a ${status} that is not Keyward's`);
}

interface Verifier {
  keys: JWTVerifyGetKey;
  issuer: string;
  audience: string;
}

/** Has a method for each operation of the API, which throws `KeywardError` on a refusal. */
export class Keyward extends Operations {
  readonly #options: KeywardOptions;
  #verifier?: Verifier;

  constructor(options: KeywardOptions) {
    const url = options.url.replace(/\/+$/, "");
    const client = createClient({
      baseUrl: url,
      throwOnError: true,
      // A redirect would take the secret along to another host.
      redirect: "error",
      headers: {
        "X-Application-Key": options.key,
        "X-Application-Secret": options.secret,
        Authorization: options.token && `Bearer ${options.token}`,
      },
    });
    // A network failure has no response, and stays what it is.
    client.interceptors.error.use((error, response?: Response) =>
      response ? refusal(error, response.status) : error,
    );
    super({ client });
    this.#options = { ...options, url };
  }

  /** A client that also sends this access token, for the routes of a signed-in user. */
  withToken(token: string): Keyward {
    return new Keyward({ ...this.#options, token });
  }

  /**
   * Checks an access token against the application's JWKS, which is fetched once and kept.
   * It does not see a sign-out; `introspectToken` does.
   */
  async verifyToken(token: string): Promise<Claims> {
    this.#verifier ??= await this.#loadVerifier();
    const { keys, ...expected } = this.#verifier;
    try {
      return (await jwtVerify<Claims>(token, keys, { ...expected, algorithms: ["ES256"] })).payload;
    } catch (error) {
      // An outage of the JWKS says nothing about the token.
      if (!(error instanceof errors.JOSEError) || /TIMEOUT|GENERIC|JWKS_INVALID/.test(error.code)) {
        throw error;
      }
      const code = error instanceof errors.JWTExpired ? "token_expired" : "invalid_token";
      throw new KeywardError(401, code, error.message);
    }
  }

  async #loadVerifier(): Promise<Verifier> {
    const { id, slug, issuer } = (await this.getOwnApplication()).data;
    const jwks = new URL(`${this.#options.url}/apps/${slug}/.well-known/jwks.json`);
    return { keys: createRemoteJWKSet(jwks), issuer, audience: id };
  }
}

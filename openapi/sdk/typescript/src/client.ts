import { checkedReply, checkPath } from "./checks.js";
import { KeywardError, refusal, unavailable } from "./errors.js";
import { createClient } from "./generated/client/index.js";
import { Operations } from "./generated/sdk.gen.js";
import { type ItemOf, type PagedOperation, paginate } from "./paging.js";
import { checkRequirements, enforce, type Requirements } from "./requirements.js";
import { type RetryOptions, retryingFetch } from "./retries.js";
import { type Claims, invalidToken, Verifier } from "./tokens.js";

export interface KeywardOptions extends RetryOptions {
  /** Where Keyward is served, such as `https://auth.example.com`. */
  url: string;
  /** The application's public key. */
  key?: string;
  /** The application's secret key. It belongs on a server only. */
  secret?: string;
  /** A user's access token, or an operator's token. */
  token?: string;
}

/** Someone is waiting for the guarded route. */
const GUARD_PATIENCE_MS = 10_000;
const VERDICTS_ON_A_TOKEN = ["invalid_token", "token_expired"];

/** Has a method for each operation of the API, which throws `KeywardError` on a refusal. */
export class Keyward extends Operations {
  readonly #options: KeywardOptions;
  #verifier?: Verifier;

  constructor(options: KeywardOptions) {
    const url = options.url.replace(/\/+$/, "");
    const client = createClient({
      baseUrl: url,
      throwOnError: true,
      fetch: retryingFetch(options),
      // A redirect would take the secret along to another host.
      redirect: "error",
      headers: {
        "X-Application-Key": options.key,
        "X-Application-Secret": options.secret,
        Authorization: options.token && `Bearer ${options.token}`,
      },
    });
    client.interceptors.request.use((request, route) => {
      checkPath(route);
      return request;
    });
    client.interceptors.response.use((response, _, route) => checkedReply(response, route));
    // A network failure has no response, and stays what it is.
    client.interceptors.error.use((error, response?: Response) =>
      response ? refusal(error, response) : error,
    );
    super({ client });
    this.#options = { ...options, url };
  }

  /** A client that also sends this access token, for the routes of a signed-in user. */
  withToken(token: string): Keyward {
    // Without a token, the copy would act with all the rights of the secret.
    if (typeof token !== "string" || !token.trim()) {
      throw new TypeError("token must be a string that is not empty");
    }
    return new Keyward({ ...this.#options, token });
  }

  /** Walks a whole list. A page is fetched only when its first item is wanted. */
  paginate<Name extends PagedOperation>(
    name: Name,
    ...[options]: Parameters<Operations[Name]>
  ): AsyncGenerator<ItemOf<Name>, void, undefined> {
    return paginate(this, name, options);
  }

  /**
   * Checks an access token against the application's JWKS, which is fetched once and kept.
   * It does not see a sign-out; `introspectToken` does.
   */
  async verifyToken(token: string): Promise<Claims> {
    return (this.#verifier ?? (await this.#loadVerifier())).ownToken(token);
  }

  /**
   * What a guard does, for any framework: gives the claims of a token that meets the requirements.
   * Otherwise it throws a `KeywardError` whose status and code are fit to answer with.
   */
  async authorize(token: string, requirements: Requirements = {}): Promise<Claims> {
    checkRequirements(requirements);
    const claims = await this.#claimsFor(token, requirements).catch((error: unknown) => {
      // Not every 401 is about the token: a wrong secret gets one too.
      const isVerdict = error instanceof KeywardError && VERDICTS_ON_A_TOKEN.includes(error.code);
      throw isVerdict ? error : unavailable(error);
    });
    enforce(claims, requirements);
    return claims;
  }

  async #claimsFor(token: string, { audience, permission }: Requirements): Promise<Claims> {
    const patience = () => AbortSignal.timeout(GUARD_PATIENCE_MS);
    const verifier = this.#verifier ?? (await this.#loadVerifier(patience()));
    const claims = await (audience
      ? verifier.oauthToken(token, audience)
      : verifier.ownToken(token));
    if (!permission || !claims.permissions_omitted) return claims;
    delete claims.permissions_omitted;
    const permissions = await (audience
      ? verifier.oauthPermissions(token, patience())
      : this.#ownPermissions(token, patience()));
    return { ...claims, permissions };
  }

  async #ownPermissions(token: string, signal: AbortSignal): Promise<string[]> {
    const { data } = await this.introspectToken({ body: { token }, signal });
    if (!data.active) throw invalidToken("The token is no longer active");
    return data.permissions ?? [];
  }

  async #loadVerifier(signal?: AbortSignal): Promise<Verifier> {
    const { data } = await this.getOwnApplication({ signal });
    this.#verifier ??= new Verifier(this.#options.url, data);
    return this.#verifier;
  }
}

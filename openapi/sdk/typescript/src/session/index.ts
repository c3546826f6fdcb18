// A browser's session with the hosted pages: OpenID Connect's code flow, as a public client.

import { KeywardError } from "../errors.js";
import { finishSignIn, goBackTo, remember, takeAnswer } from "./callback.js";
import { Keeper, type Listener } from "./keeper.js";
import { Provider, type SessionUser, type Tokens } from "./provider.js";
import { Store } from "./store.js";

export { KeywardError, type SessionUser };

export interface SessionOptions {
  /** The application's issuer, such as `https://auth.example.com/apps/acme`. */
  issuer: string;
  /** The id of a public client. */
  clientId: string;
  /** One of the client's `redirect_uris`, whose page opens the session too. The default is `/`. */
  redirectUri?: string;
  /** One of the client's `post_logout_redirect_uris`. The default is `/`. */
  postLogoutRedirectUri?: string;
  /** The default is `openid profile email`. `openid` is always asked for. */
  scope?: string;
  /** The URI of the API that the access token is for. */
  resource?: string;
  /** The origins, beside the page's own, to which `fetch` may send the token. */
  apiOrigins?: string[];
}

export interface SignInOptions {
  /** Where on this origin the user ends up. The default is where they are. */
  returnTo?: string;
  /** Fills in the address. */
  loginHint?: string;
  /** The id or slug of the organization to sign in to. */
  organization?: string;
}

/** Its functions need no `this`, so they can be passed around. */
export interface Session {
  /** Null while nobody is signed in. It is the same object until something in it changes. */
  readonly user: SessionUser | null;
  /** Why the sign-in that led to this page failed. */
  readonly error: KeywardError | undefined;
  /** Goes to the hosted pages. */
  signIn(options?: SignInOptions): Promise<void>;
  /** The same, for a new sign-in with two factors: the answer to `step_up_required`. */
  stepUp(options?: Pick<SignInOptions, "returnTo">): Promise<void>;
  /** Ends the session in every tab and at Keyward, by way of Keyward's page. */
  signOut(): Promise<void>;
  /** Refreshes if need be. Null if nobody is signed in; throws `unavailable` in an outage. */
  getAccessToken(): Promise<string | null>;
  /** Adds the access token. After a 401 it refreshes, and sends the request once more. */
  fetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response>;
  /** Calls `listener` when `user` changes, by whichever tab. Gives a function that stops this. */
  onChange(listener: Listener): () => void;
  /** The hosted account page. `returnTo` must be one of the application's `redirect_uris`. */
  accountUrl(returnTo?: string): string;
}

const TWO_FACTORS = "urn:keyward:acr:mfa";
const LEAVING_MS = 5000;

/** A `returnTo` often comes from a link, which must not lead users to another site. */
function onThisOrigin(name: string, target: string): string {
  const url = new URL(target, location.href);
  // A `blob:` URL has this origin too.
  if (url.origin !== location.origin || url.protocol !== location.protocol) {
    throw new TypeError(`${name} must be on ${location.origin}`);
  }
  return url.href;
}

/** Keyward compares listed URIs letter for letter, so a whole one is left as it is. */
function listedUri(uri: string): string {
  return /^https?:/.test(uri) ? uri : new URL(uri, location.origin).href;
}

async function fetchAsUser(keeper: Keeper, request: Request): Promise<Response> {
  const send = (copy: Request, { accessToken }: Tokens) => {
    copy.headers.set("Authorization", `Bearer ${accessToken}`);
    return fetch(copy);
  };
  const tokens = await keeper.current();
  if (!tokens) return fetch(request);
  const response = await send(request.clone(), tokens);
  if (response.status !== 401 || !tokens.refreshToken) return response;
  const fresh = await keeper.replace(tokens);
  // What one user asked for is not done in the name of another.
  return fresh?.user.sub === tokens.user.sub ? send(request, fresh) : response;
}

/** Call it once as the page starts. On the way back from the hosted pages, it finishes the sign-in. */
export async function openSession(options: SessionOptions): Promise<Session> {
  if (!globalThis.navigator?.locks) {
    throw new TypeError("keyward/session needs a browser's page on https or localhost");
  }
  const { clientId, resource } = options;
  const issuer = options.issuer.replace(/\/+$/, "");
  const scopes = new Set(["openid", ...(options.scope ?? "profile email").split(" ")]);
  const scope = [...scopes].join(" ").trim();
  const redirectUri = listedUri(options.redirectUri ?? "/");
  onThisOrigin("redirectUri", redirectUri);
  const apiOrigins = [location.origin, ...(options.apiOrigins ?? [])].map(
    (url) => new URL(url).origin,
  );
  const provider = new Provider(issuer, clientId);
  const store = new Store(JSON.stringify(["keyward", issuer, clientId, resource]));
  const keeper = new Keeper(store, provider);

  let error: KeywardError | undefined;
  const answer = takeAnswer(redirectUri);
  if (answer) {
    try {
      const returnTo = await finishSignIn(answer, store, provider);
      await keeper.announce();
      await goBackTo(returnTo);
    } catch (problem) {
      if (!(problem instanceof KeywardError)) throw problem;
      error = problem;
      await keeper.announce();
    }
  }
  await keeper.load();
  // The page need not wait to hear of a session that ended while it was closed.
  keeper.current().catch(() => {});

  // A listener that signs in whenever nobody is would otherwise cancel the way to the sign-out.
  let isSigningOut = false;
  addEventListener("pageshow", ({ persisted }) => {
    if (persisted) isSigningOut = false;
  });

  async function leave(
    returnTo = location.href,
    asked: Record<string, string | undefined> = {},
    replaces?: string,
  ) {
    const target = onThisOrigin("returnTo", returnTo);
    const parameters = { ...asked, scope, resource };
    const { attempt, url } = await provider.begin(redirectUri, target, parameters);
    await remember(store, { ...attempt, replaces });
    if (!isSigningOut) location.assign(url);
  }

  return {
    get user() {
      return keeper.user;
    },
    error,
    signIn: ({ returnTo, loginHint, organization } = {}) =>
      leave(returnTo, { login_hint: loginHint, organization }),
    async stepUp({ returnTo } = {}) {
      const tokens = await keeper.load();
      const asked = {
        prompt: "login",
        acr_values: TWO_FACTORS,
        id_token_hint: tokens?.idToken,
        login_hint: tokens?.user.email,
        organization: tokens?.user.org_id,
      };
      await leave(returnTo, asked, tokens?.user.sid);
    },
    async signOut() {
      // A double click would go on without the ID token.
      if (isSigningOut) return;
      isSigningOut = true;
      try {
        const idToken = await store.change((kept) => {
          const { tokens } = kept;
          kept.tokens = undefined;
          return tokens?.idToken;
        });
        // First, or a tab that hears of it could sign in again at once with Keyward's cookie.
        if (idToken) await provider.endSession(idToken);
        await keeper.announce();
        const wayBack = listedUri(options.postLogoutRedirectUri ?? "/");
        location.assign(provider.signOutUrl(idToken, wayBack));
      } finally {
        // The user may refuse to leave the page.
        setTimeout(() => {
          isSigningOut = false;
        }, LEAVING_MS);
      }
    },
    getAccessToken: async () => (await keeper.current())?.accessToken ?? null,
    async fetch(input, init) {
      const request = new Request(input, init);
      const { origin } = new URL(request.url);
      if (!apiOrigins.includes(origin)) throw new TypeError(`${origin} is not among apiOrigins`);
      return fetchAsUser(keeper, request);
    },
    onChange(listener) {
      keeper.listeners.add(listener);
      return () => void keeper.listeners.delete(listener);
    },
    accountUrl(returnTo) {
      const query = returnTo && `?${new URLSearchParams({ redirect_url: listedUri(returnTo) })}`;
      return `${issuer}/account${query ?? ""}`;
    },
  };
}

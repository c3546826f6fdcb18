// Keeps one set of tokens fresh for all tabs, and tells each tab when the user changes.

import type { Provider, SessionUser, Tokens } from "./provider.js";
import type { Store } from "./store.js";

export type Listener = (user: SessionUser | null) => void;

export class Keeper {
  user: SessionUser | null = null;
  readonly listeners = new Set<Listener>();
  readonly #store: Store;
  readonly #provider: Provider;
  readonly #otherTabs: BroadcastChannel;
  /** By the access token that each replaces, so that callers in this tab share a failure too. */
  readonly #refreshes = new Map<string, Promise<Tokens | undefined>>();

  constructor(store: Store, provider: Provider) {
    this.#store = store;
    this.#provider = provider;
    this.#otherTabs = new BroadcastChannel(store.name);
    const catchUp = () => void this.load().catch(reportError);
    this.#otherTabs.onmessage = catchUp;
    // A page that was frozen, or kept for the back button, has heard nothing.
    document.addEventListener("visibilitychange", () => document.hidden || catchUp());
  }

  /** Reads what is stored, and tells this tab's listeners if the user is not the same. */
  async load(): Promise<Tokens | undefined> {
    const { tokens } = await this.#store.read();
    const user = tokens?.user ?? null;
    if (JSON.stringify(user) !== JSON.stringify(this.user)) {
      this.user = user;
      for (const listener of [...this.listeners]) {
        try {
          listener(user);
        } catch (error) {
          reportError(error);
        }
      }
    }
    return tokens;
  }

  /** Tells every tab that the store has changed. */
  announce(): Promise<Tokens | undefined> {
    this.#otherTabs.postMessage(null);
    return this.load();
  }

  /** Tokens that are good for now, or undefined if nobody is signed in. */
  async current(): Promise<Tokens | undefined> {
    const tokens = await this.load();
    if (!tokens || Date.now() < tokens.refreshAt) return tokens;
    const isStillGood = () => Date.now() < tokens.expiresAt;
    if (!tokens.refreshToken && isStillGood()) return tokens;
    try {
      return await this.replace(tokens);
    } catch (error) {
      // Another tab may have signed out, or have had more luck.
      const latest = await this.load();
      if (!latest || Date.now() < latest.expiresAt) return latest;
      throw error;
    }
  }

  /** Gives what follows `stale`, and asks Keyward only if no other tab has done so. */
  replace({ accessToken: stale }: Tokens): Promise<Tokens | undefined> {
    const refresh =
      this.#refreshes.get(stale) ??
      this.#inTurn(() => this.#refresh(stale)).finally(() => this.#refreshes.delete(stale));
    this.#refreshes.set(stale, refresh);
    return refresh;
  }

  async #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return await navigator.locks.request(this.#store.name, work);
  }

  async #refresh(stale: string): Promise<Tokens | undefined> {
    const tokens = await this.load();
    if (tokens?.accessToken !== stale) return tokens;
    const { refreshToken } = tokens;
    const fresh = refreshToken ? await this.#provider.refresh(refreshToken) : undefined;
    await this.#store.change((kept) => {
      // Signing in or out waits for no lock, and what it did meanwhile stands.
      if (kept.tokens?.accessToken === stale) kept.tokens = fresh;
    });
    return this.announce();
  }
}

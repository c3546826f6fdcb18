// The way back from the hosted pages.

import { KeywardError } from "../errors.js";
import type { Attempt, Provider } from "./provider.js";
import type { Store } from "./store.js";

const ATTEMPT_LIFETIME_MS = 3600_000;
const MAX_ATTEMPTS = 20;
const ANSWER_FIELDS = ["code", "state", "iss", "error", "error_description"];

function isCurrent({ begunAt }: Attempt): boolean {
  return Date.now() - begunAt < ATTEMPT_LIFETIME_MS;
}

export function remember(store: Store, attempt: Attempt): Promise<void> {
  return store.change((kept) => {
    kept.attempts = [...kept.attempts.filter(isCurrent), attempt].slice(-MAX_ATTEMPTS);
  });
}

/** Takes Keyward's answer out of the address, if this page is one, so that no reload repeats it. */
export function takeAnswer(redirectUri: string): URLSearchParams | undefined {
  const here = new URL(location.href);
  const answer = new URLSearchParams(here.search);
  const isAnswer = answer.has("state") && (answer.has("code") || answer.has("error"));
  if (!isAnswer || here.pathname !== new URL(redirectUri).pathname) return undefined;
  for (const name of ANSWER_FIELDS) here.searchParams.delete(name);
  history.replaceState(history.state, "", here);
  return answer;
}

/** Stores the tokens that the answer buys, and gives the URL where the user was. */
export async function finishSignIn(
  answer: URLSearchParams,
  store: Store,
  provider: Provider,
): Promise<string> {
  const attempt = await store.change((kept) => {
    const found = kept.attempts.find(({ state }) => state === answer.get("state"));
    kept.attempts = kept.attempts.filter((other) => other !== found);
    return found;
  });
  if (!attempt || !isCurrent(attempt)) {
    const message = "This sign-in was begun in another browser, or too long ago. Sign in again.";
    throw new KeywardError(400, "invalid_state", message);
  }
  const tokens = await provider.redeem(answer, attempt).catch(async (error: KeywardError) => {
    // Someone else signed in during a step-up, which ended the session. A newer one stands.
    if (error.code === "login_required") {
      await store.change((kept) => {
        if (kept.tokens?.user.sid === attempt.replaces) kept.tokens = undefined;
      });
    }
    throw error;
  });
  await store.change((kept) => {
    kept.tokens = tokens;
  });
  return attempt.returnTo;
}

/** If another page has to load, this never resolves, so that this one does not start in vain. */
export async function goBackTo(returnTo: string): Promise<void> {
  const { pathname, search } = new URL(returnTo);
  if (pathname === location.pathname && search === location.search) {
    return history.replaceState(history.state, "", returnTo);
  }
  location.replace(returnTo);
  await new Promise(() => {});
}

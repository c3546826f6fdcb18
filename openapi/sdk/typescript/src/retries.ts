import { refusal, retryAfterOf } from "./errors.js";

export interface RetryOptions {
  /** How often a request is repeated, where that is safe. The default is 0. */
  retries?: number;
  /** The longest wait before a repeat, in seconds. A longer `Retry-After` throws. The default is 30. */
  maxRetryWait?: number;
}

const PASSING_STATUSES = [429, 502, 503, 504];
const FIRST_WAIT_SECONDS = 0.5;
const LONGEST_BACKOFF_SECONDS = 8;
/** A timer that is set for longer fires at once. */
const LONGEST_TIMER_SECONDS = 2_147_483;

interface SystemError {
  code?: string;
  syscall?: string;
  /** One for each address that was tried. */
  errors?: SystemError[];
}

/** Only Node.js tells. Elsewhere, every failure counts as one that may have been heard. */
function neverConnected(cause: SystemError | undefined): boolean {
  if (cause?.errors?.length) return cause.errors.every(neverConnected);
  const { code, syscall } = cause ?? {};
  return syscall === "connect" || syscall === "getaddrinfo" || code === "UND_ERR_CONNECT_TIMEOUT";
}

interface Reply {
  response: Response;
  /** Of a refusal or of JSON. A download is left to stream. */
  text?: string;
}

function mayRepeat(isRead: boolean, { response, text = "" }: Reply): boolean {
  if (isRead) return PASSING_STATUSES.includes(response.status);
  if (response.status !== 429) return false;
  // A proxy's 429 does not promise that nothing was done.
  try {
    return refusal(JSON.parse(text), response).code === "rate_limit_exceeded";
  } catch {
    return false;
  }
}

function backoff(attempt: number, longest: number): number {
  const ceiling = Math.min(FIRST_WAIT_SECONDS * 2 ** attempt, LONGEST_BACKOFF_SECONDS, longest);
  return ceiling * (0.5 + Math.random() / 2);
}

function sleep(seconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = () => {
      clearTimeout(timer);
      reject(signal.reason);
    };
    const timer = setTimeout(() => {
      signal.removeEventListener("abort", abort);
      resolve();
    }, seconds * 1000);
    signal.addEventListener("abort", abort, { once: true });
  });
}

/** A reply that breaks off must fail here, where it can still be asked for again. */
async function received(response: Response): Promise<Reply> {
  const isJson = response.headers.get("Content-Type")?.startsWith("application/json");
  if (!response.body || (response.ok && !isJson)) return { response };
  const text = await response.text();
  return { response: new Response(text, response), text };
}

/** A `fetch` that repeats only what cannot happen twice by it. Undefined if nothing is repeated. */
export function retryingFetch(options: RetryOptions): typeof fetch | undefined {
  const { retries = 0, maxRetryWait = 30 } = options;
  if (!Number.isInteger(retries) || retries < 0) {
    throw new TypeError("retries must be a whole number, 0 or more");
  }
  if (!(maxRetryWait >= 0)) throw new TypeError("maxRetryWait must be 0 or more seconds");
  if (retries === 0) return undefined;
  const longest = Math.min(maxRetryWait, LONGEST_TIMER_SECONDS);

  return async (input, init) => {
    const request = input instanceof Request && !init ? input : new Request(input, init);
    const { method, signal } = request;
    const isRead = method === "GET";
    // A stream could be sent only once.
    const body = request.body ? await request.arrayBuffer() : undefined;
    const send = () => fetch(request, { body, signal });
    for (let attempt = 0; attempt < retries; attempt++) {
      let wait = backoff(attempt, longest);
      try {
        const reply = await received(await send());
        wait = retryAfterOf(reply.response) ?? wait;
        if (wait > longest || !mayRepeat(isRead, reply)) return reply.response;
      } catch (error) {
        if (!isRead && !neverConnected((error as Error).cause as SystemError)) throw error;
      }
      await sleep(wait, signal);
    }
    return send();
  };
}

import type { ErrorDetails, ErrorResponse } from "./generated/types.gen.js";

/** A refusal. Branch on `code`; the wording of `message` may change. */
export class KeywardError extends Error {
  override readonly name = "KeywardError";

  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly details: ErrorDetails = {},
    readonly requestId?: string,
    /** How many seconds to wait before trying again, if the answer said so. */
    readonly retryAfter?: number,
  ) {
    super(message);
  }
}

/** `Retry-After` in seconds from now. The header holds either those or a date. */
export function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get("Retry-After") ?? "";
  if (/^\d+$/.test(value)) return Number(value);
  // HTTP's dates start with a weekday and are in GMT, which the oldest form does not say.
  const date = /^[A-Z]/.test(value) ? Date.parse(`${value.replace(/ GMT$/, "")} GMT`) : Number.NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, Math.ceil((date - Date.now()) / 1000));
}

export function refusal(body: unknown, response: Response): KeywardError {
  const { error, meta } = (body ?? {}) as Partial<ErrorResponse>;
  const { status } = response;
  const wait = retryAfterOf(response);
  if (error?.code) {
    const { code, message, details } = error;
    return new KeywardError(status, code, message, details, meta?.request_id, wait);
  }
  const message = `Got a ${status} that is not Keyward's`;
  return new KeywardError(status, "unexpected_response", message, {}, undefined, wait);
}

/** Keyward gave no usable answer, which says nothing about the user or their token. */
export function unavailable(cause: unknown): KeywardError {
  const error = new KeywardError(503, "unavailable", "The sign-in service is not available");
  error.cause = cause;
  return error;
}

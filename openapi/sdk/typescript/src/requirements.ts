import { KeywardError } from "./errors.js";
import type { Claims } from "./tokens.js";

const SECOND_FACTORS = ["otp", "hwk", "backup_code", "email", "sms"];

/** What a token must be, beyond valid. */
export interface Requirements {
  /**
   * An OAuth client's id, or a resource's URI. With it, only access tokens that the OAuth provider
   * issued for that pass; without it, only the application's own.
   */
  audience?: string;
  /** A permission that one of the user's roles must have. */
  permission?: string;
  /** The user must have passed two factors within this many seconds. */
  mfaWithin?: number;
}

/** A value from an empty setting must not quietly change who gets in. */
export function checkRequirements({ audience, permission, mfaWithin }: Requirements): void {
  for (const [name, value] of Object.entries({ audience, permission })) {
    if (value !== undefined && (typeof value !== "string" || value === "")) {
      throw new TypeError(`${name} must be a string that is not empty`);
    }
  }
  if (mfaWithin !== undefined && !(typeof mfaWithin === "number" && mfaWithin > 0)) {
    throw new TypeError("mfaWithin must be more than 0 seconds");
  }
}

function hasRecentMfa({ amr, auth_time }: Claims, seconds: number): boolean {
  // A remembered device is no sign that the person is there. It stays in `amr` for good, and a
  // step-up adds its factor after it. An `email` or `sms` before it was the first factor.
  const device = amr.indexOf("device");
  if (device >= 0 && !amr.slice(device).some((name) => SECOND_FACTORS.includes(name))) return false;
  return amr.includes("mfa") && Date.now() / 1000 - auth_time <= seconds;
}

/** The permission comes first, so that nobody is asked for a factor in vain. */
export function enforce(claims: Claims, { permission, mfaWithin }: Requirements): void {
  if (permission !== undefined && !claims.permissions?.includes(permission)) {
    throw new KeywardError(403, "forbidden", `This needs the permission ${permission}`);
  }
  if (mfaWithin !== undefined && !hasRecentMfa(claims, mfaWithin)) {
    throw new KeywardError(403, "step_up_required", "This needs a recent second factor");
  }
}

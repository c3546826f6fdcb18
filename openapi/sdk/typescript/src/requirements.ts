import { KeywardError } from "./errors.js";
import type { Claims } from "./tokens.js";

/** What a token must be, beyond valid. */
export interface Requirements {
  /**
   * An OAuth client's id, or a resource's URI. With it, only access tokens that the OAuth provider
   * issued for that pass; without it, only the application's own.
   */
  audience?: string;
  /** A permission that one of the user's roles must have. */
  permission?: string;
  /** The user must have passed a second factor within this many seconds. */
  mfaWithin?: number;
}

/** A misspelt name, or a value from a missing setting, must not quietly change who gets in. */
export function checkRequirements(requirements: Requirements): void {
  for (const [name, value] of Object.entries(requirements)) {
    if (name === "audience" || name === "permission") {
      if (typeof value !== "string" || value === "") {
        throw new TypeError(`${name} must be a string that is not empty`);
      }
    } else if (name === "mfaWithin") {
      if (!(typeof value === "number" && value > 0)) {
        throw new TypeError("mfaWithin must be more than 0 seconds");
      }
    } else {
      throw new TypeError(`There is no option ${name}`);
    }
  }
}

function hasRecentMfa({ mfa_time }: Claims, seconds: number): boolean {
  return mfa_time !== undefined && Date.now() / 1000 - mfa_time <= seconds;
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

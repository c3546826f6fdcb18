export { Keyward, type KeywardOptions } from "./client.js";
export { KeywardError } from "./errors.js";
export type * from "./generated/types.gen.js";
export { claimsOf, expressGuard, fetchGuard, type GuardOptions } from "./guards.js";
export type { ItemOf, PagedOperation } from "./paging.js";
export type { Requirements } from "./requirements.js";
export type { Claims } from "./tokens.js";
export { verifyWebhook, type WebhookEvent } from "./webhooks.js";

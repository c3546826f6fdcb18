// Passkeys in a browser. Your backend fetches the options and passes the answer on.
//
// Fields are converted by hand: older browsers lack the JSON methods, and a password manager's
// credential inherits ones that throw.

import type { PasskeyOptions, PasskeyProof } from "./generated/types.gen.js";

type Json = Record<string, unknown>;

/** Passed on to the browser. `mediation: "conditional"` is autofill, or creation without a prompt. */
export interface CeremonyOptions {
  mediation?: CredentialMediationRequirement;
  signal?: AbortSignal;
}

const BINARY_FIELDS = [
  "clientDataJSON",
  "attestationObject",
  "authenticatorData",
  "signature",
  "userHandle",
];

function decode(text: unknown): Uint8Array {
  const binary = atob(String(text).replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function encode(bytes: ArrayBuffer): string {
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function withBytes<T>(options: Json): T {
  const publicKey: Json = { ...options, challenge: decode(options.challenge) };
  const withId = (thing: Json): Json => ({ ...thing, id: decode(thing.id) });
  if (options.user) publicKey.user = withId(options.user as Json);
  for (const name of ["allowCredentials", "excludeCredentials"]) {
    const list = options[name];
    if (Array.isArray(list)) publicKey[name] = list.map(withId);
  }
  return publicKey as T;
}

function ifPossible<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function answer({ challenge_id }: PasskeyOptions, given: Credential | null): PasskeyProof {
  if (!given) throw new Error("No passkey was used");
  const credential = given as PublicKeyCredential;
  const attestation = credential.response as AuthenticatorAttestationResponse;
  const response: Json = { transports: ifPossible(() => attestation.getTransports()) };
  for (const name of BINARY_FIELDS) {
    const bytes = ifPossible(() => (credential.response as unknown as Json)[name]);
    if (bytes) response[name] = encode(bytes as ArrayBuffer);
  }
  const id = encode(credential.rawId);
  const authenticatorAttachment = ifPossible(() => credential.authenticatorAttachment);
  const clientExtensionResults = ifPossible(() => credential.getClientExtensionResults());
  const type = "public-key";
  return {
    challenge_id,
    response: { id, rawId: id, type, response, authenticatorAttachment, clientExtensionResults },
  };
}

export function supportsPasskeys(): boolean {
  return Boolean(globalThis.PublicKeyCredential && globalThis.navigator?.credentials);
}

/** Takes the `data` of `getPasskeyRegistrationOptions`; gives the body for `registerPasskey`. */
export async function createPasskey(
  ceremony: PasskeyOptions,
  options: CeremonyOptions = {},
): Promise<PasskeyProof & { conditional?: boolean }> {
  const publicKey = withBytes<PublicKeyCredentialCreationOptions>(ceremony.options);
  const proof = answer(ceremony, await navigator.credentials.create({ ...options, publicKey }));
  return options.mediation === "conditional" ? { ...proof, conditional: true } : proof;
}

/** Takes the `data` of `getPasskeyAuthenticationOptions`; gives the body for `verifyPasskey`. */
export async function getPasskey(
  ceremony: PasskeyOptions,
  options: CeremonyOptions = {},
): Promise<PasskeyProof> {
  const publicKey = withBytes<PublicKeyCredentialRequestOptions>(ceremony.options);
  return answer(ceremony, await navigator.credentials.get({ ...options, publicKey }));
}

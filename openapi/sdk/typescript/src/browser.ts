// Passkeys in a browser. Your backend fetches the options and passes the answer on.

import type { PasskeyOptions, PasskeyProof } from "./generated/types.gen.js";

function answer({ challenge_id }: PasskeyOptions, credential: Credential | null): PasskeyProof {
  if (!(credential instanceof PublicKeyCredential)) throw new Error("No passkey was used");
  return { challenge_id, response: { ...credential.toJSON() } };
}

export function supportsPasskeys(): boolean {
  return typeof globalThis.PublicKeyCredential?.parseCreationOptionsFromJSON === "function";
}

/** Takes the `data` of `getPasskeyRegistrationOptions`; gives the body for `registerPasskey`. */
export async function createPasskey(ceremony: PasskeyOptions): Promise<PasskeyProof> {
  const options = ceremony.options as unknown as PublicKeyCredentialCreationOptionsJSON;
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options);
  return answer(ceremony, await navigator.credentials.create({ publicKey }));
}

/** Takes the `data` of `getPasskeyAuthenticationOptions`; gives the body for `verifyPasskey`. */
export async function getPasskey(ceremony: PasskeyOptions): Promise<PasskeyProof> {
  const options = ceremony.options as unknown as PublicKeyCredentialRequestOptionsJSON;
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options);
  return answer(ceremony, await navigator.credentials.get({ publicKey }));
}

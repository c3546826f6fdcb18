import { createPasskey, getPasskey } from "keyward/browser";
import type { Actions } from "./actions.js";

async function call<Name extends keyof Actions>(
  name: Name,
  input?: Parameters<Actions[Name]>[1],
): Promise<Awaited<ReturnType<Actions[Name]>>> {
  const response = await fetch(`/api/${name}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(input ?? {}),
  });
  const body = await response.json();
  if (!response.ok) throw new Error(body.message);
  return body;
}

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function show(step: string, backupCodes: string[] = []): void {
  for (const form of document.forms) {
    form.hidden = form.id !== step;
    form.reset();
  }
  element("backup").hidden = backupCodes.length === 0;
  element("backup-codes").textContent = backupCodes.join("\n");
}

async function showAccount(backupCodes?: string[]): Promise<void> {
  const { email, methods, remaining_backup_codes } = await call("account");
  element("who").textContent = `Signed in as ${email}`;
  element("factors").textContent = methods.length
    ? `Second factors: ${methods.join(", ")}. Backup codes left: ${remaining_backup_codes}.`
    : "You have no second factor yet.";
  show("account", backupCodes);
}

async function proceed({ methods }: { methods?: string[] }): Promise<void> {
  return methods ? show("second-step") : showAccount();
}

async function usePasskey(alone: boolean): Promise<void> {
  const answer = await getPasskey(await call("askForPasskey", { alone }));
  await proceed(await call("answerPasskey", answer));
}

type Fields = { email: string; password: string; code: string };

const buttons: Record<string, (fields: Fields) => Promise<void>> = {
  signUp: (fields) => call("signUp", fields).then(proceed),
  signIn: (fields) => call("signIn", fields).then(proceed),
  totp: (fields) => call("answerTotp", fields).then(proceed),
  backupCode: (fields) => call("answerBackupCode", fields).then(proceed),
  passkey: () => usePasskey(false),
  passkeyAlone: () => usePasskey(true),
  confirmTotp: (fields) => call("confirmTotp", fields).then(() => showAccount()),
  signOut: () => call("signOut").then(() => show("start")),
  async startTotp() {
    const { qr_code, secret, backup_codes } = await call("startTotp");
    element("qr-code").setAttribute("src", qr_code);
    element("secret").textContent = secret;
    show("enroll", backup_codes);
  },
  async addPasskey() {
    const answer = await createPasskey(await call("startPasskey"));
    await showAccount((await call("addPasskey", answer)).backup_codes);
  },
};

document.addEventListener("submit", (event: SubmitEvent) => {
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(event.target as HTMLFormElement)) as Fields;
  element("problem").textContent = "";
  buttons[(event.submitter as HTMLButtonElement).value](fields).catch((error: Error) => {
    element("problem").textContent = error.message;
  });
});

showAccount().catch(() => show("start"));

import { openSession } from "keyward/session";

const session = await openSession(await (await fetch("/settings.json")).json());
const element = (id: string) => document.getElementById(id) as HTMLElement;

function show(): void {
  element("signed-out").hidden = Boolean(session.user);
  element("signed-in").hidden = !session.user;
  element("who").textContent = session.user?.preferred_username ?? "";
  element("answer").textContent = "";
}

async function callApi(): Promise<string> {
  const body = await (await session.fetch("/api/hello")).json();
  return body.message ?? body.error.message;
}

element("sign-in").onclick = () => session.signIn();
element("sign-out").onclick = () => session.signOut();
element("call").onclick = async () => {
  element("answer").textContent = await callApi().catch((error: Error) => error.message);
};
element("account").setAttribute("href", session.accountUrl());
element("problem").textContent = session.error?.message ?? "";
session.onChange(show);
show();

// Every page works without this script, except for passkeys and the strength of a password.

const all = (selector) => document.querySelectorAll(selector);

// A passkey's fields are converted by hand: older browsers lack the JSON methods, and a password
// manager's credential inherits ones that throw.

function decode(text) {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function encode(bytes) {
  const base64 = btoa(String.fromCharCode(...new Uint8Array(bytes)));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function withBytes(options) {
  const publicKey = { ...options, challenge: decode(options.challenge) };
  const withId = (thing) => ({ ...thing, id: decode(thing.id) });
  if (options.user) publicKey.user = withId(options.user);
  for (const list of ["allowCredentials", "excludeCredentials"]) {
    if (options[list]) publicKey[list] = options[list].map(withId);
  }
  return publicKey;
}

function ifPossible(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function withText(credential) {
  const response = { transports: ifPossible(() => credential.response.getTransports()) };
  const binary = "clientDataJSON attestationObject authenticatorData signature userHandle";
  for (const name of binary.split(" ")) {
    const bytes = ifPossible(() => credential.response[name]);
    if (bytes) response[name] = encode(bytes);
  }
  const clientExtensionResults = ifPossible(() => credential.getClientExtensionResults());
  const id = encode(credential.rawId);
  return { id, rawId: id, type: "public-key", response, clientExtensionResults };
}

function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function submit(form, fields) {
  for (const [name, value] of Object.entries(fields)) {
    append(form, "input", { type: "hidden", name, value }).dataset.added = "";
  }
  form.submit();
}

// A reason that is fit to show.
class Refusal extends Error {}

// An answer that is a redirect means that another page comes first.
async function ask(form, action, fields = []) {
  const body = new URLSearchParams({ action });
  for (const name of ["form_token", ...fields]) body.set(name, form.elements[name]?.value ?? "");
  const headers = { "accept-language": document.documentElement.lang };
  const response = await fetch(form.getAttribute("action"), { method: "POST", headers, body });
  if (response.redirected) return { detour: response.url };
  return response.json().catch(() => ({ detour: form.getAttribute("action") }));
}

async function usePasskey(form, request) {
  if (!window.PublicKeyCredential) throw new Refusal(form.dataset.unsupported);
  const { id, options, problem, detour } = await ask(form, "passkey_options");
  if (detour && !request.mediation) return location.assign(detour);
  if (!options) throw new Refusal(problem);
  const publicKey = withBytes(options);
  const credential = await navigator.credentials[form.dataset.passkey]({ publicKey, ...request });
  submit(form, { ceremony: id, credential: JSON.stringify(withText(credential)) });
}

// A browser runs one ceremony at a time, so the one that waits in the field gives way to a button.
let autofill = new AbortController();

async function offerInField() {
  const form = document.querySelector("[data-autofill] form");
  if (!form || !(await window.PublicKeyCredential?.isConditionalMediationAvailable?.())) return;
  autofill = new AbortController();
  await usePasskey(form, { mediation: "conditional", signal: autofill.signal }).catch(() => {});
}

async function pressPasskey(form) {
  autofill.abort();
  try {
    await usePasskey(form, {});
  } catch (error) {
    const { cancelled, duplicate, unsupported } = form.dataset;
    const known = { InvalidStateError: duplicate, SecurityError: unsupported }[error.name];
    const textContent = error instanceof Refusal ? error.message : (known ?? cancelled);
    append(form, "p", { className: "notice bad", role: "alert", textContent }).dataset.added = "";
    form.ariaBusy = null;
    offerInField();
  }
}

async function solve({ puzzle, rounds, bits }) {
  const bytes = (text) => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey("raw", bytes(puzzle), "PBKDF2", false, ["deriveBits"]);
  for (let nonce = 0; ; nonce++) {
    const recipe = { name: "PBKDF2", hash: "SHA-256", salt: bytes(nonce), iterations: rounds };
    const hash = new DataView(await crypto.subtle.deriveBits(recipe, key, 32));
    if (Math.clz32(hash.getUint32(0)) >= bits) return { puzzle, nonce };
  }
}

// Without a solution the form is sent as it is, and the server says how long to wait.
async function sendMail(form, button) {
  const pressed = button?.name ? { [button.name]: button.value } : {};
  const work = await ask(form, "puzzle").catch(() => ({}));
  if (!work.puzzle || !crypto.subtle) return submit(form, pressed);
  const textContent = form.dataset.checking;
  append(form, "p", { className: "notice", role: "status", textContent }).dataset.added = "";
  submit(form, { ...pressed, ...(await solve(work)) });
}

function tidy(form) {
  form.ariaBusy = null;
  for (const added of form.querySelectorAll("[data-added]")) added.remove();
}

for (const form of document.forms) {
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    // A double click would spend a code twice, and show only the second answer.
    if (form.ariaBusy || event.timeStamp - sentAt < 1500) return event.preventDefault();
    tidy(form);
    const sendsMail = form.dataset.checking && !event.submitter?.hasAttribute("data-no-mail");
    if (!form.dataset.passkey && !sendsMail) {
      sentAt = event.timeStamp;
      return;
    }
    event.preventDefault();
    form.ariaBusy = "true";
    if (sendsMail) sendMail(form, event.submitter);
    else pressPasskey(form);
  });
  addEventListener("pageshow", (event) => event.persisted && tidy(form));
}

document.querySelector("[data-sends-itself]")?.submit();

if (window.PublicKeyCredential) {
  for (const part of all("[data-if-passkeys]")) part.hidden = false;
  offerInField();
  PublicKeyCredential.isUserVerifyingPlatformAuthenticatorAvailable?.().then((can) => {
    for (const field of all("[name=can_make_passkey]")) field.value = can ? "1" : "";
  });
}

// Swaps a button's words for those in one of its attributes.
function swapWords(button, name) {
  const other = button.dataset[name];
  button.dataset[name] = button.textContent;
  button.textContent = other;
}

function enable(selector, onClick) {
  for (const button of all(selector)) {
    button.hidden = false;
    button.addEventListener("click", () => onClick(button));
  }
}

enable("[data-reveal]", (button) => {
  const field = button.previousElementSibling;
  field.type = field.type === "password" ? "text" : "password";
  field.spellcheck = false;
  swapWords(button, "reveal");
});

for (const meter of all("[data-strength]")) {
  const form = meter.closest("form");
  const field = form.elements.new_password;
  async function judge() {
    const judged = field.value;
    const answer = judged && ask(form, "strength", ["new_password", "email", "name"]);
    const { score, words } = await Promise.resolve(answer).catch(() => ({}));
    if (field.value !== judged) return;
    meter.hidden = !words;
    meter.dataset.strength = score;
    meter.lastElementChild.textContent = words;
  }
  let waiting;
  field.addEventListener("input", () => {
    clearTimeout(waiting);
    waiting = setTimeout(judge, 350);
  });
}

// An address that was typed goes along to the next page, without being put in its URL.
const address = document.getElementById("email");
ifPossible(() => {
  if (address) address.value ||= sessionStorage.getItem("address") ?? "";
  sessionStorage.removeItem("address");
});
document.querySelector("[data-takes-address]")?.addEventListener("click", () => {
  if (address.value.includes("@")) sessionStorage.setItem("address", address.value);
});

enable("[data-print]", () => print());

// The clipboard is closed to pages on plain HTTP.
if (navigator.clipboard) {
  enable("[data-copy]", async (button) => {
    const codes = Array.from(all(".codes li"), (item) => item.textContent);
    await navigator.clipboard.writeText(codes.join("\n"));
    button.textContent = button.dataset.copy;
  });
}

const language = document.documentElement.lang;
const region = navigator.languages.find((tag) => tag.startsWith(language)) ?? language;
const localTime = new Intl.DateTimeFormat(region, { dateStyle: "medium", timeStyle: "short" });
for (const time of all("time")) time.textContent = localTime.format(new Date(time.dateTime));

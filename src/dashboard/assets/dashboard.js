// Every page works without this script, except for passkeys and the copy buttons.

const localTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
for (const time of document.querySelectorAll("time")) {
  time.title = time.textContent;
  time.textContent = localTime.format(new Date(time.dateTime));
}

for (const button of document.querySelectorAll("[data-copy]")) {
  button.addEventListener("click", async () => {
    const source = button.previousElementSibling;
    getSelection().selectAllChildren(source);
    // The clipboard is closed to pages on plain HTTP; the selection is then ready for Ctrl+C.
    if (!navigator.clipboard) return;
    await navigator.clipboard.writeText(source.textContent);
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
}

if (!("commandForElement" in HTMLButtonElement.prototype)) {
  for (const button of document.querySelectorAll("[commandfor]")) {
    const dialog = document.getElementById(button.getAttribute("commandfor"));
    button.addEventListener("click", () => (dialog.open ? dialog.close() : dialog.showModal()));
  }
}

// A double click would throw away the first answer, which may be the one that shows a secret.
for (const form of document.querySelectorAll("form[method=post]:not([data-passkey])")) {
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.timeStamp - sentAt < 2000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

async function usePasskey(form) {
  const body = new URLSearchParams(new FormData(form));
  body.set("action", "passkey_options");
  const response = await fetch(form.getAttribute("action"), { method: "POST", body });
  const { id, options, problem } = await response.json();
  if (problem) throw new Error(problem);

  const credential = await (form.dataset.passkey === "create"
    ? navigator.credentials.create({
        publicKey: PublicKeyCredential.parseCreationOptionsFromJSON(options),
      })
    : navigator.credentials.get({
        publicKey: PublicKeyCredential.parseRequestOptionsFromJSON(options),
      }));
  const fields = { action: "passkey", ceremony: id, credential: JSON.stringify(credential) };
  for (const [name, value] of Object.entries(fields))
    append(form, "input", { type: "hidden", name, value });
  form.submit();
}

for (const form of document.querySelectorAll("[data-passkey]")) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.querySelector(".problem")?.remove();
    usePasskey(form).catch((error) => {
      const textContent = error.name === "NotAllowedError" ? "No passkey was used." : error.message;
      append(form, "p", { className: "hint problem", role: "alert", textContent });
    });
  });
}

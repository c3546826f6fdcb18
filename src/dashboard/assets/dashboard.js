// Every page works without this script, except for the copy buttons and the live previews.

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

for (const mirror of document.querySelectorAll("[data-mirrors]")) {
  const field = document.getElementById(mirror.dataset.mirrors);
  field.addEventListener("input", () => (mirror.textContent = field.value.trim().toLowerCase()));
}

// A double click would throw away the first answer, which may be the one that shows a secret.
for (const form of document.querySelectorAll("form[method=post]")) {
  let sentAt = -Infinity;
  form.addEventListener("submit", (event) => {
    if (event.submitter?.formTarget) return;
    if (event.timeStamp - sentAt < 2000) event.preventDefault();
    else sentAt = event.timeStamp;
  });
}

// The server works out the readable shades, so the previews load again for each colour.
const previews = document.querySelectorAll("iframe.preview:not(.mail)");
let chosenLogo;

function showLogo(frame) {
  const brand = frame.contentDocument?.querySelector(".brand");
  if (!brand || !chosenLogo) return;
  brand.querySelector("img")?.remove();
  brand.prepend(Object.assign(new Image(), { src: chosenLogo, alt: "" }));
}

function showColor(color) {
  for (const frame of previews) {
    const url = new URL(frame.src);
    url.searchParams.set("color", color);
    frame.contentWindow.location.replace(url);
  }
}

if (previews.length) {
  let waiting;
  for (const frame of previews) frame.addEventListener("load", () => showLogo(frame));
  document.getElementById("brand_color").addEventListener("input", ({ target }) => {
    clearTimeout(waiting);
    waiting = setTimeout(() => showColor(target.value), 120);
  });
  document.getElementById("image").addEventListener("change", ({ target }) => {
    if (!target.files.length) return;
    const reader = new FileReader();
    reader.addEventListener("load", () => {
      chosenLogo = reader.result;
      previews.forEach(showLogo);
    });
    reader.readAsDataURL(target.files[0]);
  });
}

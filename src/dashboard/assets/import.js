// Keeps the chosen files in the form from the preview to the import, and shows how far each has come.

const importForm = document.getElementById("import");
const progressCard = document.getElementById("progress");
const result = document.getElementById("result");

function showProgress(words, percent) {
  const bar = progressCard.querySelector("progress");
  progressCard.querySelector("span").textContent = words;
  if (Number.isFinite(percent)) bar.value = percent;
  else bar.removeAttribute("value");
}

// What was chosen in the last preview stays, so that it can be corrected.
function showProblem(words) {
  const notice = Object.assign(document.createElement("p"), { className: "notice bad" });
  notice.role = "alert";
  notice.textContent = words;
  result.prepend(notice);
  result.querySelector("[data-imports]")?.setAttribute("disabled", "");
}

function showAnswer(text) {
  const [before, last] = text.match(/^(?:\{"percent.*\n)*(\{"(?:html|problem)".*)\n/) ?? [];
  if (!last) return showProblem("No answer came. Reload the page, and look at the list of users.");
  const { html, problem } = JSON.parse(last);
  if (problem) return showProblem(problem);
  result.innerHTML = html;
  const link = result.querySelector("a[download]");
  const report = new Blob([text.slice(before.length)], { type: "text/csv" });
  if (link) Object.assign(link, { href: URL.createObjectURL(report), hidden: false });
  result.firstElementChild.focus();
}

importForm.addEventListener("submit", (event) => {
  event.preventDefault();
  const body = new FormData(importForm, event.submitter);
  body.set("action", "import_with_news");
  const doing = body.has("dry_run") ? "Trying it out" : "Importing";
  const request = new XMLHttpRequest();
  request.upload.onprogress = ({ loaded, total }) =>
    showProgress("Sending the files", (100 * loaded) / total);
  request.onprogress = () => {
    const percent = request.responseText.slice(-40).match(/(\d+)\}\n$/)?.[1];
    showProgress(percent ? doing : "Checking the files", Number(percent));
  };
  request.onloadend = () => {
    progressCard.hidden = true;
    for (const part of parts) part.inert = false;
    showAnswer(request.responseText);
  };
  const parts = [importForm.firstElementChild, result];
  for (const part of parts) part.inert = true;
  result.querySelector(":scope > [role=alert]")?.remove();
  showProgress("Sending the files");
  progressCard.hidden = false;
  progressCard.scrollIntoView({ block: "nearest" });
  request.open("POST", importForm.getAttribute("action"));
  request.send(body);
});

// Only what was previewed can be imported.
importForm.addEventListener("change", ({ target }) => {
  if (target.type === "file") result.replaceChildren();
  result.querySelector("[data-imports]")?.setAttribute("disabled", "");
});

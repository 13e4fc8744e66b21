// The self-check page: the draft, the check and the download.

import { withDrawingOf } from "./boxes.js";
import { Part, element, filled } from "./grid.js";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const form = byId("work"), key = `lp-grader:${data.draft}`;
const MARKS = ["error", "carried", "review"];

function loadDraft() {
  try {
    return JSON.parse(localStorage.getItem(key)) ?? {};
  } catch {
    return {};
  }
}

function saveDraft() {
  try {
    const draft = { mode: form.mode.value, text: byId("pasted").value, parts: parts.map((part) => part.values) };
    localStorage.setItem(key, JSON.stringify(draft));
  } catch {
    byId("status").textContent = data.words["no-storage"];
  }
}

function showMode() {
  for (const mode of ["grid", "text", "file"]) byId(mode).hidden = form.mode.value !== mode;
  byId("download").hidden = form.mode.value === "file";
}

function transcribed() {
  const texts = parts.map((part) => part.transcript);
  const drawingBefore = (text) => texts.find((own) => own.part === "graphical" && own.problem === text.problem - 1);
  return texts.map((text, k) => (parts[k].sharesDrawing ? withDrawingOf(drawingBefore(text), text) : text));
}

// What is checked and what is downloaded are the same file, so “grade” marks it alike.
function typedWork() {
  if (form.mode.value === "text") {
    const pasted = byId("pasted").value, text = [...data.opening, "", pasted, ""].join("\n");
    return pasted.trim() ? [new File(["\ufeff", text], `${data.file}.txt`, { type: "text/plain" })] : [];
  }
  if (!parts.some((part) => part.forms.some((own) => own.isWorked))) return [];
  const transcript = JSON.stringify({ transcript: 1, ...data.seat, parts: transcribed() });
  return [new File([transcript, "\n"], `${data.file}.json`, { type: "application/json" })];
}

function unmark(input) {
  input.parentElement.classList.remove(...MARKS);
  for (const name of ["aria-invalid", "title"]) input.removeAttribute(name);
}

function showMarks(marks) {
  byId("grid").querySelectorAll("input, select").forEach(unmark);
  for (const mark of marks) {
    const part = parts.find(({ key }) => key.part === mark.part && key.problem === mark.problem);
    for (const input of part?.inputsAt(mark) ?? []) {
      unmark(input);
      input.parentElement.classList.add(mark.severity);
      input.title = data.words[`mark-${mark.severity}`];
      input.setAttribute("aria-invalid", mark.severity !== "carried");
    }
  }
}

async function answerTo(files, tell) {
  // A static site has no server, and marks the work in the browser.
  if (byId("site")) return (await import("./site.js")).ask("check", files, data.megabytes, tell);
  const body = new FormData();
  for (const file of files) body.append("work", file);
  const response = await fetch(form.action, { method: "POST", body });
  return response.status === 413 ? { error: filled(data.words["too-heavy"], { limit: data.megabytes }) } : response.json();
}

async function check(event) {
  event?.preventDefault();
  const mode = form.mode.value, files = mode === "file" ? byId("files").files : typedWork();
  const status = byId("status"), result = byId("result");
  status.textContent = data.words.checking;
  byId("check").disabled = true;
  try {
    const answer = await answerTo(files, (text) => (status.textContent = text));
    result.hidden = Boolean(answer.error);
    // The marker has escaped all that the student wrote, and the page's policy runs no inline script.
    result.innerHTML = answer.html ?? "";
    status.textContent = answer.error ?? result.querySelector("h2").textContent;
    showMarks((mode === "grid" && answer.marks) || []);
    // A wrong cell in the grid is mended where it stands, with the advice in sight.
    const wrong = byId("grid").querySelector("td.error > *, td.review > *");
    byId("advice").textContent = wrong ? result.querySelector(".box").textContent : "";
    if (wrong) wrong.closest("details").open = true;
    if (!answer.error) (wrong ?? result).focus({ preventScroll: true });
    if (!answer.error) (wrong ?? result).scrollIntoView({ block: wrong ? "center" : "start" });
  } catch {
    status.textContent = data.words.offline;
  } finally {
    byId("check").disabled = false;
  }
}

function download() {
  for (const file of typedWork()) {
    const link = element("a", { href: URL.createObjectURL(file), download: file.name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

const draft = loadDraft();
const parts = data.parts.map((part, k) => new Part(part, data, draft.parts?.[k], saveDraft));
byId("grid").append(...parts.map((part) => part.element));
byId("pasted").value = draft.text ?? "";
form.mode.value = draft.mode ?? "grid";
showMode();

form.addEventListener("submit", check);
form.addEventListener("input", (event) => {
  if (event.target.closest("td")) unmark(event.target);
  showMode();
  saveDraft();
});
byId("download").addEventListener("click", download);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  byId("files").files = event.dataTransfer.files;
  form.mode.value = "file";
  showMode();
  check();
});

// The student's page: the parts, the draft, the check, and the files that come and go.
import { filled } from "./editor-dom.js";
import { Draft, earlierDraft } from "./page-draft.js";
import { download, handInFile, savedTranscript } from "./page-file.js";
import { setUpKeys } from "./page-keys.js";
import { PartView, withoutJump } from "./page-part.js";
import { asJson, ask } from "./page-server.js";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { words } = data;
const PASTED = "text";
const OF_A_DRAWING = ["drawing", "lines", "vertices", "gradient", "level_line"];

// Counts the edits and the checks, so that an answer about older work is known to be stale.
let version = 0;
let readFile;

const tell = (text) => (byId("status").textContent = text);
const keyOf = (part) => `${part.problem ?? 1}:${part.part}`;
const partAt = (key) => parts.find((own) => own.key === key);
const isBegun = (part) => Object.keys(part).some((name) => !["part", "problem"].includes(name));

// A second extreme has only an answer of its own, and is read off the first one's drawing.
function withSharedDrawing(own) {
  const first = own.setup.shares_drawing && partAt(`${own.setup.part.problem - 1}:graphical`).value;
  return first ? { ...own.value, ...Object.fromEntries(OF_A_DRAWING.map((name) => [name, first[name]])) } : own.value;
}

const transcript = () => ({ transcript: 1, ...data.seat, parts: parts.map(withSharedDrawing) });

function showUndo() {
  byId("undo").disabled = !draft.canUndo;
  byId("redo").disabled = !draft.canRedo;
}

function forgetScore(part) {
  version++;
  part?.forget();
  byId("report").hidden = byId("reveal").hidden = true;
  tell(draft.isUnkept ? words["no-storage"] : "");
  showUndo();
}

function edited(part) {
  const box = document.activeElement.matches("input, textarea") ? document.activeElement : undefined;
  if (draft.write({ [part.key]: part.value }, box)) forgetScore(part);
}

// The marker has escaped all that the student wrote, and the page's policy runs no inline script.
function showReport(into, answer) {
  into.innerHTML = answer.html;
  return into.querySelector("h2").textContent;
}

// The student may have typed on while it was checked. A mistake in what they left alone still shows.
function stillHolds(progress, sent) {
  const at = progress.marks[0]?.path.match(/^tableaus\.(\d+)/)?.[1];
  const upTo = (part) => JSON.stringify(part.tableaus?.slice(0, Number(at) + 1));
  return at !== undefined && upTo(sent.parts.find((own) => keyOf(own) === keyOf(progress))) === upTo(partAt(keyOf(progress)).value);
}

async function check() {
  const sent = transcript();
  if (!sent.parts.some(isBegun)) return tell(words["nothing-yet"]);
  const asked = ++version;
  tell(words.checking);
  const answer = await ask("check", [asJson(sent)], data, (text) => asked === version && tell(text));
  const isFresh = asked === version;
  if (answer.error) return isFresh && tell(answer.error);
  withoutJump(() => {
    for (const progress of answer.progress.filter((own) => partAt(keyOf(own)))) {
      if (isFresh || stillHolds(progress, sent)) partAt(keyOf(progress)).show(progress);
    }
    if (!isFresh) return;
    const score = showReport(byId("result"), answer);
    const states = answer.progress.map((own) => own.state);
    const isSoFar = !states.includes("mistake") && states.includes("so-far");
    tell(isSoFar ? words["so-far"] : score);
    byId("report").hidden = false;
    byId("reveal").hidden = !states.includes("mistake");
  });
}

async function workOut({ part, problem }, tableau, row, column) {
  const answer = await ask("work-out", [asJson({ part, problem, tableau, row, column })], data, tell);
  tell(answer.error ?? "");
  return answer.tableau;
}

// Places point into a file that the page does not show, and doubts are now the student's to settle.
const LEFT_OUT = ["place", "costs_place", "other"];
const asTyped = (part) => JSON.parse(JSON.stringify(part, (name, value) => (LEFT_OUT.includes(name) ? undefined : (value ?? undefined))));

function load(found, unsure = []) {
  const given = found.parts.filter((own) => isBegun(own) && partAt(keyOf(own)));
  if (!given.length) return tell(words["nothing-to-load"]);
  const before = parts.map((own) => own.value);
  try {
    for (const part of given) partAt(keyOf(part)).value = asTyped(part);
  } catch {
    parts.forEach((own, k) => (own.value = before[k]));
    return tell(words.damaged);
  }
  draft.write(Object.fromEntries(parts.map((own) => [own.key, own.value])));
  forgetScore();
  for (const part of parts) part.doubts = unsure.filter((own) => keyOf(own) === part.key).map((own) => own.says);
  check();
}

async function open(files) {
  const saved = files.length === 1 && (await savedTranscript(files[0]));
  const isAnothers = saved?.number && data.seat.number && (saved.number !== data.seat.number || saved.group !== data.seat.group);
  if (isAnothers) return tell(filled(words.anothers, saved));
  if (saved) return load(saved);
  const asked = ++version;
  tell(words.checking);
  const answer = await ask("check", files, data, tell);
  readFile = answer;
  byId("file-report").hidden = Boolean(answer.error);
  byId("mend").hidden = !answer.transcript?.parts.some(isBegun);
  const text = answer.error ?? filled(words["of-the-file"], { score: showReport(byId("file-result"), answer) });
  if (asked === version) tell(text);
  byId("other-work").open = true;
  if (!answer.error) byId("file-report").scrollIntoView({ block: "start" });
}

function mend() {
  for (const part of parts) part.mayReshape = true;
  byId("file-report").hidden = true;
  load(readFile.transcript, readFile.unsure);
  byId("parts").scrollIntoView({ block: "start" });
}

function save() {
  const sections = [["", byId("statement")], ...parts.map((own) => [own.setup.title, own.body])];
  const heading = [document.querySelector("header p").textContent, ...data.opening].join(" · ");
  download(handInFile(data.file, heading, sections, transcript()));
}

function shortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.target === byId("pasted")) return;
  // By the key's place, so that it works with a Cyrillic layout too.
  const act = { Enter: check, KeyS: save, KeyY: redo, KeyZ: event.shiftKey ? redo : undo }[event.code];
  if (!act) return;
  event.preventDefault();
  act();
}

function undo() {
  draft.undo();
  showUndo();
}

function redo() {
  draft.redo();
  showUndo();
}

function changedElsewhere(key, value) {
  if (key === PASTED) byId("pasted").value = value;
  else withoutJump(() => (partAt(key).value = value));
  forgetScore();
}

function viewOf(setup) {
  const bigM = `${setup.part.problem}:big-m`;
  const hasBigM = setup.part.part === "two-phase" && data.parts.some((own) => keyOf(own.part) === bigM);
  const ours = {
    words,
    check,
    tell,
    bigM: hasBigM && (() => partAt(bigM).value.tableaus?.[0]),
    workOut: data.arithmetic && ((...given) => workOut(setup.part, ...given)),
  };
  const view = new PartView({ ...setup, ...ours }, edited);
  view.value = draft.read(view.key, view.value);
  view.mayReshape = false;
  return view;
}

const draft = new Draft(data.draft, { onChange: changedElsewhere, onFailure: () => tell(words["no-storage"]) });
const parts = data.parts.map(viewOf);
byId("parts").append(...parts.map((part) => part.element));
byId("pasted").value = draft.read(PASTED, earlierDraft(data.draft));
byId("other-work").open = Boolean(byId("pasted").value);
byId("problem-text").append(...[...byId("statement").querySelectorAll(":scope > :not(.links)")].map((own) => own.cloneNode(true)));
showUndo();
setUpKeys(byId("bar"));

const clicks = {
  check,
  save,
  undo,
  redo,
  mend,
  reveal: () => parts.find((own) => own.element.dataset.state === "mistake")?.reveal(),
  "show-problem": () => byId("problem").showModal(),
  "check-text": () => open([new File(["\ufeff", byId("pasted").value], "work.txt", { type: "text/plain" })]),
};
for (const [id, act] of Object.entries(clicks)) byId(id).addEventListener("click", act);
byId("pasted").addEventListener("input", ({ target }) => draft.write({ [PASTED]: target.value }, target));
byId("files").addEventListener("change", async ({ target }) => {
  if (target.files.length) await open([...target.files]);
  target.value = ""; // So that the same file, once mended, can be chosen again.
});
document.addEventListener("keydown", shortcut);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  open([...event.dataTransfer.files]);
});

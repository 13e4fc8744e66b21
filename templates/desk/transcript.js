// The editor at the desk: tied to the student's file, and marked by the server after each change.
import { Editor } from "./editor.js";
import { chosenLines, light, lineAt } from "./work.js";

const $ = (selector) => document.querySelector(selector);
const PAUSE = 80;
// Edits that are not confirmed yet, by what they began from. They outlast a visit to another page.
const drafts = new Map();
let current = null;

class Session {
  #turn = 0;
  #timer;
  #pointed;

  constructor(root, post) {
    const setup = JSON.parse(root.dataset.setup);
    const { course } = $("#frame").dataset;
    const files = [...document.querySelectorAll(".bar .names a")].map((link) => link.href);
    this.post = post;
    this.editor = new Editor(root, setup, { onChange: () => this.#changed(), onPlace: light, lineAt });
    this.start = this.#written();
    this.key = JSON.stringify([course, $("#trying").elements.student.value, files, this.start]);
    const marks = JSON.parse(root.dataset.marks);
    this.editor.marks = marks;
    this.first = (marks.find((mark) => mark.severity === "review") ?? marks[0])?.path;
    // A drawing is compared with the true figure, which stands above the editor.
    if (!$("[data-kind=drawing]")) this.editor.reveal(this.first);
    this.#noted(false);
    if (drafts.has(this.key)) this.#become(drafts.get(this.key));
    this.#listen();
  }

  #listen() {
    $("#work").addEventListener("pointed", ({ detail }) => {
      light(null);
      this.#pointed = this.editor.pathAt(detail);
      $(".editor .lit")?.classList.remove("lit");
      $(`.editor [data-path="${this.#pointed}"]`)?.classList.add("lit");
      this.editor.reveal(this.#pointed);
    });
    $("#editor").addEventListener("focusin", () => $(".editor .lit")?.classList.remove("lit"));
    $("#edit").addEventListener("click", () => this.editor.focus(this.#pointed ?? this.first));
    $("#discard").addEventListener("click", () => {
      this.#become(this.start);
      $(".sheet").focus();
    });
    $(".marks").addEventListener("click", ({ target }) => {
      const path = target.closest("[data-go]")?.dataset.go;
      if (path) this.editor.focus(path);
    });
    $("main").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      // Firefox would also press the button that has the focus.
      event.preventDefault();
      $("#choice-confirm").click();
    });
  }

  #written() {
    return JSON.stringify(this.editor.value);
  }

  #become(written) {
    this.editor.value = JSON.parse(written);
    this.#changed();
  }

  // The forms always hold what the editor shows, so no key can store an older transcript.
  #noted(remember = true) {
    const written = this.#written();
    for (const form of [$("#confirming"), $("#trying")]) form.elements.transcript.value = written;
    $("#unsaved").hidden = $("#discard").hidden = written === this.start;
    if (remember && written === this.start) drafts.delete(this.key);
    else if (remember) drafts.set(this.key, written);
  }

  #changed() {
    this.#noted();
    this.#turn++;
    $("main").setAttribute("aria-busy", "true");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => current === this && this.#marked(new FormData($("#trying"))), PAUSE);
  }

  // Resolves to the server's reply, unless the editor has moved on since.
  async #marked(fields) {
    const turn = ++this.#turn;
    const reply = await this.post("/transcript/try", fields).catch(() => ({ error: document.body.dataset.gone }));
    if (turn !== this.#turn || current !== this) return undefined;
    $("main").removeAttribute("aria-busy");
    const isEdit = !fields.has("choice") && !fields.has("take");
    if (reply.error && !isEdit) return reply;
    $("#fault").textContent = reply.error ?? "";
    $("main").classList.toggle("unmarked", Boolean(reply.error));
    if (reply.error) return reply;
    if (!isEdit) this.#took(JSON.parse(reply.transcript));
    this.editor.marks = reply.marks;
    const focus = document.activeElement.id;
    const pieces = new DOMParser().parseFromString(reply.shown, "text/html").body.children;
    for (const piece of [...pieces]) document.getElementById(piece.id).replaceWith(piece);
    if (focus.startsWith("choice-")) $(".sheet").focus({ preventScroll: true });
    return reply;
  }

  #took(part) {
    const before = (this.editor.value.tableaus ?? []).map((own) => JSON.stringify(own));
    this.editor.value = part;
    this.#noted();
    const at = (part.tableaus ?? []).findIndex((own) => !before.includes(JSON.stringify(own)));
    this.first = at < 0 ? "answer" : `tableaus.${at}`;
    this.#pointed = undefined;
    this.editor.reveal(this.first);
  }

  // A choice that edits, or lines of the file that are taken. Resolves to an error, if any.
  async apply(button) {
    clearTimeout(this.#timer);
    const fields = new FormData($("#trying"), button);
    if (fields.has("take")) chosenLines().forEach((line, k) => fields.set(k ? "to" : "from", line));
    const error = (await this.#marked(fields))?.error;
    if (error) this.#changed();
    return error;
  }
}

export function setUpTranscript(post) {
  current = $("#editor") && new Session($("#editor"), post);
}

export const applyChoice = (button) => current.apply(button);

export const forgetDraft = () => drafts.delete(current.key);

addEventListener("beforeunload", (event) => current && drafts.has(current.key) && event.preventDefault());

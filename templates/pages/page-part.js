// One part of the paper on the page: its heading, its editor, and what the last check said of it.
import { drawing } from "./draw.js";
import { button, element } from "./editor-dom.js";
import { FIELDS } from "./editor-fields.js";
import { Editor } from "./editor.js";
import { VIEWS } from "./page-fields.js";
import { Steps } from "./page-steps.js";

// A file may hold these, though the page offers no box for them.
const RARE_FIELDS = ["called", "rival_answers", "crossings", "axes_swapped"];

// What the student is looking at stays where it is, whatever is put in or taken out above it.
export function withoutJump(change) {
  const anchor = document.activeElement;
  const before = anchor.getBoundingClientRect().top;
  change();
  if (anchor.isConnected && anchor !== document.body) scrollBy(0, anchor.getBoundingClientRect().top - before);
}

export class PartView {
  #isReshaping = false;

  constructor(setup, onChange) {
    Object.assign(this, { setup, onChange, key: `${setup.part.problem}:${setup.part.part}` });
    this.says = element("span", { class: "state" });
    this.body = element("div");
    this.unsure = element("div");
    this.reshape = button(setup.words.reshape, () => this.#toggleReshaping());
    this.reshape.className = "quiet";
    const summary = element("summary", {}, element("h2", {}, setup.title), this.says);
    this.element = element("details", { class: "part", open: true }, summary, setup.hint && element("p", { class: "small" }, setup.hint), this.unsure, this.body, this.reshape);
    this.value = setup.part;
  }

  get value() {
    const own = this.editor.value;
    return Object.fromEntries(Object.entries(own).filter(([, value]) => value.length !== 0));
  }

  // From outside: a draft, another tab, an undo or a file. The focus stays in its box.
  set value(part) {
    const path = this.body.contains(document.activeElement) ? document.activeElement.closest("[data-path]")?.dataset.path : undefined;
    const usual = [...this.setup.fields, ...RARE_FIELDS.filter((name) => part[name])];
    const setup = { ...this.setup, part, fields: this.#isReshaping ? this.setup.every_field : usual };
    const ours = this.#isReshaping ? {} : { views: { lines: drawing, program: FIELDS.program, ...VIEWS }, tableaus: setup.blank && Steps };
    const root = element("div", { class: this.#isReshaping ? "" : "own-views" });
    const { viewState } = this.editor ?? {};
    this.editor = new Editor(root, setup, { ...ours, viewState, onChange: () => this.#changed() });
    this.body.replaceChildren(root);
    this.advice = undefined;
    this.forget();
    if (path) this.editor.focus(path);
  }

  // What the reader was not sure of in a file, for the student to look at.
  set doubts(sentences) {
    this.unsure.replaceChildren(...sentences.map((text) => element("p", { class: "box" }, text)));
  }

  // For a file whose rows or columns were taken for something else.
  set mayReshape(may) {
    this.reshape.hidden = !may && !this.#isReshaping;
  }

  #toggleReshaping() {
    this.#isReshaping = !this.#isReshaping;
    this.reshape.textContent = this.setup.words[this.#isReshaping ? "reshaped" : "reshape"];
    this.value = this.value;
  }

  #changed() {
    const edited = document.activeElement.closest("[data-mark]");
    if (edited && !edited.matches(".editor-group")) this.editor.marks = [];
    this.onChange(this);
  }

  // The advice stays to be worked from, but no longer claims to be of this work.
  forget() {
    this.says.textContent = "";
    delete this.element.dataset.state;
    this.advice?.classList.add("is-stale");
  }

  #adviceOf([first, ...later]) {
    const steps = element("div", { "aria-live": "polite" }, element("p", {}, first));
    const more = button(this.setup.words["more-help"], () => {
      steps.append(element("p", {}, later.shift()));
      if (!later.length) this.editor.focus(this.markedPath);
      if (!later.length) more.remove();
    });
    return element("div", { class: "advice" }, steps, later.length > 0 && more);
  }

  // `progress` is this part's entry in the answer to a check.
  show({ state, says, marks, help }) {
    this.element.dataset.state = state;
    this.says.textContent = says;
    this.advice?.remove();
    this.editor.marks = marks.map((mark) => ({ ...mark, message: help[0] }));
    this.markedPath = marks.find(({ path }) => this.editor.elementAt(path))?.path;
    const marked = this.editor.elementAt(this.markedPath);
    this.advice = help.length ? this.#adviceOf(help) : undefined;
    if (!this.advice) return;
    const beside = marked?.closest("[data-advice], .editor-group");
    if (beside) beside.after(this.advice);
    else this.editor.root.append(this.advice);
    if (marked?.matches("input")) {
      const across = marked.getBoundingClientRect().left + marked.offsetWidth / 2 - this.advice.getBoundingClientRect().left;
      this.advice.style.setProperty("--across", `${across}px`);
    }
  }

  reveal() {
    this.element.open = true;
    (this.editor.elementAt(this.markedPath) ?? this.advice ?? this.element).scrollIntoView({ block: "center", inline: "center" });
    if (this.markedPath) this.editor.focus(this.markedPath);
  }
}

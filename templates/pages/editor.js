// An editor for one part of a transcript. It knows nothing of the page around it, and never marks.
//
//   const editor = new Editor(root, setup, { onChange, onPlace, lineAt });
//
// `setup` is what grader.render.output.editor.editor_setup gives. `onChange()` is called after each
// edit, and `onPlace(place, text)` when the focus comes to something that stands in the file.
// `lineAt(place)` may give the cells of the file's line there. A path names a piece of the part's
// JSON, as in "tableaus.1.rows.0.rhs". A page may draw some fields its own way: `views` stand in
// for those of editor-fields.js, and the class `tableaus` for that of editor-tableaus.js.
import { element, filled, steerInTable } from "./editor-dom.js";
import { FIELDS } from "./editor-fields.js";
import { Tableaus } from "./editor-tableaus.js";

const CONTROLS = "input, select, textarea, button";
const SEVERITIES = ["carried", "review", "error"];

const isSameLine = (one, other) => ["file", "kind", "area", "row"].every((name) => one[name] === other[name]);

export class Editor {
  #ties = new Map();
  #marks = [];
  #tableaus;
  #kindOfTableaus;
  #views;

  constructor(root, setup, { onChange, onPlace, lineAt, views, viewState, tableaus = Tableaus } = {}) {
    const { part, fields, variables, constraints, words } = setup;
    this.#views = { ...views, ...FIELDS, ...views }; // Its own come first, in its order.
    this.#kindOfTableaus = tableaus;
    Object.assign(this, { root, setup, viewState, fields, variables, constraints, words, onChange, lineAt: lineAt ?? (() => undefined) });
    root.classList.add("editor");
    root.addEventListener("keydown", (event) => this.#steer(event));
    root.addEventListener("focusin", ({ target }) => {
      const tie = this.#ties.get(target) ?? this.#ties.get(target.closest(".editor-item"));
      onPlace?.(tie?.place, tie?.text);
    });
    this.value = part;
  }

  get value() {
    const tableaus = this.fields.includes("tableaus") ? this.#tableaus.value : undefined;
    return JSON.parse(JSON.stringify({ ...this.part, tableaus }));
  }

  set value(part) {
    this.part = structuredClone(part);
    this.#tableaus = new this.#kindOfTableaus(this, this.part.tableaus ?? []);
    this.#draw();
  }

  // Each mark is { path, severity, message }.
  set marks(marks) {
    this.#marks = marks.toSorted((one, other) => SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity));
    this.#paint();
  }

  // Goes to a path; or, with none, to the first control.
  focus(path) {
    const own = this.elementAt(path) ?? this.root;
    const control = own.matches(CONTROLS) ? own : (own.querySelector("input") ?? own.querySelector(CONTROLS));
    control?.focus();
    control?.select?.();
  }

  reveal(path) {
    this.elementAt(path)?.scrollIntoView({ block: "center", inline: "nearest" });
  }

  // The path of what stands at a place in the file: at that very cell, or else in that line.
  pathAt(place) {
    const inLine = [...this.#ties.values()].filter((tie) => tie.path && tie.place && isSameLine(tie.place, place));
    return (inLine.find((tie) => tie.place.column === place.column) ?? inLine[0])?.path;
  }

  // The rest serves the editor's own modules.

  say = (key, values) => filled(this.words[key], values);

  tied = (own, path, place, text) => {
    if (path) own.dataset.path = path;
    this.#ties.set(own, { path, place, text });
    return own;
  };

  group(title, path, tools, ...body) {
    const head = element("div", { class: "editor-head" }, element("h3", {}, title), tools);
    return this.tied(element("div", { class: "editor-group", role: "group", "aria-label": title }, head, body), path);
  }

  linesBox(label, lines = [], write) {
    const box = element("textarea", { "aria-label": label, spellcheck: "false", rows: Math.max(4, lines.length + 1) });
    box.value = lines.join("\n");
    box.addEventListener("input", () => {
      write(box.value.split("\n"));
      this.changed();
    });
    return box;
  }

  changed() {
    this.onChange?.();
  }

  // After a change of shape. The focus goes to `path`, or else stays where it was.
  redraw(path) {
    const every = () => [...this.root.querySelectorAll(CONTROLS)];
    const before = every().indexOf(document.activeElement);
    this.#marks = [];
    this.#draw();
    if (path) this.focus(path);
    else every()[before]?.focus();
    this.changed();
  }

  elementAt(path) {
    return path && [...this.#ties].find(([, tie]) => tie.path === path)?.[0];
  }

  #draw() {
    this.#ties.clear();
    const names = Object.keys(this.#views).filter((name) => this.fields.includes(name) || (name === "other" && "other" in this.part));
    const tableaus = this.fields.includes("tableaus") ? this.#tableaus.draw() : [];
    this.root.replaceChildren(element("div", {}, tableaus, names.map((name) => this.#views[name](this))));
    this.#paint();
  }

  #paint() {
    const byPath = new Map(this.#marks.map((mark) => [mark.path, mark]));
    for (const [own, { path }] of this.#ties) {
      const mark = byPath.get(path);
      if (!mark && !own.dataset.mark) continue;
      const shown = { "data-mark": mark?.severity, title: mark?.message, "aria-invalid": mark?.severity === "error" && own.matches("input") };
      for (const [name, value] of Object.entries(shown)) {
        if (value) own.setAttribute(name, value);
        else own.removeAttribute(name);
      }
    }
  }

  #steer(event) {
    const step = { PageUp: -1, PageDown: 1 }[event.key];
    if (!step) return steerInTable(event);
    const groups = [...this.root.querySelectorAll(".editor-group")];
    const next = groups[groups.indexOf(event.target.closest(".editor-group")) + step];
    event.preventDefault();
    if (next) this.focus(next.dataset.path);
  }
}

// The graphical method on squared paper, as a view for editor.js: `views: { lines: drawing }`.
//
// It edits the part's `lines`, `vertices`, `gradient` and `level_line`. `editor.setup.drawing` is
// what grader.web.check.scale.drawing_setup gives, which holds no coefficient of the problem.
import { figureOf, shape } from "./draw-figure.js";
import { listenToKeys, listenToPointer } from "./draw-gestures.js";
import { pointOf, shownPoint } from "./draw-numbers.js";
import { Rows } from "./draw-rows.js";
import { TOOLS } from "./draw-tools.js";
import { SIZE, View } from "./draw-window.js";
import { Work } from "./draw-work.js";
import { button, element, filled } from "./editor-dom.js";

const ICONS = {
  line: "M2 18 22 2M5.5 13.6a2 2 0 1 0 3 2.6a2 2 0 1 0-3-2.6M15.5 4a2 2 0 1 0 3 2.6a2 2 0 1 0-3-2.6",
  side: "M3 2 21 18M12 10 6 17M6 12v5h5",
  vertex: "M3 18 11 6 22 12M11 3.5a2.5 2.5 0 1 0 .1 0",
  gradient: "M4 18 20 3M13 3h7v7",
  level: "M2 7l4 3m3 2 4 3m3 2 3 2M6 1l4 3m3 2 4 3m3 2 3 2",
  move: "M12 1v18M3 10h18M9 4l3-3 3 3M9 16l3 3 3-3M6 7l-3 3 3 3M18 7l3 3-3 3",
};

// A file may give the second variable first, and then that one runs across.
function setupOf({ setup, part }) {
  const own = setup.drawing;
  return part.axes_swapped ? { ...own, ...Object.fromEntries(["variables", "signs", "window"].map((name) => [name, own[name].toReversed()])) } : own;
}

class Board {
  // The row in hand, and the line whose side is being asked for.
  lit;
  asked;
  #ghost;

  constructor(editor) {
    this.editor = editor;
    this.setup = setupOf(editor);
    this.work = new Work(editor.part, this.setup.variables);
    editor.viewState ??= {};
    this.state = editor.viewState.drawing ??= { tool: "line" };
    if (this.state.isAsking) Object.assign(this.state, { tool: "line", isAsking: false });
    this.#fit();
    this.rows = new Rows(this);
    this.node = element("div", { class: "draw" }, element("div", { class: "draw-layout" }, editor.tied(this.#sheet(), "figure"), this.rows.node));
    this.#refresh();
    new MutationObserver(() => this.#paint()).observe(this.rows.node, { subtree: true, attributeFilter: ["data-mark"] });
  }

  say = (key, values) => filled(this.setup.words[key], values);

  get tool() {
    return TOOLS[this.state.tool];
  }

  #sheet() {
    const { say } = this;
    const toolButton = (name) => {
      const icon = shape("svg", { viewBox: "0 0 24 20", "aria-hidden": "true" }, shape("path", { d: ICONS[name] }));
      return element("button", { type: "button", "data-tool": name, onclick: () => this.#take(name) }, icon, say(`tool-${name}`));
    };
    this.buttons = Object.keys(TOOLS).map(toolButton);
    this.svg = shape("svg", { class: "draw-figure", viewBox: `0 0 ${SIZE} ${SIZE}`, tabindex: 0, role: "application", "aria-label": say("figure") });
    listenToPointer(this.svg, this);
    listenToKeys(this.svg, this);
    this.hint = element("span", { "aria-live": "polite" });
    this.equality = button(say("is-equality"), () => this.makeEquality());
    this.spoken = element("span", { class: "spoken", "aria-live": "polite" });
    const zooms = [button("+", () => this.zoom(1 / 2), say("zoom-in")), button("−", () => this.zoom(2), say("zoom-out")), button("⌂", () => this.look(), say("zoom-fit"))];
    return element(
      "div",
      { class: "draw-sheet" },
      element("div", { class: "draw-tools", role: "group", "aria-label": say("tools") }, this.buttons),
      this.svg,
      element("div", { class: "draw-foot" }, element("p", { class: "draw-hint" }, this.hint, " ", this.equality), element("span", { class: "draw-zooms" }, zooms)),
      this.spoken,
    );
  }

  #take(name, asked) {
    this.asked = asked;
    Object.assign(this.state, { tool: name, isAsking: Boolean(asked) });
    this.#refresh();
  }

  // The view follows what is typed, until the student moves it.
  #fit() {
    this.view = this.state.spans ? new View(this.state.spans) : View.holding(this.setup.window, this.work.points);
  }

  #paint() {
    const { work, view, setup, lit } = this;
    this.svg.replaceChildren(figureOf({ work, view, setup, lit, ghost: this.#ghost, markOf: (row) => this.rows.nodeOf(row)?.dataset.mark }));
  }

  #refresh() {
    this.work.keepBlankRows();
    this.rows.sync();
    for (const own of this.buttons) own.setAttribute("aria-pressed", own.dataset.tool === this.state.tool);
    const hint = this.say(`hint-${this.tool.hint(this)}`, { number: this.work.lines.indexOf(this.asked) + 1 });
    if (this.hint.textContent !== hint) this.hint.textContent = hint;
    this.equality.hidden = !this.asked;
    this.#paint();
  }

  // The rest serves the tools, the gestures and the rows.

  // While a pointer moves. Nothing is written down.
  show(ghost, lit = this.lit) {
    if (!ghost && !this.#ghost && lit === this.lit) return;
    [this.#ghost, this.lit] = [ghost, lit];
    if (ghost && lit) this.rows.sync();
    this.#paint();
  }

  edited(row) {
    [this.#ghost, this.lit] = [undefined, row];
    // A mark is of what the row was, and a removal moves the paths that marks go by.
    if (!row || this.rows.nodeOf(row)?.dataset.mark) this.editor.marks = [];
    // Its quotation is no longer of it.
    if (row?.kept) delete row.kept.text;
    if (this.asked && (this.asked.side !== undefined || !this.work.lineOf(this.asked) || !this.work.lines.includes(this.asked))) this.#take("line");
    this.work.writeTo(this.editor.part);
    this.#refresh();
    this.editor.changed();
  }

  typed(row) {
    this.#fit();
    this.edited(row);
  }

  tap(point) {
    this.state.cursor = point;
    const row = this.tool.tap(this, point);
    if (!row) return;
    this.edited(row);
    this.spoken.textContent = [row.name, ...row.points.filter(pointOf).map(shownPoint)].join(" ");
  }

  askSide(row) {
    this.#take("side", row);
  }

  makeEquality() {
    this.asked.side = 0;
    this.edited(this.asked);
    this.svg.focus({ preventScroll: true });
  }

  // Gives up the question of a side, or else a line that has only its first point.
  cancel() {
    if (this.asked) return this.#take("line");
    const isBegun = (row) => row.points.length > 1 && !this.work.isBlank(row) && !this.work.lineOf(row) && !row.equation;
    const row = this.tool.rows(this).find(isBegun);
    if (row) this.remove(row);
  }

  remove(row) {
    const node = this.rows.nodeOf(row);
    const group = node.contains(document.activeElement) && node.closest(".editor-group");
    this.work.remove(row);
    this.edited();
    // Not to a box, which would raise a phone's keyboard.
    if (!group) return;
    group.tabIndex = -1;
    group.focus({ preventScroll: true });
  }

  // With no view, it goes back to the one that holds everything.
  look(view) {
    this.state.spans = view?.spans;
    this.#fit();
    this.#refresh();
  }

  // About the last point that was touched.
  zoom(factor) {
    const centre = [this.state.cursor, [0, 0]].find((point) => point && this.view.holds(point));
    this.look(this.view.zoomed(factor, centre ?? this.view.pointAt([SIZE / 2, SIZE / 2])));
  }

  sayPoint(cells) {
    this.spoken.textContent = shownPoint(cells);
  }
}

export const drawing = (editor) => new Board(editor).node;

// A method's tableaus as a student works through them. It stands in for the editor's own list.
//
// Beside the editor's, its `setup` has `blank`, the first tableau; `added`, lists of the usual names
// of added variables; `second`, the objective's label in phase 2; and
// from the page `check()`, `tell(text)`, `bigM()` and, if the page does the arithmetic,
// `workOut(tableau, row, column)`.
import { button, element } from "./editor-dom.js";
import { DictionaryView } from "./page-dictionary.js";
import { addColumn, arranged, columnOf, dropColumn, isDictionary, isZero, nextTableau, rename, secondPhase, whole, withRowsOf } from "./page-pivot.js";
import { TableauView } from "./page-tableau.js";

export class Steps {
  isChoosing = false;

  constructor(editor, tableaus) {
    Object.assign(this, { editor, setup: editor.setup });
    this.tableaus = structuredClone(tableaus.length ? tableaus : [this.setup.blank]).map(whole);
  }

  get value() {
    const heading = (slot) => this.editor.say(`heading-${slot}`);
    return this.#isUntouched ? [] : this.tableaus.map((own) => arranged(own, heading));
  }

  get #isUntouched() {
    return JSON.stringify(this.tableaus) === JSON.stringify([whole(this.setup.blank)]);
  }

  get #last() {
    return this.tableaus.at(-1);
  }

  // A name is taken when its box is left. By then the focus is on its way to another box.
  #redrawLater(at, toOpenBox = false) {
    setTimeout(() => {
      const path = this.editor.root.contains(document.activeElement) ? document.activeElement.dataset.path : undefined;
      this.editor.redraw(toOpenBox ? undefined : path);
      if (toOpenBox) this.#focusOpenBox(at);
    });
  }

  addColumns(names) {
    for (const name of names) if (columnOf(this.#last, name) < 0) addColumn(this.#last, name);
    this.#redrawLater(0);
  }

  // From this tableau on. With no name, the column is dropped.
  renameColumn(at, k, name) {
    const old = this.tableaus[at].columns[k];
    for (const tableau of this.tableaus.slice(at).filter((own) => !isDictionary(own))) {
      const column = tableau === this.tableaus[at] ? k : columnOf(tableau, old);
      if (name) rename(tableau, old, name);
      if (name && column >= 0) tableau.columns[column] = name;
      else if (column >= 0) dropColumn(tableau, column);
    }
    this.#redrawLater(at, !name);
  }

  // Enter was pressed in its last open box.
  finished(at) {
    this.#focusOpenBox(at + 1);
    this.setup.check();
  }

  #goOn() {
    this.editor.redraw();
    this.#focusOpenBox(-1);
  }

  #focusOpenBox(at) {
    const box = this.views.at(at)?.firstOpenBox;
    if (box) box.focus();
    else this.editor.focus("tableaus.choose");
  }

  #choose(isChoosing) {
    this.isChoosing = isChoosing;
    this.editor.redraw("tableaus.choose");
    this.views.at(-1).table.querySelector(".candidate")?.focus();
  }

  // The page's own arithmetic, if it is to do any. Nothing changes if that fails.
  async #workedOut(row, column) {
    const from = this.value.at(-1);
    const worked = from && (await this.setup.workOut(from, row, column));
    return worked && JSON.stringify(from) === JSON.stringify(this.value.at(-1)) ? whole(worked) : undefined;
  }

  async pivotOn(row, column) {
    if (!isDictionary(this.#last)) {
      if (isZero(this.#last.rows[row].cells[column])) return this.setup.tell(this.editor.say("zero-pivot"));
      if (this.#last.rows.some((own) => !own.label.trim())) return this.setup.tell(this.editor.say("no-labels"));
    }
    const next = this.setup.workOut ? await this.#workedOut(row, column) : nextTableau(this.#last, row, column);
    if (!next) return;
    this.tableaus.push(next);
    this.isChoosing = false;
    this.#goOn();
    this.setup.check();
  }

  async #priceOut() {
    const priced = await this.#workedOut(null, null);
    if (priced) this.tableaus.splice(-1, 1, priced);
    if (priced) this.#goOn();
  }

  #takeBigM() {
    const source = this.setup.bigM();
    if (!source) return this.setup.tell(this.editor.say("no-big-m"));
    this.tableaus = [whole(withRowsOf(whole(source), whole(this.setup.blank)))];
    this.#goOn();
  }

  #beginPhaseTwo() {
    this.tableaus.push(whole(secondPhase(this.#last, this.setup.second)));
    this.#goOn();
  }

  #takeBack() {
    this.tableaus.pop();
    this.editor.redraw("tableaus.choose");
  }

  #startingTools() {
    const { say, tied } = this.editor;
    const offer = this.setup.bigM && this.#isUntouched && tied(button(say("take-big-m"), () => this.#takeBigM()), "tableaus.big-m");
    const unused = isDictionary(this.#last) ? [] : this.setup.added.map((names) => names.find((name) => columnOf(this.#last, name) < 0));
    const adding = unused.map((name, k) => name && tied(button(`+ ${name}`, () => this.addColumns([name]), say("add-variable", { name })), `tableaus.added.${k}`));
    return element("div", { class: "step-tools" }, offer, adding);
  }

  #tools() {
    const { say, tied } = this.editor;
    const choose = tied(button(say(this.isChoosing ? "cancel" : "choose-pivot"), () => this.#choose(!this.isChoosing)), "tableaus.choose");
    if (this.isChoosing) return [choose, element("span", { class: "small" }, say(isDictionary(this.#last) ? "which-variable" : "which-pivot"))];
    const isPhaseOne = this.setup.second && !this.tableaus.some((own) => own.phase === 2);
    const takeBack = this.tableaus.length > 1 && button(say("take-back"), () => this.#takeBack());
    if (takeBack) takeBack.className = "quiet";
    return [choose, isPhaseOne && button(say("phase-two"), () => this.#beginPhaseTwo()), this.setup.workOut && button(say("price-out"), () => this.#priceOut()), takeBack];
  }

  // Columns that are worked from each other stay one under another on a narrow screen.
  #scrollTogether(boxes) {
    for (const box of boxes) {
      box.addEventListener("scroll", () => {
        if (!box.contains(document.activeElement) && !box.matches(":hover")) return;
        for (const other of boxes) if (other !== box) other.scrollLeft = box.scrollLeft;
      });
    }
  }

  draw() {
    const { say } = this.editor;
    this.views = this.tableaus.map((own, at) => new (isDictionary(own) ? DictionaryView : TableauView)(this, at));
    const boxes = this.views.map((view) => element("div", { class: "tableau-scroll" }, view.table));
    this.#scrollTogether(boxes);
    const groups = boxes.map((box, at) => {
      const phase = this.tableaus[at].phase;
      const title = [say("tableau", { number: at + 1 }), phase && say("phase-number", { number: phase })].filter(Boolean).join(" · ");
      const group = this.editor.group(title, `tableaus.${at}`, !this.tableaus[1] && this.#startingTools(), box);
      group.dataset.advice = "";
      return group;
    });
    const cancel = (event) => event.key === "Escape" && this.isChoosing && this.#choose(false);
    return element("div", { class: "steps", onkeydown: cancel }, groups, element("div", { class: "step-tools" }, this.#tools()));
  }
}

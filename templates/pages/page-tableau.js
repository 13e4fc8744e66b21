// One tableau as a table of boxes. Enter goes to the next box that is still to be worked out.
import { button, element, numberBox, textBox } from "./editor-dom.js";
import { columnOf, isSameName, pivotBetween, slotsOf } from "./page-pivot.js";

const SPARE = "spare";
const isVariable = (slot) => typeof slot === "number";
const kindOf = (slot) => (isVariable(slot) ? "cell" : slot);

export class TableauView {
  // The boxes that Enter stops at, each with its rank in the order of work.
  #stops = [];
  #numbers = new Map();

  // `steps` is the list that it stands in, and `at` its position there.
  constructor(steps, at) {
    const [before, tableau, after] = [-1, 0, 1].map((step) => steps.tableaus[at + step]);
    Object.assign(this, { steps, at, tableau, editor: steps.editor, path: `tableaus.${at}` });
    Object.assign(this, { cameBy: pivotBetween(before, tableau), pivot: pivotBetween(tableau, after), isLast: !after });
    // Ratios are of use only until the pivot is chosen.
    const hasRatios = this.isLast || tableau.rows.some((row) => row.ratio);
    this.slots = slotsOf(tableau).filter((slot) => slot !== "ratio" || hasRatios);
    if (!at && this.isLast) this.slots.splice(this.slots.findLastIndex(isVariable) + 1 || this.slots.indexOf("label") + 1, 0, SPARE);
    const above = tableau.arrangement?.objective_above ?? 0;
    const objective = tableau.objective.map((_, i) => this.#row("objective", i, i < above));
    const body = tableau.rows.map((_, i) => this.#row("rows", i));
    const rows = [tableau.costs && this.#costs(), this.#header(), objective.slice(0, above), body, objective.slice(above)];
    this.table = element("table", { class: "tableau", onkeydown: (event) => this.#enter(event), onpaste: (event) => this.#paste(event) }, rows);
    this.#stops.sort((one, other) => one.rank - other.rank);
  }

  get firstOpenBox() {
    return this.#stops.find(({ box, rank }) => !box.value && rank >= 0)?.box;
  }

  // Lights the numbers from which a cell of the next tableau follows. With no column, none.
  lightFor(list, i, name) {
    for (const cell of this.table.querySelectorAll(".is-used")) cell.classList.remove("is-used");
    const slot = name === "rhs" ? name : columnOf(this.tableau, name);
    if (!this.pivot || slot === -1) return;
    const { row, column } = this.pivot;
    for (const key of [[list, i, slot], [list, i, column], ["rows", row, slot]]) this.#numbers.get(key.join())?.classList.add("is-used");
  }

  #cell(tag, slot, ...content) {
    const cell = element(tag, { class: `is-${kindOf(slot)}` }, content);
    cell.classList.toggle("is-lit", slot === this.pivot?.column);
    cell.classList.toggle("is-basic", isVariable(slot) && this.#isBasic(slot));
    return cell;
  }

  #stop(box, rank) {
    this.#stops.push({ box, rank });
    return box;
  }

  #writer(target, key) {
    return (text) => {
      target[key] = text;
      this.editor.changed();
    };
  }

  #isBasic(k) {
    return this.tableau.rows.some((row) => isSameName(row.label, this.tableau.columns[k]));
  }

  #costs() {
    const { say, tied } = this.editor;
    const box = (k) => numberBox(say("cost-of", { name: this.tableau.columns[k] }), this.tableau.costs[k], this.#writer(this.tableau.costs, k));
    const content = (slot) => (isVariable(slot) ? tied(this.#stop(box(slot), 0), `${this.path}.costs.${slot}`) : slot === "label" && say("heading-cj"));
    return element("tr", { class: "is-costs" }, this.slots.map((slot) => this.#cell("td", slot, content(slot))));
  }

  #name(k) {
    const { say, tied } = this.editor;
    const name = this.tableau.columns[k];
    const box = tied(textBox(say("column-name", { number: k + 1 }), name, () => {}), `${this.path}.columns.${k}`);
    box.tabIndex = -1;
    box.addEventListener("change", () => this.steps.renameColumn(this.at, k, box.value.trim()));
    const isAdded = !this.editor.setup.blank.columns?.some((own) => isSameName(own, name));
    const hasLeft = !this.#isBasic(k) && this.steps.tableaus[0].rows?.some((row) => isSameName(row.label, name));
    if (!(this.isLast && isAdded && hasLeft)) return box;
    const drop = button("✕", () => this.steps.renameColumn(this.at, k, ""), say("drop-column", { name }));
    drop.tabIndex = -1;
    return element("span", { class: "droppable" }, box, drop);
  }

  #spare() {
    const { say, tied } = this.editor;
    const box = textBox(say("new-columns"), "", () => {}, 4);
    box.placeholder = say("new-columns-sign");
    box.addEventListener("change", () => this.steps.addColumns(box.value.split(/[\s,;]+/).filter(Boolean)));
    return tied(this.#stop(box, -1), `${this.path}.${SPARE}`);
  }

  #header() {
    const content = (slot) => (isVariable(slot) ? this.#name(slot) : slot === SPARE ? this.#spare() : element("span", {}, this.editor.say(`heading-${slot}`)));
    return element("tr", { class: "is-header" }, this.slots.map((slot) => this.#cell("td", slot, content(slot))));
  }

  #box(list, i, slot, rank) {
    const { say, tied } = this.editor;
    const row = this.tableau[list][i];
    const [target, key] = isVariable(slot) ? [row.cells, slot] : [row, slot];
    const label = say("box", { number: this.at + 1, row: row.label || i + 1, column: this.tableau.columns[slot] ?? say(`heading-${slot}`) });
    const box = (slot === "label" ? textBox : numberBox)(label, target[key], this.#writer(target, key));
    const isUnit = this.at > 0 && isVariable(slot) && this.#isBasic(slot);
    const isGiven = isUnit || (this.at > 0 && slot === "label");
    box.classList.toggle("is-given", isUnit);
    if (isGiven || slot === "ratio") box.tabIndex = slot === "ratio" && this.isLast ? 0 : -1;
    else this.#stop(box, slot === "label" ? 0.5 : rank);
    box.addEventListener("focus", () => this.steps.views[this.at - 1]?.lightFor?.(list, i, slot === "rhs" ? slot : this.tableau.columns[slot]));
    box.addEventListener("blur", () => this.steps.views[this.at - 1]?.lightFor?.());
    return tied(box, `${this.path}.${list}.${i}.${isVariable(slot) ? `cells.${slot}` : slot}`);
  }

  #candidate(i, k) {
    const { say, tied } = this.editor;
    const { label, cells } = this.tableau.rows[i];
    const own = button(cells[k].trim() || "0", () => this.steps.pivotOn(i, k), say("pivot-on", { value: cells[k], row: label, column: this.tableau.columns[k] }));
    own.className = "candidate";
    return tied(own, `${this.path}.rows.${i}.cells.${k}`);
  }

  #row(list, i, isOnTop = false) {
    const isConstraint = list === "rows";
    // The pivot row is worked out first, and the objective from the others.
    const rank = isConstraint ? (i === this.cameBy?.row ? 1 : 2) : 3;
    const isChoice = (slot) => this.isLast && this.steps.isChoosing && isConstraint && isVariable(slot) && !this.#isBasic(slot);
    const hasBox = (slot) => slot !== SPARE && (isConstraint || !["cost", "ratio"].includes(slot));
    const cells = this.slots.map((slot) => {
      const cell = this.#cell("td", slot, isChoice(slot) ? this.#candidate(i, slot) : hasBox(slot) && this.#box(list, i, slot, rank));
      cell.classList.toggle("is-pivot", isConstraint && i === this.pivot?.row && slot === this.pivot.column);
      this.#numbers.set([list, i, slot].join(), cell);
      return cell;
    });
    const isLit = isConstraint && i === (this.pivot ?? this.cameBy)?.row;
    const row = element("tr", { class: isConstraint ? "is-constraint" : `is-objective ${isOnTop ? "is-on-top" : ""}` }, cells);
    row.classList.toggle(this.pivot ? "is-lit" : "is-new", isLit);
    return row;
  }

  // To name a row's basic variable is to say where the 1 of that column stands.
  #fillUnitColumn(label) {
    const k = columnOf(this.tableau, label.value);
    this.tableau.rows.forEach((_, i) => {
      const box = this.#numbers.get(["rows", i, k].join())?.querySelector("input");
      if (box && !box.value) put(box, box.closest("tr").contains(label) ? "1" : "0");
    });
  }

  #enter(event) {
    const { target, key } = event;
    if (key !== "Enter" || !target.matches("input") || event.ctrlKey || event.metaKey || event.isComposing) return;
    event.preventDefault();
    event.stopPropagation();
    const at = this.#stops.findIndex(({ box }) => box === target);
    // A zero needs no typing, but is written in, so that a blank means "not yet".
    if (at >= 0 && !target.value && target.inputMode === "decimal") put(target, "0");
    if (target.closest(".is-constraint .is-label")) this.#fillUnitColumn(target);
    const next = this.#stops.slice(at + 1).find(({ box }) => !box.value);
    if (next) next.box.focus();
    else this.steps.finished(this.at);
  }

  // Cells that were copied from a spreadsheet go in from this box rightwards and downwards.
  #paste(event) {
    const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
    const start = event.target.closest("td");
    if (!/[\t\n]/.test(text) || start.matches(".is-spare") || start.parentNode.matches(".is-header")) return;
    event.preventDefault();
    text.split(/\r?\n/).forEach((line, down) => {
      const cells = [...(this.table.rows[start.parentNode.rowIndex + down]?.cells ?? [])].slice(start.cellIndex).filter((cell) => !cell.matches(".is-spare"));
      line.split("\t").forEach((value, across) => put(cells[across]?.querySelector("input"), value.trim()));
    });
  }
}

function put(box, text) {
  if (!box) return;
  box.value = text;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

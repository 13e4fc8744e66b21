// The editor's list of tableaus. One that nobody has touched goes back exactly as it came.
import { button, element, picker, textBox } from "./editor-dom.js";
import { addColumn, addRow, COLUMN_ROLES, giveRole, gridOf, pathOf, ROW_ROLES, tableauOf, transposed } from "./editor-grid.js";

export class Tableaus {
  constructor(editor, tableaus) {
    this.editor = editor;
    this.items = tableaus.map((json) => this.#item(json));
  }

  get value() {
    return this.items.map((item) => item.json);
  }

  #item(json) {
    return { json, grid: json.equations?.length ? null : gridOf(json, this.editor.lineAt) };
  }

  #store(item) {
    item.json = { ...tableauOf(item.grid), phase: item.json.phase };
  }

  // For a change to a grid's shape or roles. `change` may return the path to go to.
  #reshaping(item, change) {
    return (value) => {
      const path = change(value);
      this.#store(item);
      this.editor.redraw(path && `tableaus.${this.items.indexOf(item)}.${path}`);
    };
  }

  #table(item, path) {
    const { grid } = item;
    const { say } = this.editor;
    const roles = (kind, every, items, own, number) => {
      const options = every.map((role) => [role, say(`role-${role}`)]);
      return picker(say(`role-of-${kind}`, { number }), options, own.role, this.#reshaping(item, (role) => giveRole(items, own, role)));
    };
    const cell = (own, i, k) => {
      const column = grid.columns[k];
      const label = i < 0 ? say("column-name", { number: k + 1 }) : say("cell", { row: i + 1, column: column.name.text || say(`role-${column.role}`) });
      const box = textBox(label, own.text, (text) => {
        own.text = text;
        this.#store(item);
        this.editor.changed();
      });
      const inner = pathOf(grid, i, k);
      return element("td", { class: `is-${column.role}` }, this.editor.tied(box, inner && `${path}.${inner}`, own.place, own.was));
    };
    const rows = grid.rows.map((row, i) =>
      element("tr", { class: `is-${row.role}` }, element("td", { class: "editor-role" }, roles("row", ROW_ROLES, grid.rows, row, i + 1)), row.cells.map((own, k) => cell(own, i, k))),
    );
    const corner = () => element("td", { class: "editor-role" });
    const columnRoles = grid.columns.map((own, k) => element("td", { class: "editor-role" }, roles("column", COLUMN_ROLES, grid.columns, own, k + 1)));
    const names = grid.columns.map((own, k) => cell(own.name, -1, k));
    return element("table", { class: "editor-grid" }, element("tr", {}, corner(), columnRoles), element("tr", { class: "is-header" }, corner(), names), rows);
  }

  #equations(item, path) {
    const box = this.editor.linesBox(this.editor.say("equations"), item.json.equations, (lines) => (item.json.equations = lines));
    return this.editor.tied(box, `${path}.equations`, item.json.place);
  }

  #move(at, step) {
    if (!this.items[at + step]) return;
    this.items.splice(at + step, 0, ...this.items.splice(at, 1));
    this.editor.redraw(`tableaus.${at + step}.${step < 0 ? "earlier" : "later"}`);
  }

  #tools(item, at) {
    const { say, tied } = this.editor;
    const [number, path] = [{ number: at + 1 }, `tableaus.${at}`];
    const phases = [[undefined, say("no-phase")], ...[1, 2].map((own) => [own, say("phase-number", { number: own })])];
    const phase = picker(say("phase"), phases, item.json.phase, (own) => {
      item.json.phase = own;
      this.editor.changed();
    });
    const shaping = item.grid && [
      button(say("add-row"), this.#reshaping(item, () => pathOf(item.grid, addRow(item.grid), 0))),
      button(say("add-column"), this.#reshaping(item, () => pathOf(item.grid, -1, addColumn(item.grid)))),
      button(say("transpose"), this.#reshaping(item, () => void (item.grid = transposed(item.grid)))),
    ];
    const drop = () => {
      this.items.splice(at, 1);
      this.editor.redraw("tableaus.add");
    };
    return element(
      "div",
      { class: "editor-tools" },
      (item.json.phase || this.editor.part.part === "two-phase") && phase,
      shaping,
      tied(button("↑", () => this.#move(at, -1), say("earlier", number)), `${path}.earlier`),
      tied(button("↓", () => this.#move(at, 1), say("later", number)), `${path}.later`),
      button("✕", drop, say("drop-tableau", number)),
    );
  }

  // With the columns and labels of the last one, since the next differs from it in one label.
  #blank() {
    const last = this.items.findLast((item) => item.grid)?.json;
    const { variables, constraints } = this.editor;
    const columns = last?.columns ?? [...variables, ...Array(constraints).fill("")];
    const blank = (row) => ({ label: row.label, cells: columns.map(() => "") });
    const rows = last?.rows ?? Array(constraints).fill({});
    return { columns, rows: rows.map(blank), objective: (last?.objective ?? [{}]).map(blank), phase: last?.phase };
  }

  draw() {
    const { say, tied } = this.editor;
    const add = (json, path) => () => {
      this.items.push(this.#item(json()));
      this.editor.redraw(`tableaus.${this.items.length - 1}.${path}`);
    };
    const drawn = this.items.map((item, at) => {
      const [path, title] = [`tableaus.${at}`, say("tableau", { number: at + 1 })];
      const body = item.grid ? element("div", { class: "editor-scroll" }, this.#table(item, path)) : this.#equations(item, path);
      return this.editor.group(title, path, this.#tools(item, at), body);
    });
    const adding = [
      tied(button(say("add-tableau"), add(() => this.#blank(), "rows.0.label")), "tableaus.add"),
      button(say("add-equations"), add(() => ({ equations: [""] }), "equations")),
    ];
    return [drawn, element("div", { class: "editor-tools editor-adding" }, adding)];
  }
}

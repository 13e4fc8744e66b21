// The forms that a student types into, and the boxes that a transcript is made from.

import { partText } from "./boxes.js";
import { plot, readNumber, subscripted } from "./plot.js";

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const filled = (text, values) => text.replace(/\{(\w+)\}/g, (_, name) => values[name]);

// What a transcript takes in one text.
const LONGEST = 2500;

class Form {
  // `fields` holds [text, role, slot]. `values` holds what was typed; a choice is kept by position.
  constructor({ holds, rows: fields }, data, title, values = [], isTableau = false) {
    this.holds = holds;
    this.fields = fields;
    this.table = element("table", { className: "form" });
    if (isTableau) this.table.createCaption().textContent = title;
    this.inputs = fields.map((row, i) => {
      const line = this.table.insertRow();
      return row.map(([text, role], k) => {
        const cell = Object.assign(line.insertCell(), { className: role });
        const named = role === "head" || role === "label";
        if (role === "none" || (named && text && !(isTableau && role === "label" && i > 0))) {
          cell.textContent = subscripted(text);
          cell.classList.add("fixed");
          return null;
        }
        const choices = data.choices[role]?.map((choice, at) => new Option(choice, at));
        const input = choices
          ? element("select", {}, new Option("", ""), ...choices)
          : element("input", { size: 1, autocomplete: "off", autocapitalize: "off", spellcheck: false, maxLength: LONGEST });
        input.value = values[i]?.[k] ?? text;
        cell.append(input);
        return input;
      });
    });
    this.table.addEventListener("keydown", (event) => this.move(event));
    this.table.addEventListener("paste", (event) => this.paste(event));
    this.table.addEventListener("input", () => this.describe(data, title));
    this.describe(data, title);
    this.element = element("div", { className: "scroll" }, this.table);
  }

  text(i, k) {
    const input = this.inputs[i][k];
    if (!input) return this.fields[i][k]?.[0] ?? "";
    return (input.selectedOptions?.[0].text ?? input.value).replace(/\s+/g, " ").trim().slice(0, LONGEST);
  }

  // A screen reader hears each cell's row and column as the student has named them.
  describe(data, title) {
    const head = this.fields.findIndex((row) => row.some(([, role]) => role === "head"));
    this.inputs.forEach((row, i) => row.forEach((input, k) => {
      if (!input) return;
      const side = head > 0 ? 1 : 0;
      const place = { row: (k > side && this.text(i, side)) || i + 1, column: (head >= 0 && i !== head && this.text(head, k)) || k + 1 };
      input.setAttribute("aria-label", `${title}, ${filled(data.words.cell, place)}`);
      if (input.size) input.style.minWidth = `max(4.1em, ${input.value.length + 1.5}ch)`;
    }));
  }

  position(input) {
    const i = this.inputs.findIndex((row) => row.includes(input));
    return [i, this.inputs[i].indexOf(input)];
  }

  move(event) {
    const input = event.target;
    if (input.tagName !== "INPUT" || event.ctrlKey || event.altKey || event.metaKey) return;
    const whole = input.selectionEnd - input.selectionStart === input.value.length;
    const way = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      Enter: [event.shiftKey ? -1 : 1, 0],
      ArrowLeft: (whole || input.selectionEnd === 0) && !event.shiftKey && [0, -1],
      ArrowRight: (whole || input.selectionStart === input.value.length) && !event.shiftKey && [0, 1],
    }[event.key];
    if (!way) return;
    event.preventDefault();
    let [i, k] = this.position(input), next = null;
    while (next === null) next = this.inputs[(i += way[0])]?.[(k += way[1])];
    next?.focus();
    next?.select?.();
  }

  paste(event) {
    const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    const [top, left] = this.position(event.target);
    text.split(/\r?\n/).forEach((line, i) => line.split("\t").forEach((value, k) => {
      const input = this.inputs[top + i]?.[left + k];
      if (input?.tagName === "INPUT") input.value = value.trim();
    }));
    event.target.dispatchEvent(new Event("input", { bubbles: true }));
  }

  get values() {
    return this.inputs.map((row) => row.map((input) => input?.value ?? null));
  }

  // Only the names and the costs, for the next tableau.
  get labels() {
    const head = this.fields.findIndex((row) => row.some(([, role]) => role === "head"));
    return this.values.map((row, i) => row.map((value, k) => (i <= head || (head >= 0 && k <= head) ? value : null)));
  }

  // Names and costs that were made ready for a tableau are no tableau yet.
  get isWorked() {
    const counts = (slot) => this.holds !== "tableau" || slot === "cell" || slot === "rhs";
    return this.inputs.some((row, i) => row.some((input, k) => input?.value.trim() && counts(this.fields[i][k][2])));
  }

  get boxes() {
    return this.fields.map((fields, row) => fields.map(([, , slot], column) => {
      const input = this.inputs[row][column], isChosen = input?.tagName === "SELECT" && input.value !== "";
      return { slot, row, column, text: this.text(row, column), choice: isChosen ? Number(input.value) : undefined };
    }));
  }
}

export class Part {
  constructor(part, data, draft, changed) {
    const [first, ...rest] = part.forms;
    const repeated = first.holds === "tableau" || first.holds === "equations";
    this.key = { part: part.part, problem: part.problem };
    this.known = { variables: part.variables, verdicts: data.choices.verdict };
    this.sharesDrawing = first.holds === "answer";
    const count = repeated ? Math.max(1, (draft?.length ?? 0) - rest.length) : 1;
    const caption = (k) => (repeated ? filled(data.words.tableau, { number: k + 1 }) : part.title);
    const make = (k, values) => new Form(first, data, caption(k), values, repeated);
    this.steps = Array.from({ length: count }, (_, k) => make(k, draft?.[k]));
    this.rest = rest.map((form, k) => new Form(form, data, part.title, draft?.[count + k]));
    const steps = element("div", {}, ...this.steps.map((form) => form.element));
    this.element = element("details", { className: "part", open: true },
      element("summary", {}, part.title), element("p", { className: "small" }, part.hint), steps);
    if (repeated) {
      const remove = element("button", { type: "button", disabled: count < 2, onclick: () => {
        if (this.steps.at(-1).isWorked && !confirm(data.words.sure)) return;
        this.steps.pop().element.remove();
        remove.disabled = this.steps.length < 2;
        changed();
      } }, data.words.remove);
      const add = element("button", { type: "button", className: "next", onclick: () => {
        const form = make(this.steps.length, this.steps.at(-1).labels);
        this.steps.push(form);
        steps.append(form.element);
        form.inputs.at(-1).find(Boolean).focus();
        remove.disabled = false;
        changed();
      } }, data.words.next);
      this.element.append(add, remove);
    }
    if (first.holds === "vertices") this.addPlot(steps, data.words.plot, part.reach);
    this.element.append(...this.rest.map((form) => form.element));
  }

  addPlot(holder, title, reach) {
    const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg"), form = this.steps[0];
    const flat = form.fields[0].length < 4;
    const draw = () => {
      const points = form.fields.map((_, i) => {
        const typed = [form.text(i, 1), flat ? "0" : form.text(i, 2)];
        return { name: form.text(i, 0), x: readNumber(typed[0]), y: readNumber(typed[1]), typed: typed.join("; ") };
      });
      plot(svg, points.filter((p) => Number.isFinite(p.x + p.y)), [form.text(0, 1), flat ? "" : form.text(0, 2)], title, reach);
    };
    holder.className = "beside";
    holder.append(svg);
    holder.addEventListener("input", draw);
    draw();
  }

  get forms() {
    return [...this.steps, ...this.rest];
  }

  get values() {
    return this.forms.map((form) => form.values);
  }

  // A form's area is its position, which for a tableau is the number over it.
  get transcript() {
    const worked = this.forms.flatMap((form, k) => (form.isWorked ? [{ ...this.known, holds: form.holds, area: String(k + 1), rows: form.boxes }] : []));
    return partText(this.key, worked);
  }

  // With no `cell`, the mark is on all that is typed in the row, or in an answer's form.
  inputsAt({ area, line, cell }) {
    const form = this.forms[area - 1], row = form?.inputs[line] ?? [];
    if (cell !== null) return [row.length === 1 ? row[0] : row.at(cell)].filter(Boolean);
    return (form?.holds === "answer" ? form.inputs.flat() : row).filter((input) => input?.value.trim());
  }
}

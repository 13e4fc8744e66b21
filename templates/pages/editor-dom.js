// The editor's controls. Whatever they show is set as text, never as markup.

// What a transcript takes in one text.
const LONGEST = 2500;

export function element(tag, attributes = {}, ...children) {
  const own = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) own.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) own.setAttribute(name, value === true ? "" : value);
  }
  own.append(...children.flat(Infinity).filter(Boolean));
  return own;
}

export const filled = (words, values = {}) => words.replace(/\{(\w+)\}/g, (_, name) => values[name]);

export function textBox(label, value, changed, least = 2) {
  const box = element("input", { type: "text", "aria-label": label, maxlength: LONGEST, autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
  const fit = () => (box.size = Math.min(60, Math.max(least, box.value.length)));
  box.value = value ?? "";
  box.addEventListener("input", () => {
    fit();
    changed(box.value);
  });
  fit();
  return box;
}

// A phone offers its number pad for it.
export function numberBox(...given) {
  return Object.assign(textBox(...given), { inputMode: "decimal" });
}

// `options` are pairs of a value and its words.
export function picker(label, options, value, changed) {
  const own = element("select", { "aria-label": label, title: label }, options.map(([, text]) => element("option", {}, text)));
  own.selectedIndex = Math.max(0, options.findIndex(([option]) => option === value));
  own.addEventListener("change", () => changed(options[own.selectedIndex][0]));
  return own;
}

export function tick(label, value, changed) {
  const box = element("input", { type: "checkbox", onchange: () => changed(box.checked) });
  box.checked = Boolean(value);
  return element("label", { class: "editor-tick" }, box, label);
}

// `label` is for a button whose text is only a sign.
export function button(text, pressed, label) {
  return element("button", { type: "button", onclick: pressed, "aria-label": label, title: label }, text);
}

function isAtEdge(box, step) {
  if (box.type !== "text") return true;
  const [from, to, length] = [box.selectionStart, box.selectionEnd, box.value.length];
  return to - from === length || (step < 0 ? to === 0 : from === length);
}

// As in a spreadsheet: the arrows and Enter go from cell to cell, and typing replaces what is there.
export function steerInTable(event) {
  const { target, key } = event;
  const cell = target.closest("td, th");
  if (!cell || event.ctrlKey || event.metaKey || event.altKey || event.shiftKey) return;
  if (key === "F2") return target.setSelectionRange?.(target.value.length, target.value.length);
  const across = { ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0;
  const down = target.type === "text" ? ({ ArrowUp: -1, ArrowDown: 1, Enter: 1 }[key] ?? 0) : 0;
  if (!down && !(across && isAtEdge(target, across))) return;
  event.preventDefault();
  const row = cell.closest("table").rows[cell.parentNode.rowIndex + down];
  const next = row?.cells[cell.cellIndex + across]?.querySelector("input, select, button");
  next?.focus();
  next?.select?.();
}

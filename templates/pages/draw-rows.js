// The drawing as rows of boxes, to type it or to read it. A blank row is always ready.
import { inkOf } from "./draw-figure.js";
import { pointOf, shifted, subscripted, textOf, valueOf } from "./draw-numbers.js";
import { button, element } from "./editor-dom.js";

const SIDE_KEYS = { ArrowDown: -1, ArrowUp: 1, "=": 0 };
const SIDES = [-1, 1, 0];
// By the signs of a direction: from above to below, and from left to right.
const ARROWS = ["↖↑↗", "← →", "↙↓↘"];
let radioGroups = 0;

// Each control is { node, sync }: `sync` shows what its row holds now, such as after a drag.
function box(board, row, label, read, write, isNumber = true) {
  const node = element("input", { type: "text", class: isNumber ? "draw-number" : "draw-equation", autocomplete: "off", autocapitalize: "off", spellcheck: "false", enterkeyhint: "next", inputmode: isNumber && "decimal" });
  node.addEventListener("input", () => {
    write(node.value);
    board.typed(row);
  });
  const sync = () => {
    if (node.value !== read()) node.value = read();
    node.ariaLabel = label();
    node.classList.toggle("draw-unread", isNumber && Boolean(read().trim()) && Number.isNaN(valueOf(read())));
  };
  return { node, sync };
}

function joined(tag, attributes, ...pieces) {
  const every = pieces.flat().filter(Boolean);
  return { node: element(tag, attributes, every.map((own) => own.node ?? own)), sync: () => every.forEach((own) => own.sync?.()) };
}

function changing(node, sync) {
  return { node, sync: () => sync(node) };
}

const sign = (text) => element("span", { "aria-hidden": "true" }, text);

function pointBoxes(board, row, at, owner) {
  const of = () => (row.points.length > 1 ? board.say("point-of", { owner: owner(), number: at + 1 }) : owner());
  const [x, y] = [0, 1].map((k) => box(board, row, () => `${of()}: ${board.setup.variables[k] || k + 1}`, () => row.points[at][k], (text) => (row.points[at][k] = text)));
  [x, y].forEach(({ node }, k) => (node.placeholder = subscripted(board.setup.variables[k])));
  return joined("span", { class: "draw-pair" }, sign("("), x, sign(";"), y, sign(")"));
}

function sideChoice(board, row, owner) {
  const name = `draw-side-${radioGroups++}`;
  const choose = (side) => {
    row.side = side;
    board.edited(row);
  };
  const option = (side) => {
    const [radio, face] = [element("input", { type: "radio", name, value: String(side), onchange: () => choose(side) }), sign("=")];
    return changing(element("label", {}, radio, face), (label) => {
      const line = board.work.lineOf(row) ?? [0, 1, 0];
      const words = side ? (line[1] ? ["below", "above"] : ["left", "right"])[(side + 1) / 2] : "on-line";
      // The selector keeps a phone from drawing the arrow as an emoji.
      if (side) face.textContent = `${ARROWS[1 - side * Math.sign(line[1])][1 + side * Math.sign(line[0])]}\ufe0e`;
      radio.ariaLabel = label.title = board.say(words);
      radio.checked = row.side === side;
    });
  };
  const onkeydown = (event) => {
    if (!(event.key in SIDE_KEYS)) return;
    event.preventDefault();
    event.currentTarget.querySelectorAll("input")[SIDES.indexOf(SIDE_KEYS[event.key])].focus();
    choose(SIDE_KEYS[event.key]);
  };
  const group = joined("span", { class: "draw-sides", role: "radiogroup", onkeydown }, SIDES.map(option));
  return changing(group.node, (node) => {
    group.sync();
    node.ariaLabel = board.say("side-of", { owner: owner() });
  });
}

// To a grid point one square further on, or through one of the student's own vertices.
function slider(board) {
  const { work, say } = board;
  const slide = (cells) => {
    work.slideTo(cells);
    board.typed(work.level);
  };
  const step = (way) => () => {
    const [x, y] = board.view.normalOf(work.lineOf(work.level));
    const k = Math.abs(x) > Math.abs(y) ? 0 : 1;
    const from = pointOf(work.level.points[0]) ? work.level.points[0] : ["0", "0"];
    slide(from.with(k, shifted(from[k], "0", textOf(way * board.view.steps[k] * Math.sign(k ? -y : x)))));
  };
  const stops = element("span", { class: "draw-stops" });
  const node = element("span", { class: "draw-slider" }, sign(say("slide")), button("−", step(-1), say("slide-down")), button("+", step(1), say("slide-up")), stops);
  let shown = [];
  return changing(node, () => {
    node.hidden = !work.lineOf(work.level);
    const rows = work.vertices.filter((row) => row.name && pointOf(row.points[0]));
    if (rows.length === shown.length && rows.every((row, k) => row === shown[k])) return;
    shown = rows;
    stops.replaceChildren(...rows.map((row) => button(row.name, () => slide(row.points[0]), say("slide-to", { name: row.name }))));
  });
}

function ownerOf({ work, say }, row) {
  if (row.kind === "line") return say("line-number", { number: work.lines.indexOf(row) + 1 });
  return row.kind === "vertex" ? say("vertex-name", { name: row.name }) : say(row.kind);
}

function controlsOf(board, row, owner) {
  const { work, say } = board;
  const points = row.points.map((_, at) => pointBoxes(board, row, at, owner));
  const objective = subscripted(board.setup.objective);
  const field = (name, label, isNumber) => box(board, row, () => `${owner()}: ${label}`, () => row[name], (text) => (row[name] = text), isNumber);
  if (row.kind === "gradient") return [element("span", { class: "draw-title" }, say("gradient")), ...points];
  if (row.kind === "level") return [element("span", { class: "draw-title" }, say("level-through")), ...points];
  const badge = changing(sign(""), (node) => {
    const at = work.lines.indexOf(row);
    node.className = at < 0 ? "draw-key draw-vertex" : `draw-key ${inkOf(at)}`;
    node.textContent = at < 0 ? row.name : at + 1;
  });
  if (row.kind === "vertex") return [badge, ...points, joined("span", { class: "draw-pair" }, sign(`${objective} =`), field("objective", say("value", { name: board.setup.objective })))];
  return [badge, row.equation && field("equation", say("equation"), false), ...points, sideChoice(board, row, owner)];
}

function rowOf(board, row) {
  const owner = () => ownerOf(board, row);
  const drop = changing(button("✕", () => board.remove(row)), (node) => {
    node.className = "draw-drop";
    node.ariaLabel = node.title = board.say("remove", { owner: owner() });
    node.disabled = board.work.isBlank(row);
  });
  const attributes = { class: `draw-row draw-row-${row.kind}`, "data-advice": true, onfocusin: () => board.show(undefined, row) };
  return joined("div", attributes, joined("span", { class: "draw-boxes" }, controlsOf(board, row, owner)), drop, row.kind === "level" && slider(board));
}

// A group of radios is one stop: the chosen one, or else the first.
function stopsIn(root) {
  const isStop = (own) => own.type !== "radio" || own === (own.closest(".draw-sides")?.querySelector(":checked") ?? own.closest(".draw-sides")?.querySelector("input") ?? own);
  return [...root.querySelectorAll("input, select, textarea")].filter((own) => !own.disabled && own.offsetParent && isStop(own));
}

export class Rows {
  #drawn = new Map();

  constructor(board) {
    const { editor, say } = board;
    this.board = board;
    this.lists = { lines: element("div"), vertices: element("div"), level: element("div") };
    const group = (name, path) => {
      const own = editor.group(say(`${name}-title`), path, null, element("p", { class: "draw-help" }, say(`${name}-help`)), this.lists[name]);
      own.dataset.advice = "";
      return own;
    };
    const groups = [group("lines", "lines"), group("vertices", "vertices"), group("level", "level")];
    this.node = element("div", { class: "draw-rows", onkeydown: (event) => this.#steer(event) }, groups);
  }

  nodeOf = (row) => this.#drawn.get(row)?.node;

  // Rows are added and dropped but never drawn again, so the focus and any advice stay where they are.
  sync() {
    const { work, editor } = this.board;
    const wanted = { lines: work.lines, vertices: work.vertices, level: [work.gradient, work.level] };
    const every = Object.values(wanted).flat();
    for (const [row, { node }] of this.#drawn) {
      if (every.includes(row)) continue;
      editor.tied(node).remove();
      this.#drawn.delete(row);
    }
    for (const [name, rows] of Object.entries(wanted)) {
      for (const row of rows) {
        if (!this.#drawn.has(row)) this.lists[name].append(this.#drawn.set(row, rowOf(this.board, row)).get(row).node);
        const { node, sync } = this.#drawn.get(row);
        sync();
        delete node.dataset.path;
        editor.tied(node, work.pathOf(row), row.kept?.place);
      }
    }
  }

  // Enter goes to the next box. From a blank row it goes past it, and from a blank gradient past the level line too.
  #steer(event) {
    const { target, key } = event;
    const isOnward = key === "Enter" || (key === ";" && target.matches(".draw-number"));
    if (!isOnward || !target.matches("input") || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    const { work, editor } = this.board;
    const row = [...this.#drawn.keys()].find((own) => this.nodeOf(own).contains(target));
    const isBack = key === "Enter" && event.shiftKey;
    const passed = work.isBlank(row) && !isBack ? [row, row === work.gradient && work.isBlank(work.level) && work.level] : [];
    const stops = stopsIn(editor.root).filter((own) => !passed.some((one) => this.nodeOf(one)?.contains(own)));
    const way = isBack ? Node.DOCUMENT_POSITION_PRECEDING : Node.DOCUMENT_POSITION_FOLLOWING;
    const beyond = stops.filter((own) => target.compareDocumentPosition(own) & way && !(own.name && own.name === target.name));
    const next = beyond.at(isBack ? -1 : 0);
    next?.focus();
    next?.select?.();
  }
}

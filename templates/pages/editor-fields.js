// Every field of a part but its tableaus. Each function draws one, and writes into `editor.part`.
import { button, element, picker, textBox, tick } from "./editor-dom.js";

const METHODS = ["simplex", "dual-simplex", "big-m", "two-phase"];
const STATUSES = ["optimal", "infeasible", "unbounded", "none"];
const RANGE_KINDS = ["ends", "changes", "allowances", "numbers"];

// The controls of one object, such as a vertex. Once it is changed, its quotation is not of it.
function controls(editor, item) {
  const { say } = editor;
  const set = (name, value) => {
    item[name] = value;
    delete item.text;
    editor.changed();
  };
  const labelled = (label, ...boxes) => element("span", { class: "editor-pair" }, element("span", { "aria-hidden": "true" }, label), boxes);
  const pair = (label, cells = [], changed) => {
    const boxes = [0, 1].map((k) => textBox(say("coordinate", { of: label, number: k + 1 }), cells[k], () => changed(boxes.map((box) => box.value)), 3));
    return element("span", { class: "editor-pair" }, "(", boxes[0], ";", boxes[1], ")");
  };
  const orNothing = (cells) => (cells.some(Boolean) ? cells : undefined);
  return {
    set,
    pair,
    labelled,
    text: (name, label, least = 3) => labelled(label, textBox(label, item[name], (text) => set(name, text), least)),
    point: (name, label) => labelled(label, pair(label, item[name], (cells) => set(name, orNothing(cells)))),
    number: (label) => labelled(label, textBox(label, String(item.number), (text) => set("number", /^\d+$/.test(text) ? Number(text) : text))),
    pick: (name, label, options) => picker(label, options.map(([value, key]) => [value, say(key)]), item[name], (value) => set(name, value)),
  };
}

function row(editor, item, path, content, dropped) {
  const quotation = item.text && element("q", {}, item.text);
  const drop = button("✕", dropped, editor.say("drop"));
  return editor.tied(element("div", { class: "editor-item" }, content, drop, quotation), path, item.place);
}

// A field that is a list: `draw` gives an item's controls, and `blank` a new item.
function list(name, draw, blank) {
  return (editor) => {
    const items = editor.part[name] ?? [];
    const rows = items.map((item, at) =>
      row(editor, item, `${name}.${at}`, draw(editor, item, controls(editor, item), `${name}.${at}`), () => {
        items.splice(at, 1);
        editor.redraw(`${name}.add`);
      }),
    );
    const add = () => {
      editor.part[name] = [...items, blank(items, editor)];
      editor.redraw(`${name}.${items.length}`);
    };
    return editor.group(editor.say(name), name, addButton(editor, name, add), rows);
  };
}

function addButton(editor, name, add) {
  const own = button(editor.say("add"), add, editor.say("add-to", { list: editor.say(name) }));
  return element("div", { class: "editor-tools" }, editor.tied(own, `${name}.add`));
}

function point({ say }, item, own) {
  return [
    textBox(say("point-name"), item.name, (text) => own.set("name", text), 1),
    own.pair(say("point"), item.point, (cells) => own.set("point", cells)),
    own.text("objective", say("value")),
    tick(say("worked"), item.worked, (value) => own.set("worked", value)),
  ];
}

function pointsOn({ say }, item, own) {
  const points = [...(item.points ?? [])];
  const through = Array.from({ length: Math.max(2, points.length) }, (_, k) =>
    own.pair(say("through"), points[k], (cells) => {
      points[k] = cells;
      own.set("points", points.filter((one) => one?.some(Boolean)));
    }),
  );
  return own.labelled(say("through"), through);
}

function line(editor, item, own) {
  const { say } = editor;
  const equality = tick(say("equality"), item.equality, (value) => own.set("equality", value));
  return [own.text("equation", say("equation"), 12), pointsOn(editor, item, own), own.point("side", say("side")), equality];
}

function answer(editor, item, own) {
  const { say } = editor;
  const given = Object.entries(item.values ?? {});
  const isByOurNames = !item.vector?.length && given.every(([name]) => editor.variables.includes(name));
  const offered = isByOurNames ? editor.variables.filter((name) => !(name in (item.values ?? {}))) : [];
  // The last pair is blank, for a variable that is not among them yet.
  const pairs = [...given, ...offered.map((name) => [name, ""]), ["", ""]];
  const values = pairs.map((pair, k) => {
    const write = (side) => (text) => {
      pair[side] = text;
      own.set("values", Object.fromEntries(pairs.filter(([name, value]) => name && value)));
    };
    const name = textBox(say("variable-name", { number: k + 1 }), pair[0], write(0));
    return own.labelled("", name, "=", textBox(say("value-of", { name: pair[0] || k + 1 }), pair[1], write(1), 3));
  });
  const listed = (text) => own.set("vector", text.trim() ? text.split(";").map((cell) => cell.trim()) : []);
  return [
    own.pick("status", say("status"), STATUSES.map((status) => [status, `status-${status}`])),
    values,
    own.text("objective", say("value")),
    item.objective_also && own.text("objective_also", say("value-also")),
    own.labelled(say("vector"), textBox(say("vector"), item.vector?.join("; "), listed, 5)),
  ];
}

// A field that is one object, or is absent.
function single(name, draw) {
  return (editor) => {
    const item = editor.part[name];
    const become = (value, path) => () => {
      editor.part[name] = value;
      editor.redraw(path);
    };
    if (!item) return editor.group(editor.say(name), name, addButton(editor, name, become({}, `${name}.given`)));
    const content = draw(editor, item, controls(editor, item));
    return editor.group(editor.say(name), name, null, row(editor, item, `${name}.given`, content, become(undefined, `${name}.add`)));
  };
}

function flag(name) {
  return (editor) => editor.tied(tick(editor.say(name), editor.part[name], (value) => controls(editor, editor.part).set(name, value)), name);
}

function levelLine(editor) {
  const item = editor.part.level_line;
  const ticked = tick(editor.say("level_line"), item, (value) => {
    editor.part.level_line = value ? {} : undefined;
    editor.redraw("level_line");
  });
  const own = item && controls(editor, item);
  const more = item && [own.text("equation", editor.say("equation"), 10), item.points?.length > 0 && pointsOn(editor, item, own), item.text && element("q", {}, item.text)];
  return editor.tied(element("div", { class: "editor-item" }, ticked, more), "level_line", item?.place);
}

const nextNumber = (items) => Math.max(0, ...items.map((item) => Number(item.number) || 0)) + 1;
const blankPoint = () => ({ point: ["", ""] });

// In the order in which they are drawn.
export const FIELDS = {
  drawing: flag("drawing"),
  level_line: levelLine,
  axes_swapped: flag("axes_swapped"),
  gradient: (editor) => element("div", { class: "editor-item" }, controls(editor, editor.part).point("gradient", editor.say("gradient"))),
  vertices: list("vertices", point, blankPoint),
  program: (editor) => {
    const box = editor.linesBox(editor.say("program"), editor.part.program, (lines) => (editor.part.program = lines.filter((own) => own.trim())));
    return editor.group(editor.say("program"), "program", null, box);
  },
  resources: list(
    "resources",
    ({ say }, _, own) => [
      own.number(say("resource")),
      own.pick("scarce", say("scarcity"), [[undefined, "not-said"], [true, "scarce"], [false, "not-scarce"]]),
      own.text("price", say("price")),
    ],
    (items) => ({ number: nextNumber(items) }),
  ),
  ranges: list(
    "ranges",
    ({ say }, _, own) => [
      own.text("of", say("range-of")),
      own.text("low", say("low")),
      own.text("high", say("high")),
      own.pick("kind", say("range-kind"), RANGE_KINDS.map((kind) => [kind, `kind-${kind}`])),
    ],
    (items, { variables }) => ({ of: items.length < variables.length ? `c${items.length + 1}` : `b${items.length - variables.length + 1}` }),
  ),
  verdicts: list(
    "verdicts",
    ({ say }, _, own) => [own.number(say("statement")), own.pick("true", say("verdict"), [[true, "true"], [false, "false"]])],
    (items) => ({ number: nextNumber(items), true: true }),
  ),
  answer: single("answer", answer),
  lines: list("lines", line, () => ({})),
  crossings: list("crossings", point, blankPoint),
  rival_answers: list("rival_answers", answer, () => ({})),
  called: (editor) => {
    const options = [[undefined, "as-asked"], ...METHODS.map((method) => [method, `method-${method}`])];
    const own = controls(editor, editor.part);
    return element("div", { class: "editor-item" }, own.labelled(editor.say("called"), own.pick("called", editor.say("called"), options)));
  },
  other: (editor) => element("div", { class: "editor-item" }, controls(editor, editor.part).text("other", editor.say("other"), 30)),
};

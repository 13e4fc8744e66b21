// The short fields as a student fills them in: a row for each thing that is asked, and no more.
import { element, numberBox, picker, textBox } from "./editor-dom.js";
import { FIELDS } from "./editor-fields.js";

const STATUSES = ["optimal", "infeasible", "unbounded"];

const labelled = (text, box) => element("label", { class: "editor-pair" }, text, box);

// Enter goes on to the next box, and checks the work after the last.
function goingOn(editor, group) {
  group.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input") || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const boxes = [...group.querySelectorAll("input:not(:disabled)")];
    const next = boxes[boxes.indexOf(event.target) + 1];
    if (next) next.focus();
    else editor.setup.check();
  });
  group.dataset.advice = "";
  return group;
}

function answer(editor) {
  const { say, variables, part } = editor;
  const given = part.answer ?? {};
  const isByOurNames = !given.vector?.length && !given.objective_also && Object.keys(given.values ?? {}).every((name) => variables.includes(name));
  if (!variables.length || !isByOurNames || given.status === "none") return FIELDS.answer(editor);
  const names = [...variables, editor.setup.objective];
  const texts = [...variables.map((name) => given.values?.[name]), given.objective];
  const status = picker(say("status"), STATUSES.map((own) => [own, say(`verdict-${own}`)]), given.status, write);
  const boxes = names.map((name, k) => numberBox(say("answer-for", { name }), texts[k], write, 4));
  const values = element("span", { class: "answer-values", hidden: status.selectedIndex > 0 }, boxes.map((box, k) => labelled(`${names[k]} =`, box)));

  function write() {
    const typed = boxes.map((box) => box.value.trim());
    const optimum = { values: Object.fromEntries(variables.map((name, k) => [name, typed[k]]).filter(([, text]) => text)), objective: typed.at(-1) };
    values.hidden = status.selectedIndex > 0;
    part.answer = values.hidden ? { status: STATUSES[status.selectedIndex] } : typed.some(Boolean) ? optimum : undefined;
    editor.changed();
  }

  return goingOn(editor, editor.group(say("answer"), "answer", null, editor.tied(element("div", { class: "editor-item" }, values, status), "answer.given")));
}

// `setup.rows` has a label and a blank item for each. Only those that are filled in are in the part.
function rows(name, key, controls, isFilled) {
  return (editor) => {
    const given = editor.part[name] ?? [];
    const items = editor.setup.rows.map(([, blank]) => ({ ...blank, ...given.find((own) => own[key] === blank[key]) }));
    if (given.length > items.filter(isFilled).length || given.some((own) => own.kind && own.kind !== "ends")) return FIELDS[name](editor);
    const tie = () => lines.forEach((line, k) => editor.tied(line, isFilled(items[k]) ? `${name}.${items.slice(0, k).filter(isFilled).length}` : undefined));
    const lines = editor.setup.rows.map(([label], k) => {
      const set = (field) => (value) => {
        items[k][field] = value;
        editor.part[name] = items.filter(isFilled);
        tie();
        editor.changed();
      };
      return element("div", { class: "editor-item", role: "group", "aria-label": label }, element("span", { class: "row-name" }, label), controls(editor.say, items[k], set));
    });
    tie();
    return goingOn(editor, editor.group(editor.say(name), name, null, lines));
  };
}

const choice = (say, label, [yes, no], value, set) => picker(say(label), [[undefined, "—"], [true, say(yes)], [false, say(no)]], value, set);
const end = (say, item, set, field) => labelled(say(field), textBox(say(field), item[field], set(field), 4));

export const VIEWS = {
  resources: rows(
    "resources",
    "number",
    (say, item, set) => [choice(say, "scarcity", ["scarce", "not-scarce"], item.scarce, set("scarce")), labelled(say("price"), numberBox(say("price"), item.price, set("price"), 4))],
    (item) => item.scarce !== undefined || item.price,
  ),
  ranges: rows("ranges", "of", (say, item, set) => [end(say, item, set, "low"), end(say, item, set, "high")], (item) => item.low || item.high),
  verdicts: rows("verdicts", "number", (say, item, set) => choice(say, "verdict", ["true", "false"], item.true, set("true")), (item) => item.true !== undefined),
  answer,
};

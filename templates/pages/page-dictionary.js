// One dictionary: a box for each equation, with the objective's last.
import { button, element, textBox } from "./editor-dom.js";
import { leftSide, namesOnTheRight } from "./page-pivot.js";

export class DictionaryView {
  constructor(steps, at) {
    const { editor, tableaus } = steps;
    const { equations } = tableaus[at];
    const isChoosing = steps.isChoosing && at === tableaus.length - 1;
    this.boxes = equations.map((text, i) => {
      const box = textBox(editor.say("equation-box", { number: at + 1, row: i + 1 }), text, (typed) => {
        equations[i] = typed;
        editor.changed();
      });
      box.addEventListener("keydown", (event) => {
        if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
        event.preventDefault();
        if (this.boxes[i + 1]) this.boxes[i + 1].focus();
        else steps.finished(at);
      });
      box.addEventListener("focus", () => box.value.endsWith("= ") && box.setSelectionRange(box.value.length, box.value.length));
      return editor.tied(box, `tableaus.${at}.equations.${i}`);
    });
    const candidates = (text, i) =>
      namesOnTheRight(text).map((name) => {
        const own = button(name, () => steps.pivotOn(i, name), editor.say("exchange", { entering: name, leaving: leftSide(text) }));
        own.className = "candidate";
        return own;
      });
    const lines = this.boxes.map((box, i) => element("div", {}, box, isChoosing && i < equations.length - 1 && candidates(equations[i], i)));
    this.table = element("div", { class: "dictionary" }, lines);
  }

  get firstOpenBox() {
    return this.boxes.find((box) => /^$|= $/.test(box.value));
  }
}

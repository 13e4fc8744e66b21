// The file to hand in: the page as it stands, for a person to read, with its transcript inside.
import { element } from "./editor-dom.js";

const TRANSCRIPT = "lp-grader-transcript";
const ONLY_ON_SCREEN = "button, [hidden], .advice, .step-tools, .links, .is-spare, .draw-tools, .draw-foot, .draw-help, .draw-slider, .draw-row:not([data-path])";

// With each box as the text in it, and nothing to press.
function still(source) {
  const copy = source.cloneNode(true);
  const [boxes, copies] = [source, copy].map((own) => [...own.querySelectorAll("input, select, textarea")]);
  boxes.forEach((box, k) => {
    const text = box.type === "checkbox" ? "✓" : box.type === "radio" ? "" : (box.selectedOptions?.[0]?.text ?? box.value);
    if (box.checked === false && box.type !== "text") copies[k].closest("label").remove();
    else copies[k].replaceWith(element("span", { class: "written" }, text));
  });
  for (const own of copy.querySelectorAll("button.candidate")) own.replaceWith(own.textContent);
  for (const own of copy.querySelectorAll(ONLY_ON_SCREEN)) own.remove();
  for (const own of copy.querySelectorAll("[data-mark], [title], [tabindex]")) for (const name of ["data-mark", "title", "tabindex"]) own.removeAttribute(name);
  return copy;
}

// `sections` are pairs of a heading and an element.
export function handInFile(name, heading, sections, transcript) {
  const styles = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]).map((rule) => rule.cssText);
  const body = element("body", { class: "handed-in" }, element("h1", {}, heading));
  for (const [title, own] of sections) body.append(element("section", {}, title && element("h2", {}, title), still(own)));
  // No "<" is left in it, so nothing that was typed can end the script.
  const data = JSON.stringify(transcript).replaceAll("<", "\\u003c");
  const text = [
    `<!doctype html>\n<html lang="${document.documentElement.lang}">`,
    `<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">${element("title", {}, heading).outerHTML}`,
    `<script type="application/json" id="${TRANSCRIPT}">${data}</script>`,
    `<style>\n${styles.join("\n")}\n</style></head>`,
    `${body.outerHTML}\n</html>\n`,
  ];
  return new File([text.join("\n")], `${name}.html`, { type: "text/html" });
}

// The transcript of a file that this page saved; undefined for any other.
export async function savedTranscript(file) {
  if (!/\.(html?|json)$/i.test(file.name)) return undefined;
  try {
    const text = await file.text();
    const found = JSON.parse(text.match(new RegExp(`id="${TRANSCRIPT}">([^<]*)`))?.[1] ?? text);
    return found.transcript === 1 && Array.isArray(found.parts) ? found : undefined;
  } catch {
    return undefined;
  }
}

export function download(file) {
  const link = element("a", { href: URL.createObjectURL(file), download: file.name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

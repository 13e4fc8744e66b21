// The student's file: showing a spot, lighting a place, and a cursor that chooses cells and lines.
//
// A line is whatever has `data-line`: a paragraph, a table's row, or a box on a PDF's page.

const $ = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const isShown = (element) => element.getClientRects().length > 0;
const keyOf = ({ file, kind, area, row }) => JSON.stringify([file, kind, area, row]);

let lines = [];
let byPlace = new Map();
// `at` and `anchor` are positions among `lines`, and `cell` is one within the line.
let cursor = null;
let lit = null;
let boxed = new Map();

function bringIntoView(element) {
  const sheet = $(".sheet");
  const [own, frame] = [element.getBoundingClientRect(), sheet.getBoundingClientRect()];
  sheet.scrollTop += own.top - frame.top - Math.max(16, (frame.height - own.height) / 2);
  const isAside = own.left < frame.left || (own.right > frame.right && own.width < frame.width);
  if (isAside) sheet.scrollLeft += own.left < frame.left ? own.left - frame.left - 40 : own.right - frame.right + 40;
}

function keepInView(element) {
  const [own, frame] = [element.getBoundingClientRect(), $(".sheet").getBoundingClientRect()];
  const isWithin = own.top >= frame.top && own.bottom <= frame.bottom && own.left >= frame.left && own.left < frame.right - 40;
  if (!isWithin) bringIntoView(element);
}

function showSpot() {
  const spot = all(".sheet .spot").find(isShown);
  if (spot) bringIntoView(spot);
}

function showText(wanted) {
  $("#work").classList.toggle("as-text", wanted);
  $("#as-text")?.setAttribute("aria-pressed", wanted);
}

// A page's boxes are fetched once it is looked at.
function withBoxes(page) {
  const draw = async () => {
    const response = await fetch(page.querySelector("a").href);
    for (const [line, [left, top, right, bottom]] of Object.entries(response.ok ? await response.json() : {})) {
      const box = document.createElementNS(page.querySelector("svg").namespaceURI, "rect");
      const attributes = { "data-line": line, x: left - 0.006, y: top - 0.003, width: right - left + 0.012, height: bottom - top + 0.006 };
      for (const [name, value] of Object.entries(attributes)) box.setAttribute(name, value);
      page.querySelector("svg").append(box);
    }
  };
  if (!boxed.has(page)) boxed.set(page, draw().catch(() => boxed.delete(page)));
  return boxed.get(page);
}

// The line as it can be seen: on its page if that is shown and it is found there, or else as text.
async function seen({ number, place, element }) {
  if (isShown(element)) return element;
  const page = all(".sheet [data-page]").find(({ dataset }) => dataset.file === place.file && dataset.page === place.area);
  if (page) await withBoxes(page);
  const box = page?.querySelector(`[data-line="${number}"]`);
  if (!box && element.isConnected) showText(true);
  return box ?? element;
}

const cellsOf = (line) => [...line.element.querySelectorAll("td")];

// The cell that a place names, if it says what the transcript took it to say.
function cellAt(line, place, text) {
  const cells = cellsOf(line);
  const named = cells[(place.column ?? 0) - line.place.column];
  const alike = cells.filter((cell) => cell.textContent === text);
  if (alike.includes(named)) return named;
  return alike.length === 1 ? alike[0] : null;
}

export async function light(place, text) {
  all(".sheet .lit").forEach((own) => own.classList.remove("lit"));
  lit = place;
  const line = place && byPlace.get(keyOf(place));
  if (!line) {
    const pictures = place?.kind === "picture" ? all(".sheet figure").filter((own) => own.dataset.file === place.file) : [];
    return pictures.length === 1 && pictures[0].classList.add("lit");
  }
  const shown = await seen(line);
  if (lit !== place || !shown.isConnected) return;
  const own = (shown === line.element && cellAt(line, place, text)) || shown;
  own.classList.add("lit");
  keepInView(own);
}

export function lineAt(place) {
  const line = byPlace.get(keyOf(place));
  const cells = line && cellsOf(line).map((cell) => cell.textContent);
  return cells?.slice((place.column ?? 0) - line.place.column, cells.findLastIndex(Boolean) + 1);
}

// The first and the last of the chosen lines, as the server counts them.
export function chosenLines() {
  return cursor && [lines[cursor.anchor].number, lines[cursor.at].number];
}

async function moveCursor(at, cell, extending) {
  all(".sheet .chosen, .sheet .cursor").forEach((own) => own.classList.remove("chosen", "cursor"));
  const line = lines[at];
  const own = line && { at, anchor: extending && cursor ? cursor.anchor : at, cell: Math.max(0, Math.min(cell, cellsOf(line).length - 1)) };
  cursor = own;
  all("[data-take]").forEach((button) => (button.disabled = !own));
  if (!own) return;
  const place = { ...line.place, column: line.place.column + own.cell };
  $("#work").dispatchEvent(new CustomEvent("pointed", { detail: place }));
  $("#cursor-text").textContent = (cellsOf(line)[own.cell] ?? line.element).textContent;
  const shown = await seen(line);
  if (cursor !== own) return;
  for (const { number } of lines.slice(Math.min(at, own.anchor), Math.max(at, own.anchor) + 1)) {
    all(`.sheet [data-line="${number}"]`).forEach((one) => one.classList.add("chosen"));
  }
  const pointed = (shown === line.element && cellsOf(line)[own.cell]) || shown;
  pointed.classList.add("cursor");
  keepInView(pointed);
}

function steer(event) {
  const step = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
  if (event.key === "Escape") moveCursor(-1);
  if (event.key === "Enter" && cursor && !event.ctrlKey) $("#edit").click();
  if (!step || !lines.length) return;
  event.preventDefault();
  if (cursor) return moveCursor(Math.max(0, Math.min(lines.length - 1, cursor.at + step[0])), cursor.cell + step[1], event.shiftKey);
  const marked = lines.findIndex(({ element }) => element.matches(".spot, :has(.spot)"));
  moveCursor(Math.max(0, marked), marked < 0 ? 0 : cellsOf(lines[marked]).findIndex((cell) => cell.matches(".spot")));
}

function clicked({ target, shiftKey }) {
  const own = target.closest("[data-line], [data-show], #as-text, #widen");
  if (!own) return;
  const at = lines.findIndex(({ number }) => number === (own.dataset.line ?? own.dataset.show));
  if (own.id === "as-text") {
    showText(!$(".work.as-text"));
    showSpot();
  } else if (own.id === "widen") {
    own.setAttribute("aria-pressed", $("main").classList.toggle("widened"));
    showSpot();
  } else if ("show" in own.dataset) {
    if (lines[at]) light(lines[at].place);
    else showSpot();
  } else if ($("#editor")) {
    moveCursor(at, target.closest("td")?.cellIndex ?? 0, shiftKey);
  }
}

export function setUpWork() {
  lines = all(".sheet [data-place]").map((element) => ({ element, number: element.dataset.line, place: JSON.parse(element.dataset.place) }));
  byPlace = new Map(lines.map((line) => [keyOf(line.place), line]));
  [cursor, lit, boxed] = [null, null, new Map()];
  if (!$("#work")) return;
  $("main").addEventListener("click", clicked);
  // The true figure has margins that are meant for paper.
  for (const figure of all(".due[open] > svg")) {
    const { x, y, width, height } = figure.getBBox();
    figure.setAttribute("viewBox", `${x - 2} ${y - 2} ${width + 4} ${height + 4}`);
  }
  showSpot();
  if (!$("#editor")) return;
  $(".sheet").addEventListener("keydown", steer);
  $(".sheet").addEventListener("mousedown", (event) => event.shiftKey && event.preventDefault());
  for (const page of all(".sheet [data-page]")) page.addEventListener("pointermove", () => withBoxes(page));
}

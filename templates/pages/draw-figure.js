// The figure. It is drawn from the student's rows and the variables' signs, and knows nothing else.
import { between, chord, clipped, distance, turned } from "./draw-geometry.js";
import { pointOf, shownPoint, subscripted, textOf } from "./draw-numbers.js";
import { BOTTOM, LEFT, RIGHT, TOP } from "./draw-window.js";

const INKS = 6;
const SIGNS = { error: "✗", review: "?", carried: "↳" };

export function shape(tag, attributes = {}, ...children) {
  const own = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) own.setAttribute(name, value);
  own.append(...children.flat(Infinity).filter(Boolean));
  return own;
}

export const inkOf = (at) => `draw-ink-${at % INKS}`;

const stroke = (kind, ...runs) => shape("path", { class: kind, d: runs.map((spots) => `M${spots.join("L")}`).join("") });
const area = (kind, spots) => spots.length > 0 && shape("path", { class: kind, d: `M${spots.join("L")}Z` });
const disc = (kind, [cx, cy], r) => shape("circle", { class: kind, cx, cy, r });
const words = (kind, [x, y], text) => shape("text", { class: kind, x, y }, text);
const ahead = ([x, y], [dx, dy], far, aside = 0) => [x + dx * far - dy * aside, y + dy * far + dx * aside];
const within = (value, low, high) => Math.min(high, Math.max(low, value));

function arrow(from, way, length, head) {
  const tip = ahead(from, way, length);
  return [stroke("draw-shaft", [from, ahead(tip, way, -head / 2)]), area("draw-solid", [tip, ahead(tip, way, -head, head / 2), ahead(tip, way, -head, -head / 2)])];
}

// Beside a point, on whichever side has the room.
function caption(kind, [x, y], text) {
  const isLeft = x + 12 + text.length * 7.5 > RIGHT;
  return words(`${kind} ${isLeft ? "draw-to-end" : ""}`, [x + (isLeft ? -9 : 9), y < TOP + 24 ? y + 20 : y - 9], text);
}

// Of these spots, the one furthest from the student's points and from the labels so far.
function clearest({ taken }, spots) {
  const room = (spot) => Math.min(45, ...taken.map((other) => distance(spot, other)));
  const best = spots.reduce((one, other) => (room(other) > room(one) ? other : one));
  taken.push(best);
  return best;
}

const along = (ends, shares) => shares.map((share) => between(...ends, share));

function paper({ view, setup }) {
  const across = (value) => view.spotOf([value, 0])[0];
  const up = (value) => view.spotOf([0, value])[1];
  const rules = (xs, ys) => [...xs.map((x) => [[across(x), TOP], [across(x), BOTTOM]]), ...ys.map((y) => [[LEFT, up(y)], [RIGHT, up(y)]])];
  const number = (value) => textOf(value).replace("-", "−");
  const zero = (k) => view.gridOf(k).filter((value) => !value);
  const barred = signLines(setup).map((line) => area("draw-barred", clipped(view.corners, turned(line, -1)).map(view.spotOf)));
  return [
    area("draw-paper", view.corners.map(view.spotOf)),
    barred,
    stroke("draw-grid", ...rules(view.gridOf(0), view.gridOf(1))),
    stroke("draw-grid draw-numbered", ...rules(view.numberedOf(0), view.numberedOf(1))),
    stroke("draw-axes", ...rules(zero(0), zero(1))),
    view.numberedOf(0).map((x) => words("draw-tick", [across(x), BOTTOM + 16], number(x))),
    view.numberedOf(1).map((y) => words("draw-tick draw-to-end", [LEFT - 5, up(y) + 4], number(y))),
    words("draw-name draw-to-end", [RIGHT - 4, within(up(0) + 16, TOP + 16, BOTTOM - 6)], subscripted(setup.variables[0])),
    words("draw-name", [within(across(0) - 20, LEFT + 3, RIGHT - 24), TOP + 15], subscripted(setup.variables[1])),
  ];
}

const signLines = ({ signs }) => signs.flatMap((sign, k) => (sign ? [[k ? 0 : sign, k ? sign : 0, 0]] : []));

function region({ view, work, setup }) {
  const sided = work.lines.filter((row) => row.side !== undefined && work.lineOf(row));
  if (!sided.length) return undefined;
  const halves = sided.flatMap((row) => (row.side ? [row.side] : [1, -1]).map((side) => turned(work.lineOf(row), side)));
  const corners = [...halves, ...signLines(setup)].reduce(clipped, view.corners);
  return area(sided.some((row) => !row.side) ? "draw-region draw-flat" : "draw-region", corners.map(view.spotOf));
}

// The ends of a line in the figure, and of its piece where the variables' signs allow.
function endsOf({ view, setup }, line) {
  const ends = line && chord(view.corners, line)?.map(view.spotOf);
  const inner = ends && chord(signLines(setup).reduce(clipped, view.corners), line)?.map(view.spotOf);
  return ends ? [ends, inner && distance(...inner) > 60 ? inner : ends] : [];
}

function handles({ view }, row) {
  const shown = row.points.map(pointOf).filter((point) => point && view.holds(point));
  return shown.map((point) => disc("draw-handle", view.spotOf(point), 5));
}

function boundary(scene, row, at) {
  const line = scene.work.lineOf(row);
  const [ends, inner] = endsOf(scene, line);
  if (!ends) return handles(scene, row);
  const way = row.side && scene.view.normalOf(turned(line, row.side));
  const badge = clearest(scene, along(inner, [0.1, 0.9, 0.36, 0.64]));
  return [
    way && along(inner, [0.22, 0.5, 0.78]).map((spot) => arrow(spot, way, 14, 7)),
    stroke("draw-line", ends),
    disc("draw-solid", badge, 9),
    words("draw-badge", [badge[0], badge[1] + 4], String(at + 1)),
    SIGNS[scene.markOf(row)] && caption("draw-label", [badge[0] + 3, badge[1]], SIGNS[scene.markOf(row)]),
    handles(scene, row),
  ];
}

function level(scene, row) {
  const [ends, inner] = endsOf(scene, scene.work.lineOf(row));
  const label = `${subscripted(scene.setup.objective)} ${SIGNS[scene.markOf(row)] ?? ""}`;
  return [ends && [stroke("draw-line", ends), caption("draw-label", clearest(scene, along(inner, [0.85, 0.15, 0.7, 0.3, 0.5])), label)], handles(scene, row)];
}

function gradient(scene, row) {
  const { view, work, setup } = scene;
  if (!work.direction || !view.holds([0, 0])) return undefined;
  const [from, to] = [[0, 0], work.direction].map(view.spotOf);
  const way = [0, 1].map((k) => (to[k] - from[k]) / distance(from, to));
  // One that is too long or too short to see is drawn by its direction alone.
  const edge = Math.min(...[[LEFT, RIGHT], [TOP, BOTTOM]].map(([low, high], k) => (way[k] ? ((way[k] > 0 ? high : low) - from[k]) / way[k] : Infinity)));
  const length = view.holds(work.direction) ? Math.max(22, distance(from, to)) : Math.min(edge, 110);
  const [x, y] = clearest(scene, [-16, 16].map((aside) => ahead(from, way, length * 0.6, aside)));
  return [arrow(from, way, length, 11), words("draw-label draw-centred", [x, y + 5], `∇${subscripted(setup.objective)} ${SIGNS[scene.markOf(row)] ?? ""}`)];
}

function vertex(scene, row) {
  const point = pointOf(row.points[0]);
  if (!point || !scene.view.holds(point)) return undefined;
  const spot = scene.view.spotOf(point);
  return [disc("draw-dot", spot, 5.5), caption("draw-label", spot, `${row.name} ${SIGNS[scene.markOf(row)] ?? ""}`.trim())];
}

// What the next tap would do.
function preview(scene) {
  const { view, ghost } = scene;
  if (!ghost) return undefined;
  const [ends] = endsOf(scene, ghost.line);
  const spot = ghost.cells && view.spotOf(pointOf(ghost.cells));
  return [
    ghost.half && area("draw-ghost-half", clipped(view.corners, ghost.half).map(view.spotOf)),
    ends && stroke("draw-ghost", ends),
    // Well above the point, where a finger does not hide it.
    spot && [disc("draw-cursor", spot, 8), caption("draw-label draw-readout", [spot[0], spot[1] - (spot[1] > TOP + 50 ? 20 : -44)], shownPoint(ghost.cells))],
  ];
}

// `scene` has the `work`, the `view`, the `setup`, the `lit` row, a `ghost`, and `markOf(row)`.
export function figureOf(given) {
  const { work, view } = given;
  const scene = { ...given, taken: work.points.map(view.spotOf) };
  const layer = (row, kind, content) => shape("g", { class: `${kind} ${row === scene.lit ? "draw-lit" : ""}`, "data-shown": scene.markOf(row) }, content);
  return shape(
    "g",
    { "aria-hidden": "true" },
    paper(scene),
    region(scene),
    work.lines.map((row, at) => layer(row, `draw-boundary ${inkOf(at)}`, boundary(scene, row, at))),
    layer(work.level, "draw-level", level(scene, work.level)),
    layer(work.gradient, "draw-gradient", gradient(scene, work.gradient)),
    work.vertices.map((row) => layer(row, "draw-vertex", vertex(scene, row))),
    preview(scene),
  );
}

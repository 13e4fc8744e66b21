// What the student has drawn: rows that may be blank or half typed, from a transcript and back.
//
// A row's `kept` is the part of its item that the tool does not edit, such as its place in a file.
// A line's `side` is 1 for above it (or to its right), -1 for below, 0 for the line alone.
import { excess, squareTo, through, upright } from "./draw-geometry.js";
import { equationOf, pointOf, shifted, textOf } from "./draw-numbers.js";

const LETTERS = "ABCDEFGHJKLMNPQRSTUVW";

const pair = (cells) => [0, 1].map((k) => String(cells?.[k] ?? ""));
const isTyped = (cells) => cells.some((cell) => cell.trim());
const twoPoints = (points) => [pair(points?.[0]), pair(points?.[1])];
// A blank first point stays, or the second would take its boxes when the page is opened again.
const typedPoints = (points) => points.slice(0, points.findLastIndex(isTyped) + 1).map(pair);

function lineThrough(points) {
  const [from, to] = points.map(pointOf);
  return from && to && through(from, to);
}

// A transcript names a side by a point on it: the origin, or else a round one well off the line.
function pointBeside(line, side, points) {
  const reach = Math.max(1, Math.abs(line[2]), ...points.flatMap((cells) => pointOf(cells) ?? []).map(Math.abs));
  if (side * excess(line, [0, 0]) > reach / 50) return ["0", "0"];
  return [0, 1].map((k) => textOf(Math.round(line[k] * (line[2] + side * 2 * reach))));
}

export class Work {
  constructor(part, names) {
    this.names = names;
    this.lines = (part.lines ?? []).map((item) => this.#lineRow(item));
    this.vertices = (part.vertices ?? []).map((item) => this.#vertexRow(item));
    this.gradient = { kind: "gradient", points: [pair(part.gradient)] };
    const { points, ...kept } = part.level_line ?? {};
    // One that was read from a file may have no points, and still counts.
    this.level = { kind: "level", points: twoPoints(points), kept, isSaid: Boolean(part.level_line && !points?.length) };
    this.keepBlankRows();
  }

  #lineRow({ points, side, equality, equation = "", ...kept } = {}) {
    const row = { kind: "line", points: twoPoints(points), more: points?.slice(2) ?? [], equation, kept };
    const [line, beside] = [this.lineOf(row), pointOf(side)];
    row.side = equality ? 0 : (line && beside && Math.sign(excess(line, beside))) || undefined;
    return row;
  }

  #vertexRow({ point, name = "", objective = "", ...kept } = {}) {
    return { kind: "vertex", points: [pair(point)], name, objective, kept };
  }

  isBlank = (row) => !row.points.some(isTyped) && !row.equation && !row.objective?.trim() && !row.isSaid;

  keepBlankRows() {
    if (!this.lines.length || !this.isBlank(this.lines.at(-1))) this.lines.push(this.#lineRow());
    if (!this.vertices.length || !this.isBlank(this.vertices.at(-1))) this.vertices.push(this.#vertexRow());
    for (const row of this.vertices) row.name ||= [...LETTERS].find((letter) => !this.vertices.some((own) => own.name === letter)) ?? "";
  }

  lineOf(row) {
    if (row.kind === "level") return this.#levelLine();
    const written = equationOf(row.equation, this.names);
    return lineThrough(row.points) ?? (written && upright(written));
  }

  get direction() {
    const own = pointOf(this.gradient.points[0]);
    return own?.some(Boolean) ? own : undefined;
  }

  // Through its two points; or else square to the gradient, through its one point or the origin.
  #levelLine() {
    const { points } = this.level;
    return lineThrough(points) ?? (this.direction && squareTo(this.direction, pointOf(points[0]) ?? [0, 0]));
  }

  // Moves one point. As a line turns past the upright, what was above it comes to be below.
  turn(row, k, cells) {
    const before = row.side && this.lineOf(row);
    row.points[k] = cells;
    const after = before && this.lineOf(row);
    if (after && before[0] * after[0] + before[1] * after[1] < 0) row.side *= -1;
  }

  slideTo(cells) {
    const [from, other] = this.level.points;
    const second = lineThrough([from, other]) ? other.map((cell, k) => shifted(cell, from[k], cells[k])) : pair();
    this.level.points = [pair(cells), second];
  }

  remove(row) {
    for (const rows of [this.lines, this.vertices]) if (rows.includes(row)) rows.splice(rows.indexOf(row), 1);
    Object.assign(row, { points: row.points.map(() => pair()), kept: {}, isSaid: false });
    // The blank row takes the first letter that is free.
    if (this.vertices.length && this.isBlank(this.vertices.at(-1))) this.vertices.at(-1).name = "";
  }

  given = (rows) => rows.filter((row) => !this.isBlank(row));

  // Where a row's item is in the transcript. A blank one is not there.
  pathOf(row) {
    if (row.kind === "gradient") return "gradient";
    if (row.kind === "level") return "level_line";
    const name = row.kind === "line" ? "lines" : "vertices";
    return this.isBlank(row) ? undefined : `${name}.${this.given(this[name]).indexOf(row)}`;
  }

  get points() {
    return [...this.lines, ...this.vertices, this.level].flatMap((row) => row.points.map(pointOf)).filter(Boolean);
  }

  #lineItem(row) {
    const line = this.lineOf(row);
    return {
      ...row.kept,
      equation: row.equation || undefined,
      points: [...typedPoints(row.points), ...row.more],
      side: line && row.side ? pointBeside(line, row.side, row.points) : undefined,
      equality: row.side === 0 || undefined,
    };
  }

  writeTo(part) {
    const vertexItem = (row) => ({ ...row.kept, point: pair(row.points[0]), name: row.name, objective: row.objective || undefined });
    const fields = {
      lines: this.given(this.lines).map((row) => this.#lineItem(row)),
      vertices: this.given(this.vertices).map(vertexItem),
      gradient: typedPoints(this.gradient.points)[0],
      level_line: this.isBlank(this.level) ? undefined : { ...this.level.kept, points: typedPoints(this.level.points) },
    };
    for (const [name, value] of Object.entries(fields)) {
      if (value && value.length !== 0) part[name] = value;
      else delete part[name];
    }
  }
}

// What a tap or a drag on the figure does, for each tool.
//
// Each takes the `board` of draw.js. `hint` gives the key of the words that say what to do next,
// `ghost` what a tap at a point would do, `tap` does it, and `rows` are those whose points drag.
import { distance, excess, through, turned } from "./draw-geometry.js";
import { pointOf } from "./draw-numbers.js";

// How near to one of the student's own vertices the level line is caught by it, in the figure.
const CATCH = 12;

const isSame = (cells, other) => String(pointOf(cells)) === String(pointOf(other));
const placed = (row) => row.points.find(pointOf);

function addPoint(row, cells) {
  const first = placed(row);
  if (!first || !isSame(first, cells)) row.points[first ? 1 - row.points.indexOf(first) : 0] = cells;
}

function ghostThrough(row, cells) {
  return { cells, line: placed(row) && through(pointOf(placed(row)), pointOf(cells)) };
}

// How far a point is from a line, in the figure.
export function gapTo({ view }, line, point) {
  const foot = point.map((value, k) => value - line[k] * excess(line, point));
  const [here, there, normal] = [view.spotOf(point), view.spotOf(foot), view.normalOf(line)];
  return Math.abs((here[0] - there[0]) * normal[0] + (here[1] - there[1]) * normal[1]);
}

const openLine = ({ work }) => work.lines.find((row) => !work.lineOf(row) && !row.equation);

const line = {
  rows: ({ work }) => work.lines,
  hint: (board) => (placed(openLine(board)) ? "second-point" : "first-point"),
  // A mouse may draw the whole line in one stroke.
  strokes: (board) => !placed(openLine(board)),
  ghost: (board, point) => ghostThrough(openLine(board), board.view.snapped(point)),
  tap(board, point) {
    const row = openLine(board);
    addPoint(row, board.view.snapped(point));
    if (board.work.lineOf(row) && row.side === undefined) board.askSide(row);
    return row;
  },
};

// The line that was just drawn, or else the nearest.
function sideAt(board, point) {
  const { work } = board;
  const gap = (row) => gapTo(board, work.lineOf(row), point);
  const row = board.asked ?? work.lines.filter((own) => work.lineOf(own)).sort((one, other) => gap(one) - gap(other))[0];
  return row && gap(row) > 1 ? [row, Math.sign(excess(work.lineOf(row), point))] : [];
}

const side = {
  rows: ({ work }) => work.lines,
  hint: (board) => (board.asked ? "which-side" : "any-side"),
  ghost(board, point) {
    const [row, own] = sideAt(board, point);
    return { half: row && turned(board.work.lineOf(row), own) };
  },
  tap(board, point) {
    const [row, own] = sideAt(board, point);
    if (row) row.side = own;
    return row;
  },
};

const vertex = {
  rows: ({ work }) => work.vertices,
  hint: () => "vertex",
  ghost: ({ view }, point) => ({ cells: view.snapped(point) }),
  tap({ work, view }, point) {
    const cells = view.snapped(point);
    const known = work.vertices.find((row) => isSame(row.points[0], cells));
    return known ?? Object.assign(work.vertices.find(work.isBlank), { points: [cells] });
  },
};

const gradient = {
  rows: ({ work }) => [work.gradient],
  hint: () => "gradient",
  ghost: vertex.ghost,
  tap: ({ work, view }, point) => Object.assign(work.gradient, { points: [view.snapped(point)] }),
};

// A vertex that the student has typed may be off the grid, and the line must be able to reach it.
function stopAt({ work, view }, point) {
  const gap = (cells) => distance(view.spotOf(pointOf(cells)), view.spotOf(point));
  const own = work.vertices.map((row) => row.points[0]).filter((cells) => pointOf(cells) && gap(cells) < CATCH);
  return own.sort((one, other) => gap(one) - gap(other))[0] ?? view.snapped(point);
}

const levelLine = ({ work }) => work.lineOf(work.level);

const level = {
  // Its second point turns it. Anywhere else it slides.
  rows: ({ work }) => [work.level],
  hint: (board) => (levelLine(board) ? "slide" : placed(board.work.level) ? "second-point" : "level"),
  strokes: (board) => !levelLine(board) && !placed(board.work.level),
  slides: levelLine,
  ghost(board, point) {
    const [own, cells] = [levelLine(board), stopAt(board, point)];
    return own ? { cells, line: [own[0], own[1], own[2] + excess(own, pointOf(cells))] } : ghostThrough(board.work.level, cells);
  },
  tap(board, point) {
    if (levelLine(board)) board.work.slideTo(stopAt(board, point));
    else addPoint(board.work.level, stopAt(board, point));
    return board.work.level;
  },
};

const move = { rows: () => [], hint: () => "move", ghost: () => undefined, tap: () => undefined, pans: true };

export const TOOLS = { line, side, vertex, gradient, level, move };

// The mouse, a finger and the keys on the figure. A finger that is on nothing scrolls the page.
import { distance } from "./draw-geometry.js";
import { pointOf } from "./draw-numbers.js";
import { gapTo } from "./draw-tools.js";
import { SIZE } from "./draw-window.js";

// In the screen's pixels: how near is on a thing, and how far a press goes before it is a drag.
const REACH = { touch: 24, other: 11 };
const SLOP = { touch: 9, other: 4 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const ZOOMS = { "+": 1 / 2, "=": 1 / 2, "-": 2 };

// A drag is { move(point), end(point) }. Nothing is written down before its end.
function dragOfHandle(board, spot, reach) {
  const { tool, view } = board;
  const every = tool.rows(board).flatMap((row) => row.points.map((cells, k) => ({ row, k, point: pointOf(cells) })));
  const gap = ({ point }) => (point ? distance(view.spotOf(point), spot) : Infinity);
  // Of two in one spot, that of the row in hand.
  const [nearest] = every.filter((own) => gap(own) <= reach).sort((one, other) => gap(one) - gap(other) || (other.row === board.lit) - (one.row === board.lit));
  if (!nearest || (tool.slides?.(board) && !nearest.k)) return undefined;
  const { row, k } = nearest;
  const move = (point) => {
    const cells = view.snapped(point);
    if (String(pointOf(cells)) !== String(pointOf(row.points[1 - k]))) board.work.turn(row, k, cells);
    board.show({ cells: row.points[k] }, row);
  };
  return { move, end: () => board.edited(row) };
}

function dragOfLevel(board, point, reach) {
  const line = board.tool.slides?.(board);
  if (!line || gapTo(board, line, point) > reach) return undefined;
  const move = (to) => board.show({ cells: board.tool.tap(board, to).points[0] }, board.work.level);
  return { move, end: () => board.edited(board.work.level) };
}

function dragOfNewLine(board, from) {
  const { tool, view } = board;
  let row;
  const move = (point) => {
    row ??= tool.tap(board, from);
    board.show(tool.ghost(board, point), row);
  };
  return { move, end: (point) => board.tap(pointOf(view.snapped(point))) };
}

function dragOfPaper(board, from) {
  return { move: (point) => board.look(board.view.moved(from.map((value, k) => value - point[k]))), end: () => {} };
}

export function listenToPointer(svg, board) {
  let press;
  const pixel = () => SIZE / svg.getBoundingClientRect().width;
  const spotOf = ({ clientX, clientY }) => {
    const { left, top } = svg.getBoundingClientRect();
    return [(clientX - left) * pixel(), (clientY - top) * pixel()];
  };
  const pointOfEvent = (event) => board.view.pointAt(spotOf(event));
  const kindOf = (event) => (event.pointerType === "touch" ? "touch" : "other");
  const heldAt = (event) => {
    const reach = REACH[kindOf(event)] * pixel();
    return dragOfHandle(board, spotOf(event), reach) ?? dragOfLevel(board, pointOfEvent(event), reach);
  };
  const dragAt = (event) => {
    const [held, point] = [heldAt(event), pointOfEvent(event)];
    if (held || (event.pointerType === "touch" && !board.tool.pans)) return held;
    return board.tool.strokes?.(board) ? dragOfNewLine(board, point) : dragOfPaper(board, point);
  };

  svg.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    press = { id: event.pointerId, spot: spotOf(event), drag: dragAt(event), isMoved: false };
    svg.setPointerCapture(event.pointerId);
  });
  // The style sheet cannot say that only a finger on a handle holds the page still.
  svg.addEventListener("touchstart", (event) => press?.drag && event.preventDefault(), { passive: false });
  svg.addEventListener("pointermove", (event) => {
    if (press?.id === event.pointerId) {
      press.isMoved ||= distance(press.spot, spotOf(event)) > SLOP[kindOf(event)] * pixel();
      if (press.isMoved) press.drag?.move(pointOfEvent(event));
    } else if (event.pointerType !== "touch") {
      svg.classList.toggle("draw-grabs", Boolean(board.tool.pans || heldAt(event)));
      board.show(board.tool.ghost(board, pointOfEvent(event)));
    }
  });
  const release = (event) => {
    if (press?.id !== event.pointerId) return;
    const { drag, isMoved, spot } = press;
    press = undefined;
    if (isMoved) drag?.end(pointOfEvent(event));
    else if (event.type === "pointerup") board.tap(board.view.pointAt(spot));
  };
  svg.addEventListener("pointerup", release);
  svg.addEventListener("pointercancel", release);
  svg.addEventListener("pointerleave", () => board.show());
  const wheel = (event) => {
    if (!event.ctrlKey) return;
    event.preventDefault();
    board.look(board.view.zoomed(Math.exp(Math.max(-0.3, Math.min(0.3, event.deltaY / 100))), pointOfEvent(event)));
  };
  svg.addEventListener("wheel", wheel, { passive: false });
}

export function listenToKeys(svg, board) {
  const cursor = () => pointOf(board.view.snapped(board.state.cursor ?? [0, 0]));
  const step = (way, far) => {
    const by = way.map((own, k) => own * far * board.view.steps[k]);
    const point = cursor().map((value, k) => value + by[k]);
    if (!board.view.holds(point)) board.look(board.view.moved(by));
    board.state.cursor = point;
    board.sayPoint(board.view.snapped(point));
  };
  const showCursor = () => board.show({ cells: board.view.snapped(cursor()), ...board.tool.ghost(board, cursor()) });
  svg.addEventListener("keydown", (event) => {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[key]) step(ARROWS[key], event.shiftKey ? 5 : 1);
    else if (key === "Enter" || key === " ") board.tap(cursor());
    else if (key === "=" && board.asked) board.makeEquality();
    else if (ZOOMS[key]) board.zoom(ZOOMS[key]);
    else if (key === "Escape") board.cancel();
    else return;
    event.preventDefault();
    showCursor();
  });
  svg.addEventListener("focus", () => svg.matches(":focus-visible") && showCursor());
  svg.addEventListener("blur", () => board.show());
}

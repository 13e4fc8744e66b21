// Lines and half-planes, for drawing only. A line is [a, b, c], for a·x + b·y = c.

const TINY = 1e-9;

// Turned so that its positive side is the one above it, or to the right of an upright one.
export function upright([a, b, c]) {
  const length = Math.hypot(a, b) * Math.sign(b || a);
  return length ? [a / length, b / length, c / length] : undefined;
}

export const through = ([x, y], [u, v]) => upright([v - y, x - u, x * v - y * u]);
export const squareTo = ([a, b], [x, y]) => upright([a, b, a * x + b * y]);
export const excess = ([a, b, c], [x, y]) => a * x + b * y - c;
export const turned = (line, side) => line.map((value) => value * side);
export const between = (from, to, share) => from.map((value, k) => value + (to[k] - value) * share);
export const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

// The part of a convex polygon, or of a segment, on the line's positive side.
export function clipped(corners, line) {
  const room = TINY * (1 + Math.abs(line[2]));
  return corners.flatMap((here, k) => {
    const next = corners[(k + 1) % corners.length];
    const [near, far] = [excess(line, here), excess(line, next)];
    const crosses = (near > room && far < -room) || (near < -room && far > room);
    return [...(near >= -room ? [here] : []), ...(crosses ? [between(here, next, near / (near - far))] : [])];
  });
}

// Where a line enters and leaves a polygon, from the left.
export function chord(corners, line) {
  const on = clipped(clipped(corners, line), turned(line, -1));
  const along = ([x, y]) => line[1] * x - line[0] * y;
  on.sort((one, other) => along(one) - along(other));
  return on.length && distance(on[0], on.at(-1)) > TINY ? [on[0], on.at(-1)] : undefined;
}

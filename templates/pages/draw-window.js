// The piece of the plane that is in view, its grid, and where a point of it is in the figure.
import { textOf } from "./draw-numbers.js";

export const SIZE = 400;
export const [LEFT, RIGHT, TOP, BOTTOM] = [34, SIZE - 10, 10, SIZE - 34];
const [NARROWEST, WIDEST] = [1e-3, 1e9];

// The least of 1, 2, 5, 10, … that gives few enough squares. Parts of a unit wait for a close view.
function stepOf(span, most) {
  const power = 10 ** Math.floor(Math.log10(span / most));
  const steps = [1, 2, 5, 10, 20, 50].map((own) => Number(textOf(own * power)));
  return steps.find((step) => span / step <= (step < 1 ? Math.min(most, 14) : most));
}

export class View {
  // `spans` holds the least and the greatest value of each axis.
  constructor(spans) {
    this.spans = spans;
    this.steps = spans.map(([low, high]) => stepOf(high - low, 34));
  }

  // The paper's window, widened to hold these points, with a margin.
  static holding(spans, points) {
    const widened = spans.map(([low, high], k) => {
      const values = points.map((point) => point[k]).filter((value) => Math.abs(value) < WIDEST);
      return [Math.min(low, ...values), Math.max(high, ...values)];
    });
    const sizes = (every) => every.map(([low, high]) => high - low);
    const [[width, height], grown] = [sizes(spans), sizes(widened)];
    // Both axes grow alike, so that a square stays a square.
    const growth = Math.max(grown[0] / width, grown[1] / height);
    return new View(
      widened.map(([low], k) => {
        const size = [width, height][k] * growth;
        return [low - size * 0.07, low + size * 1.05];
      }),
    );
  }

  get corners() {
    const [[left, right], [bottom, top]] = this.spans;
    return [[left, bottom], [left, top], [right, top], [right, bottom]];
  }

  size = (k) => this.spans[k][1] - this.spans[k][0];

  holds = (point) => point.every((value, k) => value >= this.spans[k][0] && value <= this.spans[k][1]);

  spotOf = ([x, y]) => [LEFT + ((x - this.spans[0][0]) / this.size(0)) * (RIGHT - LEFT), BOTTOM - ((y - this.spans[1][0]) / this.size(1)) * (BOTTOM - TOP)];

  pointAt = ([x, y]) => [this.spans[0][0] + ((x - LEFT) / (RIGHT - LEFT)) * this.size(0), this.spans[1][0] + ((BOTTOM - y) / (BOTTOM - TOP)) * this.size(1)];

  // The way to a line's positive side in the figure, of length 1.
  normalOf([a, b]) {
    const [x, y] = [a * this.size(0), -b * this.size(1)];
    return [x / Math.hypot(x, y), y / Math.hypot(x, y)];
  }

  // The nearest point of the grid that is in view, as cells.
  snapped(point) {
    return point.map((value, k) => {
      const [[low, high], step] = [this.spans[k], this.steps[k]];
      return textOf(step * Math.min(Math.floor(high / step), Math.max(Math.ceil(low / step), Math.round(value / step))));
    });
  }

  #multiples(k, step) {
    const [first, last] = [Math.ceil(this.spans[k][0] / step), Math.floor(this.spans[k][1] / step)];
    return Array.from({ length: last - first + 1 }, (_, n) => (first + n) * step);
  }

  gridOf = (k) => this.#multiples(k, this.steps[k]);

  // The lines of the grid that carry a number.
  numberedOf(k) {
    const step = this.steps[k];
    const most = this.size(k) > 500 || step < 0.1 ? 8 : 13;
    const isRound = (every) => /^[0.]*[125]0*$/.test(textOf(every * step));
    return this.#multiples(k, step * [1, 2, 4, 5, 10].find((every) => isRound(every) && this.size(k) / (step * every) <= most));
  }

  zoomed(factor, centre) {
    const size = this.size(0) * factor;
    if (size < NARROWEST || size > WIDEST) return this;
    return new View(this.spans.map((span, k) => span.map((end) => centre[k] + (end - centre[k]) * factor)));
  }

  moved(by) {
    return new View(this.spans.map((span, k) => span.map((end) => end + by[k])));
  }
}

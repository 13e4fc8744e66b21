// Numbers as a student types them. They are read exactly, so that sliding a line keeps its slope.

const NUMBER = /^([-+]?)(?:(\d+) +(?=\d+\/))?(\d+)(?:\.(\d+))?(?:\/(\d+))?$/;
const LONGEST = 30;

// A numerator and a denominator, or nothing.
function exact(text = "") {
  const tidy = String(text).trim().replace(/[−–]/g, "-").replace(",", ".").replace(/^([-+]?)\./, "$10.").replace(/ *\/ */, "/");
  const match = tidy.length <= LONGEST && NUMBER.exec(tidy);
  if (!match) return undefined;
  const [, sign, whole = "0", digits, decimals = "", divisor = "1"] = match;
  const below = BigInt(divisor) * 10n ** BigInt(decimals.length);
  const above = BigInt(whole) * below + BigInt(digits + decimals);
  return below ? [sign === "-" ? -above : above, below] : undefined;
}

export function valueOf(text) {
  const own = exact(text);
  return own ? Number(own[0]) / Number(own[1]) : NaN;
}

export function pointOf(cells) {
  const point = [valueOf(cells?.[0]), valueOf(cells?.[1])];
  return point.every(Number.isFinite) ? point : undefined;
}

// For a multiple of the grid's step, which has few digits.
export const textOf = (value) => String(Number(value.toPrecision(12)));

const divisorOf = (a, b) => (b ? divisorOf(b, a % b) : a < 0n ? -a : a);

// `text + to - from`: a fraction if any of them is one.
export function shifted(text, from, to) {
  const [[a, b], [c, d], [e, f]] = [text, from, to].map(exact);
  const [above, below] = [a * d * f - c * b * f + e * b * d, b * d * f];
  const common = divisorOf(above, below);
  const isFraction = below !== common && `${text}${from}${to}`.includes("/");
  return isFraction ? `${above / common}/${below / common}` : textOf(Number(above) / Number(below));
}

// The [a, b, c] of "2x1 + x2 = 8". A line that was read from a file may have only its equation.
export function equationOf(text = "", names) {
  const sides = text.replace(/[−–]/g, "-").replace(/[\s*·()]/g, "").split(/[<>]=?|[=≤≥]/);
  if (sides.length !== 2) return undefined;
  const line = [0, 0, 0];
  for (const [k, side] of sides.entries()) {
    for (const term of side.split(/(?=[-+])/)) {
      const [, sign, number, name] = /^([-+]?)([\d.,/]*)(.*)$/.exec(term);
      const at = name ? names.indexOf(name) : 2;
      if (at < 0) return undefined;
      line[at] += (sign === "-" ? -1 : 1) * (k ? -1 : 1) * (name ? valueOf(number || "1") : -valueOf(number));
    }
  }
  return line.every(Number.isFinite) && (line[0] || line[1]) ? line : undefined;
}

// For show only: the transcript keeps the plain name.
export const subscripted = (name) => name.replace(/(?<=\D)\d+$/, (digits) => digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]));

export const shownPoint = (cells) => `(${cells.join("; ").replaceAll("-", "−")})`;

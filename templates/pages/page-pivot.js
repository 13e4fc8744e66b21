// What a step does to a tableau's labels and shape. No arithmetic is done here: that is the student's.

const NAME = /(?<![\p{L}_])[A-LN-Za-zхХ][\d₀-₉]*['⁺⁻]?(?!\p{L})/gu;

// Students type x1, X1, x₁ or a Cyrillic х1, and mean one variable.
const spelt = (name = "") => name.normalize("NFKC").trim().toLowerCase().replace("х", "x");
export const isSameName = (one, other) => Boolean(spelt(one)) && spelt(one) === spelt(other);
export const columnOf = (tableau, name) => tableau.columns.findIndex((own) => isSameName(own, name));
export const isDictionary = (tableau) => Boolean(tableau.equations?.length);
export const leftSide = (equation) => equation.split("=")[0].trim();
export const namesOnTheRight = (equation) => [...new Set(equation.split("=").slice(1).join("=").match(NAME))];

const isCondensed = (tableau) => tableau.rows.every((row) => columnOf(tableau, row.label) < 0);
const hasPenalty = (tableau) => tableau.rows.some((row) => /[MМ]/i.test(row.cost ?? ""));
const blankRow = ({ label, cost }, width) => ({ label, cost, cells: Array(width).fill(""), rhs: "" });

// With every list at its full length, as a file that was read may not have them.
export function whole(tableau) {
  if (isDictionary(tableau)) return { ...tableau };
  const columns = tableau.columns ?? [];
  const filledOut = (cells = []) => columns.map((_, k) => cells[k] ?? "");
  const rows = (own = []) => own.map((row) => ({ label: "", rhs: "", ...row, cells: filledOut(row.cells) }));
  const costs = tableau.costs?.length || tableau.arrangement?.cost !== undefined ? filledOut(tableau.costs) : undefined;
  return { ...tableau, columns, rows: rows(tableau.rows), objective: rows(tableau.objective), costs };
}

// The pivot that leads from one to the next, if one label has changed: { row, column }.
export function pivotBetween(before, after) {
  if (!before || !after || isDictionary(before) || isDictionary(after) || before.rows.length !== after.rows.length) return undefined;
  const changed = after.rows.flatMap((row, i) => (isSameName(row.label, before.rows[i].label) ? [] : [i]));
  const column = changed.length === 1 ? columnOf(before, after.rows[changed[0]].label) : -1;
  return column < 0 ? undefined : { row: changed[0], column };
}

function nextDictionary({ equations, phase }, row, entering) {
  return { equations: equations.map((own, i) => `${i === row ? entering : leftSide(own)} = `), phase };
}

export const isZero = (text) => /^[-−]?0*$/.test(text.trim());

// A row with 0 in the pivot column is not touched by the pivot, nor is a column with 0 in its row.
function copyUntouched(tableau, next, row, column) {
  const [old, rows] = [tableau, next].map((own) => [...own.rows, ...own.objective]);
  const isWrittenZero = (text) => text.trim() && isZero(text);
  old.forEach(({ cells, rhs }, i) => {
    if (i !== row && isWrittenZero(cells[column])) Object.assign(rows[i], { cells: [...cells], rhs });
    else for (const [k, text] of cells.entries()) if (isWrittenZero(old[row].cells[k])) rows[i].cells[k] = text;
  });
}

// With its labels, costs and unit columns in place. In a dictionary, `column` is a name.
export function nextTableau(tableau, row, column) {
  if (isDictionary(tableau)) return nextDictionary(tableau, row, column);
  const blank = (own) => blankRow(own, tableau.columns.length);
  const next = { ...structuredClone(tableau), rows: tableau.rows.map(blank), objective: tableau.objective.map(blank) };
  const leaving = tableau.rows[row];
  Object.assign(next.rows[row], { label: tableau.columns[column], cost: tableau.costs?.[column] });
  copyUntouched(tableau, next, row, column);
  // The row of M ends with the last artificial variable.
  if (hasPenalty(tableau) && !hasPenalty(next)) next.objective.splice(1);
  if (isCondensed(tableau)) {
    next.columns[column] = leaving.label;
    if (next.costs) next.costs[column] = leaving.cost ?? "";
    return next;
  }
  for (const basic of next.rows) {
    const unit = columnOf(next, basic.label);
    if (unit >= 0) for (const own of [...next.rows, ...next.objective]) own.cells[unit] = own === basic ? "1" : "0";
  }
  return next;
}

const constraintRows = (tableau) => tableau.rows.map(({ label, cells, rhs }) => ({ label, cells: [...cells], rhs }));

// The constraint rows of `source` under a new objective, which is left to the student.
export function withRowsOf(source, blank) {
  if (isDictionary(source)) return { ...blank, equations: [...source.equations.slice(0, -1), blank.equations?.at(-1) ?? ""] };
  const width = source.columns.length;
  const objective = blank.objective.map((row) => blankRow(row, width));
  return { ...blank, columns: [...source.columns], rows: constraintRows(source), objective, costs: blank.costs && Array(width).fill("") };
}

// Where the objective's row has been carried along beside phase 1's, it is the one that stays.
export function secondPhase(last, label) {
  if (isDictionary(last)) return withRowsOf(last, { equations: [`${label} = `], phase: 2 });
  const next = withRowsOf(last, { ...last, objective: [{ label }], phase: 2 });
  if (last.objective.length > 1) return { ...next, objective: structuredClone(last.objective.slice(0, 1)) };
  for (const k of next.rows.map((row) => columnOf(next, row.label))) if (k >= 0) next.objective[0].cells[k] = "0";
  return next;
}

const linesOf = (tableau) => [tableau.costs, ...[...tableau.rows, ...tableau.objective].map((row) => row.cells)].filter(Boolean);

export function addColumn(tableau, name) {
  tableau.columns.push(name);
  for (const cells of linesOf(tableau)) cells.push("");
}

export function dropColumn(tableau, k) {
  for (const cells of [tableau.columns, ...linesOf(tableau)]) cells.splice(k, 1);
}

export function rename(tableau, old, name) {
  tableau.columns = tableau.columns.map((own) => (isSameName(own, old) ? name : own));
  for (const row of tableau.rows) if (isSameName(row.label, old)) row.label = name;
}

// The columns from left to right: a margin's name, or a variable's position.
export function slotsOf(tableau) {
  const laid = tableau.arrangement ?? {};
  const variables = tableau.columns.map((_, k) => k);
  const isRhsFirst = laid.rhs < (laid.columns?.[0] ?? -1);
  const hasCosts = laid.cost !== undefined || tableau.rows.some((row) => row.cost);
  const hasRatios = laid.ratio !== undefined || tableau.rows.some((row) => row.ratio);
  return [...(hasCosts ? ["cost"] : []), "label", ...(isRhsFirst ? ["rhs", ...variables] : [...variables, "rhs"]), ...(hasRatios ? ["ratio"] : [])];
}

// Its arrangement, true to the columns that it has now. `heading` names a margin.
export function arranged(tableau, heading) {
  if (isDictionary(tableau)) return tableau;
  const slots = slotsOf(tableau);
  const margins = slots.filter((slot) => typeof slot === "string").map((slot) => [slot, slots.indexOf(slot)]);
  const header = slots.map((slot) => tableau.columns[slot] ?? heading(slot));
  const columns = tableau.columns.map((_, k) => slots.indexOf(k));
  return { ...tableau, arrangement: { ...Object.fromEntries(margins), columns, header, objective_above: tableau.arrangement?.objective_above } };
}

// A transcript's tableau as a grid whose rows and columns have roles, and back again.
//
// A column is { role, name, at }, where `at` is its position in the file's line. A row is
// { role, place, cells }. A cell, like a column's name, is { text, place, was }: `was` is what it
// said at first, by which its place can be checked.

export const ROW_ROLES = ["constraint", "objective", "costs", "ignore"];
export const COLUMN_ROLES = ["variable", "label", "rhs", "cost", "ratio", "own", "ignore"];
const MARGINS = ["cost", "label", "own", "rhs", "ratio"];
const ROW_FOR = { variable: "constraint", rhs: "objective", cost: "costs" };
const COLUMN_FOR = { constraint: "variable", objective: "rhs", costs: "cost" };

function cellOf(text = "", place, at) {
  const along = place && at !== undefined ? { ...place, column: (place.column ?? 0) + at } : place;
  return { text, was: text, place: along };
}

function columnsOf(tableau) {
  const laid = tableau.arrangement;
  const rows = [...(tableau.rows ?? []), ...(tableau.objective ?? [])];
  const isUsed = (role) => ["label", "rhs"].includes(role) || rows.some((row) => row[role]);
  const margin = (role) => ({ role, at: laid?.[role], heading: laid?.header?.[laid[role]] });
  const margins = MARGINS.filter(isUsed).map(margin);
  const variables = (tableau.columns ?? []).map((heading, index) => ({ role: "variable", at: laid?.columns[index], heading, index }));
  const isAfter = (column) => ["rhs", "ratio"].includes(column.role);
  return [...margins.filter((own) => !isAfter(own)), ...variables, ...margins.filter(isAfter)];
}

function rowsOf(tableau) {
  const [objective, above] = [tableau.objective ?? [], tableau.arrangement?.objective_above ?? 0];
  const as = (role) => (row) => ({ ...row, role });
  const costs = tableau.costs?.length ? [{ cells: tableau.costs, place: tableau.arrangement?.costs_place }] : [];
  return [
    ...costs.map(as("costs")),
    ...objective.slice(0, above).map(as("objective")),
    ...(tableau.rows ?? []).map(as("constraint")),
    ...objective.slice(above).map(as("objective")),
  ];
}

// The file's columns and rows that the tableau passes over are shown too, to be given a role.
function addIgnored(tableau, columns, rows, lineAt) {
  const body = rows.filter((row) => row.role === "constraint");
  const isAsInFile = (row) => row.place && lineAt(row.place)?.[tableau.arrangement.rhs] === row.rhs;
  if (!tableau.arrangement || !body.length || !body.every(isAsInFile)) return;
  const width = Math.max(...body.map((row) => lineAt(row.place).length));
  for (let at = 0; at < width; at++) {
    const isFilled = body.some((row) => lineAt(row.place)[at]);
    if (isFilled && !columns.some((own) => own.at === at)) columns.push({ role: "ignore", at, heading: tableau.arrangement.header?.[at] });
  }
  const taken = new Set([tableau, ...rows].map((own) => own.place?.row));
  const first = body[0].place;
  for (let row = first.row + 1; taken.has(row) || lineAt({ ...first, row })?.length > tableau.columns.length; row++) {
    if (row > body.at(-1).place.row + 3) break;
    if (taken.has(row)) continue;
    const later = rows.findIndex((own) => own.role !== "costs" && own.place?.row > row);
    rows.splice(later < 0 ? rows.length : later, 0, { role: "ignore", place: { ...first, row } });
  }
}

export function gridOf(tableau, lineAt) {
  const [columns, rows] = [columnsOf(tableau), rowsOf(tableau)];
  addIgnored(tableau, columns, rows, lineAt);
  if (tableau.arrangement) {
    const rank = (column) => column.at ?? (column.role === "ratio" ? Infinity : -1);
    columns.sort((one, other) => rank(one) - rank(other));
  }
  const text = (row, column) => {
    if (row.role === "ignore" || column.role === "ignore") return row.place && lineAt(row.place)?.[column.at];
    return column.role === "variable" ? row.cells?.[column.index] : row[column.role];
  };
  return {
    place: tableau.place,
    columns: columns.map(({ role, at, heading }) => ({ role, at, name: cellOf(heading, tableau.place, at) })),
    rows: rows.map((row) => ({ role: row.role, place: row.place, cells: columns.map((column) => cellOf(text(row, column), row.place, column.at)) })),
  };
}

function arrangementOf({ columns, rows }) {
  // A column that was added has no position in the file. It gets one past all the others.
  let spare = Math.max(-1, ...columns.map((column) => column.at ?? -1)) + 1;
  const isSaid = (column, k) => column.role === "variable" || rows.some((row) => row.role === "constraint" && row.cells[k].text);
  const positions = columns.map((column, k) => column.at ?? (isSaid(column, k) ? spare++ : undefined));
  const at = (role) => positions[columns.findIndex((column) => column.role === role)];
  const firstConstraint = rows.findIndex((row) => row.role === "constraint");
  return {
    columns: positions.filter((_, k) => columns[k].role === "variable"),
    rhs: at("rhs") ?? spare,
    label: at("label"),
    cost: at("cost"),
    ratio: at("ratio"),
    header: Array.from({ length: spare }, (_, position) => columns[positions.indexOf(position)]?.name.text ?? ""),
    objective_above: rows.filter((row, k) => row.role === "objective" && k < firstConstraint).length,
    costs_place: rows.find((row) => row.role === "costs")?.place,
  };
}

export function tableauOf(grid) {
  const under = (role, cells) => cells.filter((_, k) => grid.columns[k].role === role).map((cell) => cell.text);
  const written = (margins) => (row) => ({
    ...Object.fromEntries(margins.map((role) => [role, under(role, row.cells)[0]])),
    cells: under("variable", row.cells),
    place: row.place,
  });
  const rows = (role) => grid.rows.filter((row) => row.role === role);
  return {
    columns: under("variable", grid.columns.map((column) => column.name)),
    rows: rows("constraint").map(written(["label", "rhs", "cost", "ratio"])),
    objective: rows("objective").map(written(["label", "rhs", "own"])),
    costs: rows("costs").flatMap((row) => under("variable", row.cells)),
    arrangement: arrangementOf(grid),
    place: grid.place,
  };
}

// Where a cell stands in its tableau's JSON, such as "rows.0.cells.2". Row -1 is the header.
export function pathOf(grid, i, k) {
  const rank = (items, at) => items.slice(0, at).filter((own) => own.role === items[at].role).length;
  const [column, role] = [grid.columns[k].role, grid.rows[i]?.role ?? "header"];
  const list = { header: "columns", costs: "costs", constraint: "rows", objective: "objective" }[role];
  if (!list || column === "ignore") return undefined;
  if (["header", "costs"].includes(role)) return column === "variable" ? `${list}.${rank(grid.columns, k)}` : undefined;
  return `${list}.${rank(grid.rows, i)}.${column === "variable" ? `cells.${rank(grid.columns, k)}` : column}`;
}

// Only one column can be the right-hand side, and so on: whichever was gives way.
export function giveRole(items, item, role) {
  const isSingle = [...MARGINS, "costs"].includes(role);
  for (const other of items) if (isSingle && other.role === role) other.role = "ignore";
  item.role = role;
}

export function addRow(grid) {
  const after = grid.rows.findLastIndex((row) => row.role === "constraint") + 1;
  const role = after && !grid.rows.some((row) => row.role === "objective") ? "objective" : "constraint";
  grid.rows.splice(after, 0, { role, cells: grid.columns.map(() => cellOf()) });
  return after;
}

export function addColumn(grid) {
  const after = grid.columns.findLastIndex((column) => column.role === "variable") + 1;
  grid.columns.splice(after, 0, { role: "variable", name: cellOf() });
  for (const row of grid.rows) row.cells.splice(after, 0, cellOf());
  return after;
}

// The labels become the names of the columns, and the other way round.
export function transposed(grid) {
  const labels = grid.columns.findIndex((column) => column.role === "label");
  const columns = [{ role: "label", name: grid.columns[labels]?.name ?? cellOf() }];
  for (const row of grid.rows) {
    columns.push({ name: row.cells[labels] ?? cellOf() });
    giveRole(columns, columns.at(-1), COLUMN_FOR[row.role] ?? "ignore");
  }
  const rows = grid.columns.map((column, k) => ({ role: ROW_FOR[column.role] ?? "ignore", cells: [column.name, ...grid.rows.map((row) => row.cells[k])] }));
  return { place: grid.place, columns, rows: rows.filter((_, k) => k !== labels) };
}

// A part's filled forms as its transcript, as grader/forms/boxes.py makes it of an answer sheet.
//
// A form comes as { holds, area, rows }, and a box as { slot, text, choice, row, column }. Whatever
// is marked later is found again by its place: the form's area, and the box's row and column.

const STATUSES = ["optimal", "infeasible", "unbounded"];
const OBJECTIVE = /^[-−]?[zfwlΔ]$/i, VARIABLE = /^\p{L}\d+$/u;
const NAMED = /(?:\b(?:min|max) ?)?(?<![\p{L}\d])(\p{L}_?[\d₀-₉]*)\*?(?:[ _]?(?:min|max|opt))?\*? ?=/iu;
const NUMBER = /^[-+−–]? ?\d[\d.,/ ]*$/;

const inSlots = (row, ...slots) => row.filter((box) => slots.includes(box.slot));
const textIn = (row, ...slots) => inSlots(row, ...slots)[0]?.text ?? "";
const number = (box) => (/^[-—–−]$/.test(box.text) ? "" : box.text);
const placeOf = (form, row) => ({ file: "", kind: "transcript", area: form.area, row: row[0].row });
const hasEntries = (row) => inSlots(row, "cell", "rhs").some((box) => box.text);

// The box decides which is the objective row, unless two labels say that the rows changed places.
function bodyAndObjective(rows) {
  const body = rows.filter((row) => inSlots(row, "label").length);
  const objective = rows.filter((row) => inSlots(row, "objective").length && hasEntries(row));
  const moved = body.find((row) => OBJECTIVE.test(textIn(row, "label")));
  const basic = objective.find((row) => VARIABLE.test(textIn(row, "objective")));
  if (!moved || !basic) return [body, objective];
  const others = [...body.filter((row) => row !== moved), basic].sort((a, b) => a[0].row - b[0].row);
  return [others, objective.map((row) => (row === basic ? moved : row))];
}

function tableau(form) {
  const header = form.rows.find((row) => inSlots(row, "name").length), all = form.rows.flat();
  const [body, objective] = bodyAndObjective(form.rows);
  const names = inSlots(header, "name");
  const own = names.filter((box) => OBJECTIVE.test(box.text) && !form.variables.includes(box.text));
  const isUsed = (box) => box.text || [...body, ...objective].some((row) => row[box.column].text);
  const columns = names.filter((box) => !own.includes(box) && isUsed(box)).map((box) => box.column);
  const line = (row) => ({
    label: textIn(row, "label", "objective"),
    cells: columns.map((k) => row[k].text),
    rhs: textIn(row, "rhs"),
    cost: textIn(row, "cost") || undefined,
    ratio: textIn(row, "ratio") || undefined,
    place: placeOf(form, row),
  });
  const ownEntry = (row) => own.map((box) => row[box.column].text).find((text) => text && text !== "0");
  const costs = inSlots(all, "costs").filter((box) => columns.includes(box.column)).map((box) => box.text);
  const column = (slot) => inSlots(all, slot)[0]?.column;
  return {
    columns: columns.map((k) => header[k].text),
    rows: body.map(line),
    objective: objective.map((row) => ({ ...line(row), own: ownEntry(row) })),
    costs: costs.some(Boolean) ? costs : undefined,
    arrangement: {
      columns,
      ...Object.fromEntries(["rhs", "label", "cost", "ratio"].map((slot) => [slot, column(slot)])),
      header: header.map((box) => box.text),
      objective_above: objective.filter((row) => row[0].row < body[0][0].row).length,
      costs_place: costs.some(Boolean) ? placeOf(form, form.rows[0]) : undefined,
    },
    place: placeOf(form, header),
  };
}

// Claims such as "y1 = 3/4", "(1; 2)" and "w = 13". All of the line must parse.
function claims(typed) {
  const [first, ...rest] = typed.split(":").at(-1).split(NAMED).map((piece) => piece.replace(/^[ ,;.]+|[ ,;.]+$/g, ""));
  const pairs = first ? [["", first]] : [], answer = { values: {} };
  while (rest.length) pairs.push(rest.splice(0, 2));
  for (const [name, value] of pairs) {
    const inner = /^\((.*)\)$/.exec(value)?.[1];
    const vector = inner?.split([";", ", ", ","].find((mark) => inner.includes(mark))).map((text) => text.trim());
    const isVariable = name.length > 1;
    if (vector?.length > 1 && vector.every((text) => NUMBER.test(text)) && !answer.vector) answer.vector = vector;
    else if (!name || !NUMBER.test(value.split("=").at(-1).trim())) return null;
    else if (isVariable ? name in answer.values : answer.objective) return null;
    else if (isVariable) answer.values[name] = value;
    else answer.objective = value;
  }
  return pairs.length ? answer : null;
}

const typedRows = (form) => form.rows.filter((row) => row.at(-1).text);
const withStep = (part, step) => ({ tableaus: [...(part.tableaus ?? []), step] });

const READERS = {
  tableau: (form, part) => withStep(part, tableau(form)),
  equations(form, part) {
    const rows = typedRows(form);
    // An empty line between two others is kept, so that each line's row can be counted.
    const equations = form.rows.slice(rows[0][0].row, rows.at(-1)[0].row + 1).map(([box]) => box.text);
    return withStep(part, { equations, place: placeOf(form, rows[0]) });
  },
  answer(form) {
    const [[, verdict], ...rows] = form.rows;
    const named = rows.slice(0, -1).map(([name, box]) => [name.text, number(box)]).filter(([, text]) => text);
    const status = STATUSES[verdict.choice ?? 0], objective = number(rows.at(-1)[1]);
    return { answer: { status, values: Object.fromEntries(named), objective, place: placeOf(form, form.rows[0]) } };
  },
  "answer-line"(form) {
    const row = form.rows.at(-1), { text } = row[0], answer = claims(text), place = placeOf(form, row);
    const status = STATUSES.find((own, k) => text.toLowerCase().includes(own) || text.toLowerCase() === form.verdicts[k].toLowerCase());
    if (answer || (status && !/\d/.test(text))) return { answer: { ...(answer ?? { status }), text, place } };
    return { answer: { text, place }, other: text };
  },
  vertices: (form) => ({
    vertices: form.rows.slice(1).flatMap((row) => {
      const point = row.slice(1, -1).map(number), objective = number(row.at(-1));
      return point.some(Boolean) || objective ? [{ point: [...point, "0"].slice(0, 2), name: row[0].text, objective, place: placeOf(form, row) }] : [];
    }),
  }),
  lines: (form) => ({ lines: typedRows(form).slice(1).map((row) => ({ equation: row[1].text, place: placeOf(form, row) })) }),
  program: (form) => ({ program: typedRows(form).map(([box]) => box.text) }),
  resources: (form) => ({
    resources: form.rows.slice(1).map((row, k) => {
      const scarce = row[1].choice === undefined ? undefined : row[1].choice === 0;
      return { number: k + 1, scarce, price: number(row[2]), place: placeOf(form, row) };
    }).filter((own) => own.scarce !== undefined || own.price),
  }),
  ranges: (form) => ({
    ranges: form.rows.slice(1)
      .map((row) => ({ of: row[0].text.split(" ")[0], low: number(row[1]), high: number(row[2]), place: placeOf(form, row) }))
      .filter((own) => own.low || own.high),
  }),
  verdicts: (form) => ({
    verdicts: typedRows(form).map((row) => ({ number: row[0].row + 1, true: row.at(-1).choice === 0, place: placeOf(form, row) })),
  }),
};

// `forms` are those that something is typed in.
export function partText(part, forms) {
  return forms.reduce((own, form) => ({ ...own, ...READERS[form.holds](form, own) }), part);
}

// The second extreme has only an answer of its own, and is read off the first one's drawing.
export function withDrawingOf(first, second) {
  return { vertices: first?.vertices, lines: first?.lines, ...second };
}

"""Lines that a person has pointed at, read as what the person says that they are."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from grader.lp.problem import Problem
from grader.marking.setting import Setting
from grader.marking.task import Task
from grader.reading.drafts.draft import concluded
from grader.reading.drafts.whole import drafts_of
from grader.reading.prose.stretches import read_answer
from grader.reading.source import Source
from grader.reading.tableaus.anchors import Anchor, Statement, anchor, find_anchors
from grader.reading.tableaus.equations import equation_texts
from grader.reading.tableaus.rows import NumberRow, table_rows
from grader.reading.tableaus.shape import Table, tables
from grader.reading.tableaus.shared_cells import parted_cells
from grader.transcript.cells import BLANK, Cell
from grader.transcript.labels import Names, is_cost, is_ratio, is_sum
from grader.transcript.model import Arrangement, PartText, RowText, TableauText, Transcript
from grader.transcript.place import Line
from grader.wording import say


def _turned(lines: Sequence[Line]) -> list[Line]:
    table = [line for line in lines if line.cells]
    columns = zip_longest(*(line.cells for line in table), fillvalue="")
    return [Line(tuple(cells), table[0].place) for cells in columns]


def _label(row: NumberRow) -> str:
    return next((cell.text for cell in row.cells if cell.text and not cell.is_number), "")


def _constraint_rows(rows: Sequence[NumberRow], problem: Problem, names: Names) -> Anchor:
    """Those that look the part; or else the first under the header that are no objective's."""
    size = len(problem.constraints)
    if found := find_anchors(rows, problem, names, Statement(problem), size):
        return max(found, key=lambda own: (own.is_labelled, own.is_full))
    headed = [row for row in rows if row.header] or rows
    plain = [row for row in headed if not names.is_objective(_label(row))] or headed
    return anchor(plain[:size] or plain, 0, 0)


def _row(row: NumberRow, table: Table, label: str) -> RowText:
    def at(k: int) -> Cell:
        return row.cells[k] if k < len(row.cells) else BLANK

    cells = tuple(map(at, table.variables.values()))
    return RowText(label, cells, at(table.rhs), place=row.line.place)


def _objective_rows(rows: Sequence[NumberRow], own: Anchor, names: Names) -> list[NumberRow]:
    header = own.rows[0].header
    others = (row for row in rows if row not in own.rows and (not header or row.at > header.at))
    likely = [r for r in others if not any(f(_label(r)) for f in (is_cost, is_ratio, is_sum))]
    return ([row for row in likely if names.is_objective(_label(row))] or likely[-1:])[:2]


def _as_table(rows: Sequence[NumberRow], problem: Problem, names: Names) -> TableauText:
    own = _constraint_rows(rows, problem, names)
    if (table := next(tables(own, problem, names, None), None)) is None:
        return TableauText()
    objective, header = _objective_rows(rows, own, names), own.rows[0].header
    columns = tuple(table.variables.values())
    label = None if own.label_column in (*columns, table.rhs) else own.label_column
    above = sum(row.at < own.rows[0].at for row in objective)
    headings = header.line.cells if header else ()
    return TableauText(
        tuple(table.variables),
        tuple(_row(row, table, name) for row, name in zip(own.rows, own.labels, strict=True)),
        tuple(_row(row, table, _label(row)) for row in objective),
        arrangement=Arrangement(columns, table.rhs, label, header=headings, objective_above=above),
        place=header.line.place if header else None,
    )


def as_tableau(lines: Sequence[Line], problem: Problem, transposed: bool = False) -> TableauText:
    """With a guess at each row's and column's role, for the person to mend. It is empty if the
    lines hold neither rows of numbers nor equations."""
    names = Names(problem)
    parted = parted_cells(_turned(lines) if transposed else lines, names)
    rows, equations = (
        table_rows(parted, names, len(problem.constraints)),
        equation_texts(lines, names),
    )
    if len(equations) > len(rows):
        return TableauText(equations=equations, place=next(x.place for x in lines if x.text))
    text = _as_table(rows, problem, names) if rows else TableauText()
    # A turned table's cells are not where its rows' places say.
    return replace(text, arrangement=None) if transposed else text


def alone(lines: Sequence[Line], part: str, setting: Setting) -> tuple[Source, Task]:
    """These lines under the part's heading, and a task that asks for nothing else."""
    heading = Line((say(f"part.{part}", "en"),), lines[0].place._replace(row=0))
    source, task = Source((heading, Line((), heading.place), *lines)), setting.task
    if part == "theory":
        return source, replace(task, exercises=())
    exercise = replace(task.exercises[setting.number - 1], parts=(part,))
    return source, replace(task, exercises=(exercise,), theory=())


def as_part(lines: Sequence[Line], part: str, setting: Setting) -> PartText:
    """What the reader makes of these lines alone, under the part's heading."""
    (draft,) = drafts_of(*alone(lines, part, setting), Transcript(())).values()
    return replace(draft.text, problem=setting.number)


def with_answer(text: PartText, lines: Sequence[Line], problem: Problem) -> PartText:
    """These lines as the one answer that stands. It is unchanged if they state none."""
    if not (said := [line for line in lines if line.text]):
        return text
    words = [" ".join(line.cells).strip() for line in said]
    called = Line((f"{say('key.answer', 'en')} {words[0]}",), said[0].place)
    answer = read_answer([called, *said[1:]], problem)
    return concluded(text, answer and replace(answer, text="; ".join(words)[:300]))

"""Parts with no steps that may be in the file, though the reader made nothing of them.

Each search gives the line that a person should look at.
"""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from grader.judging import traces
from grader.lp.dual import dual
from grader.lp.problem import Problem
from grader.marking.short.ranges import Limits
from grader.methods.solution import solve
from grader.reading.work import Work
from grader.transcript.place import Line
from grader.vocabulary import is_word, says


def outside_runs(lines: Iterable[Line], work: Work) -> list[Line]:
    read = {line.place for run in work.runs for t in run.tableaus for line in t.grid}
    read |= {run.answer.place for run in work.runs if run.answer}
    return [line for line in lines if line.text and line.place not in read]


def line_with(values: Iterable[Fraction], lines: Sequence[Line]) -> Line | None:
    wanted = [value for value in values if value]
    at = traces.line_with(wanted, [line.text for line in lines]) if wanted else None
    return None if at is None else lines[at]


def _rows(problem: Problem) -> list[set[Fraction]]:
    """The numbers of its objective and of each constraint. Zeros and ones go unwritten."""
    rows = [problem.costs, *((*row.coefficients, row.rhs) for row in problem.constraints)]
    return [{abs(value) for value in row} - {0, 1} for row in rows]


def _two_rows(rows: Iterable[set[Fraction]], lines: Sequence[Line]) -> Line | None:
    found = list(dict.fromkeys(filter(None, (line_with(row, lines) for row in rows))))
    return found[0] if found[1:] else None


def of_model(problem: Problem, lines: Sequence[Line]) -> Line | None:
    """A story's own sentences and tables have the same numbers, but no inequalities."""
    return _two_rows(_rows(problem), [line for line in lines if traces.compares(line.text)])


def of_dual(problem: Problem, lines: Sequence[Line]) -> Line | None:
    primal = _rows(problem)
    rows = (row for row in _rows(dual(problem)) if not any(row <= own for own in primal))
    return _two_rows([row for row in rows if len(row) > 1], lines)


def of_prices(problem: Problem, lines: Sequence[Line]) -> Line | None:
    """Neighbouring lines with every price. Where the problem or its answer has the same numbers,
    it takes a word for prices as well."""
    solution = solve(problem)
    if solution.sensitivity is None:
        return None
    prices = {abs(price) for price in solution.sensitivity.shadow_prices if price}
    common = set().union(*_rows(problem), solution.values.values(), [1])
    texts = [line.text for line in lines]
    if prices <= common:
        worded = (k for k, text in enumerate(texts) if says(text, "resource.shadow"))
        texts = texts[next(worded, len(texts)) :]
    at = traces.lines_with(list(prices), texts, len(problem.constraints))
    return None if at is None else lines[at - len(texts)]


def of_range(limits: Limits, lines: Sequence[Line]) -> Line | None:
    """A line that holds the range's ends, or the changes that reach them."""
    ends = [end for end in limits.ends if end is not None]
    return line_with(ends, lines) or line_with([end - limits.current for end in ends], lines)


def of_unheaded_range(limits: Limits, lines: Sequence[Line]) -> Line | None:
    """Anywhere in a file, one number shows nothing without some sign of infinity beside it."""
    if all(limits.ends):
        ends = [end for end in limits.ends if end is not None]
        changes = {abs(end - limits.current) for end in ends}
        if len(changes) == 1:
            changes.add(limits.current)
        return line_with(ends, lines) or line_with(changes, lines)
    endless = (line for line in lines if re.search(r"(?i)∞|\binf|\\infty|e\+30", line.text))
    return of_range(limits, list(endless))


def of_theory(lines: Sequence[Line]) -> Line | None:
    """Two words for true or false, on lines that say little else."""
    found = []
    for line in lines:
        words = re.findall(r"[^\W\d_]{2,}", line.text)
        verdicts = [word for word in words if is_word(word, "reply.yes", "reply.no")]
        if 2 * len(verdicts) >= len(words):
            found += [line] * len(verdicts)
    return found[0] if found[1:] else None

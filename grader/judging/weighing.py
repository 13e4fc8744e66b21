"""Putting questions in the place of the findings that hang on them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from grader.judging.absence.answers import of_right_answer
from grader.judging.evidence import Evidence
from grader.marking.findings import LONGEST_QUOTE, MISTAKEN_ANSWERS, STOPPED, Finding, unclear_words
from grader.transcript.place import Place

Doubt = tuple[Finding, Sequence[Finding]]
"""A question, and the findings that it takes in."""


def maybe_misread(written: object, place: Place) -> Finding:
    values = {"written": str(written)[:LONGEST_QUOTE], "place": place.message()}
    return Finding("maybe-misread", "review", values=values, place=place)


def as_question(finding: Finding, place: Place) -> Finding:
    """Work that seems to be another problem's is as likely misread."""
    return replace(finding, severity="review", place=place)


def of_answer(
    finding: Finding, findings: Sequence[Finding], file: Evidence, closing: str
) -> Finding | None:
    """The doubts about an answer, by whatever method. `closing` is the last sentence."""
    answer = file.answer
    if finding.code == "no-answer" and closing and not any(f.code in STOPPED for f in findings):
        return unclear_words(closing, None, "conclusion")
    if finding.code == "several-answers" and finding.place:
        values = {"place": finding.place.message()}
        return replace(finding, code="which-answer", severity="review", values=values)
    if answer and answer.unsure and finding.code in (*MISTAKEN_ANSWERS, "objective-sign"):
        return maybe_misread(answer.text, answer.place)
    if finding.code in MISTAKEN_ANSWERS and not finding.forfeits:
        return of_right_answer(file)
    return None


def weighed(
    findings: Sequence[Finding],
    question_on: Callable[[Finding], Finding | None],
    doubts: Iterable[Doubt] = (),
) -> list[Finding]:
    """The findings, with a question in the place of each error that is not sure. One that is asked
    twice stands once, for both."""
    asked = {id(finding): question for question, taken in doubts for finding in taken}
    kept: list[Finding] = []
    for finding in findings:
        own = asked.get(id(finding))
        own = own or (question_on(finding) if finding.severity == "error" else None)
        if own is None:
            kept.append(finding)
            continue
        same = (
            k
            for k, f in enumerate(kept)
            if f.doubted and (f.code, f.values) == (own.code, own.values)
        )
        if (k := next(same, None)) is None:
            kept.append(replace(own, doubted=(finding,)))
        else:
            kept[k] = replace(kept[k], doubted=(*kept[k].doubted, finding))
    return kept
